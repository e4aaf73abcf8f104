"""The elements of a HiP-HOPS model that are understood, and a warning for the rest."""

from collections import defaultdict

from ...files.xml import XmlElement, XmlFile, attributes, elements_in, tag, text
from ...metamodel.codes import Code
from ...metamodel.diagnostics import InputError, counted
from ...metamodel.notices import NoticeLog
from .common_causes import holds_causes

_IMPLEMENTATION = (
    "Name Description ExcludeFromOptimisation Cost Weight HBlockType FailureData System"
)
_LOGIC = "FailureExpression Logic Causes"
_NAMESAKES = {"Allocations": "Current", "Connection": "Port"}
"""By parent tag, the child that holds only a name there, though elsewhere it holds elements."""

# A child that is no key here is either a plain value or has no bearing on a result. A star marks
# the children that may be repeated. A key with no children holds text, and the others hold none.
_CHILDREN = {
    "Model": "Name Description ToolVersion Version RiskTime MaxCutSetOrder OptimisationParams Hazards* Perspectives*",
    "Hazards": "Hazard*",
    "Hazard": f"Name Description Severity SafetyRequirement {_LOGIC}",
    "Causes": "Cause*",
    "Cause": "Probability FailureLogic",
    "Perspectives": "Perspective*",
    "Perspective": "Name Description System AutoGen",
    "System": "Name Description Components* Lines*",
    "Components": "Component*",
    "Component": "Type Name Description SID RiskTime IncludeInOptimisation Ports* Allocations Implementations",
    "Ports": "Port*",
    "Port": "Type PortIndex Name Description",
    "Allocations": "Current*",
    "Implementations": "Current Alternatives*",
    "Alternatives": "Alternative*",
    "Current": _IMPLEMENTATION,
    "Alternative": _IMPLEMENTATION,
    "FailureData": "ComponentFailureRate BasicEvents* PotentialCCFs* OutputDeviations* ExportedPropagations*",
    "BasicEvents": "BasicEvent*",
    "BasicEvent": "Name Description UnavailabilityFormula",
    "PotentialCCFs": "PotentialCCF*",
    "OutputDeviations": "OutputDeviation*",
    "OutputDeviation": f"Name Description Severity SystemOutport {_LOGIC}",
    "ExportedPropagations": "ExportedPropagation*",
    "ExportedPropagation": f"Name Description {_LOGIC}",
    "Lines": "Line*",
    "Line": "Name Description Default Type Connections*",
    "Connections": "Connection*",
    "Connection": "Port PortExpression",
    **dict.fromkeys(["FailureExpression", "FailureLogic", "Logic", "PortExpression"], ""),
}
_MAY_REPEAT = {
    parent: {name.removesuffix("*"): name.endswith("*") for name in names.split()}
    for parent, names in _CHILDREN.items()
}


def note_unknown_elements(file: XmlFile, log: NoticeLog) -> None:
    """One warning for each kind of content that is not understood: an element, an attribute or text.

    A repeated value is an error, since either of the two could be the one that is meant.
    """
    unknown: dict[tuple[str, str, str], list[XmlElement]] = defaultdict(list)
    pending = [(file.root, tag(file.root), False)]
    while pending:
        parent, parent_name, is_namesake = pending.pop()
        may_repeat = {} if is_namesake else _MAY_REPEAT[parent_name]
        seen, has_text = set(), parent.text
        for element in elements_in(parent):
            name = tag(element)
            if name not in may_repeat:
                is_read = parent_name == "Perspective" and holds_causes(element)
                if not is_read and (len(element) or text(element) or element.attrib):
                    unknown[parent_name, name, f"<{name}>"].append(element)
            elif name in seen and not may_repeat[name]:
                raise InputError(f"<{parent_name}> has more than one <{name}>", file.at(element))
            elif name in _MAY_REPEAT:
                pending.append((element, name, _NAMESAKES.get(parent_name) == name))
            elif name == "ComponentFailureRate" and text(element).strip("0.eE+-"):
                unknown[parent_name, name, f"<{name}>"].append(element)
            seen.add(name)
            has_text = has_text or element.tail
        if has_text and may_repeat and text(parent):
            unknown[parent_name, parent_name, "text that stands directly"].append(parent)
        if parent.keys() and parent is not file.root:
            for name in (each for each in attributes(parent) if not each.startswith("{")):
                unknown[parent_name, name, f"the attribute '{name}'"].append(parent)
    for (parent_name, name, what), elements in unknown.items():
        log.say(
            Code.ELEMENT_IGNORED,
            f"{what} in <{parent_name}> is not understood, and is ignored ({counted(len(elements), 'time')})",
            min(map(file.at, elements), key=lambda location: location.line or 0),
            subject=name,
        )
