"""Concepts as EAXML elements, in the order that the schema of a version asks for."""

import re
import unicodedata
import uuid
from collections.abc import Iterator

from ...files.xml import tag
from ...files.xml_tags import Tag
from ...importers.east_adl.vocabulary.concepts import Concept, Reference
from ...importers.east_adl.vocabulary.eaxml_names import EXACT_NAME, kind_of, normal_path, role_of
from ...metamodel.naming import UniqueNames

_SHORT_NAME = re.compile(r"[a-zA-Z](_?[a-zA-Z0-9])*_?")
_LONGEST_STEM = 120  # Of the 128 characters that a segment may have; the rest is for a number.

_CONSTRAINED = "CONSTRAINED-FAULT-FAILURE-REFS"
FEATURES = {
    "EA-PACKAGE": "ELEMENTS",
    "DEPENDABILITY": "FAULT-FAILURES EA-DATATYPES SAFETY-CONSTRAINTS ERROR-MODEL-TYPES QUANTITIATIVE-SAFETY-CONSTRAINTS",
    "EA-STRING": "",
    "EA-NUMERICAL": "",
    "GENERIC-CONSTRAINT-SET": "GENERIC-CONSTRAINTS",
    "GENERIC-CONSTRAINT": "TEXT KIND TARGET-REFS VALUE",
    "FAULT-FAILURE": "ANOMALY-IREF FAULT-FAILURE-VALUE",
    "SAFETY-CONSTRAINT": f"TEXT ASIL-VALUE {_CONSTRAINED}",
    "QUANTITATIVE-SAFETY-CONSTRAINT": f"FAILURE-RATE REPAIR-RATE {_CONSTRAINED}",
    "ERROR-MODEL-TYPE": "TEXT ERROR-BEHAVIOR-DESCRIPTIONS TARGET-REFS HW-TARGET-REFS FAULT-FAILURE-CONNECTORS EXTERNAL-FAULTS PARTS FAILURES INTERNAL-FAULTS PROCESS-FAULTS",
    "ERROR-BEHAVIOR": "FAILURE-LOGIC TYPE INTERNAL-FAULT-REFS EXTERNAL-FAULT-REFS EXTERNAL-FAILURE-REFS PROCESS-FAULT-REFS",
    "FAULT-FAILURE-PROPAGATION-LINK": "IMMEDIATE-PROPAGATION FROM-PORT-IREF TO-PORT-IREF",
    "ERROR-MODEL-PROTOTYPE": "TARGET-REF TYPE-TREF FUNCTION-TARGET-IREFS HW-TARGET-IREFS",
    "FAULT-IN-PORT": "TYPE-TREF",
    "FAILURE-OUT-PORT": "TYPE-TREF",
    "INTERNAL-FAULT-PROTOTYPE": "TYPE-TREF",
    "PROCESS-FAULT-PROTOTYPE": "TYPE-TREF",
    "DESIGN-FUNCTION-TYPE": "IS-ELEMENTARY PARTS",
    "DESIGN-FUNCTION-PROTOTYPE": "TYPE-TREF",
    "HARDWARE-COMPONENT-TYPE": "PARTS",
    "HARDWARE-COMPONENT-PROTOTYPE": "TYPE-TREF",
    "DESIGN-LEVEL": "ALLOCATIONS",
    "ALLOCATION": "FUNCTION-ALLOCATIONS",
    "FUNCTION-ALLOCATION": "ALLOCATED-ELEMENT-IREF TARGET-IREF",
}
"""What is written of each element after its name, in the order of version 2.1.12."""
_IN_OTHER_VERSIONS = {"DEPENDABILITY": "SAFETY-CONSTRAINTS FAULT-FAILURES EA-DATATYPES"}
_TAGS = {kind_of(name): name for name in FEATURES}

WRAPPERS = {
    "ELEMENTS": "DEPENDABILITY DESIGN-FUNCTION-TYPE HARDWARE-COMPONENT-TYPE DESIGN-LEVEL GENERIC-CONSTRAINT-SET",
    "FAULT-FAILURES": "FAULT-FAILURE",
    "EA-DATATYPES": "EA-STRING EA-NUMERICAL",
    "GENERIC-CONSTRAINTS": "GENERIC-CONSTRAINT",
    "SAFETY-CONSTRAINTS": "SAFETY-CONSTRAINT",
    "ERROR-MODEL-TYPES": "ERROR-MODEL-TYPE",
    "QUANTITIATIVE-SAFETY-CONSTRAINTS": "QUANTITATIVE-SAFETY-CONSTRAINT",  # So in the schema.
    "ERROR-BEHAVIOR-DESCRIPTIONS": "ERROR-BEHAVIOR",
    "FAULT-FAILURE-CONNECTORS": "FAULT-FAILURE-PROPAGATION-LINK",
    "EXTERNAL-FAULTS": "FAULT-IN-PORT",
    "FAILURES": "FAILURE-OUT-PORT",
    "INTERNAL-FAULTS": "INTERNAL-FAULT-PROTOTYPE",
    "PROCESS-FAULTS": "PROCESS-FAULT-PROTOTYPE",
    "PARTS": "ERROR-MODEL-PROTOTYPE DESIGN-FUNCTION-PROTOTYPE HARDWARE-COMPONENT-PROTOTYPE",
    "ALLOCATIONS": "ALLOCATION",
    "FUNCTION-ALLOCATIONS": "FUNCTION-ALLOCATION",
}
"""The members that each wrapper takes."""

_INSTANCE_REFERENCES = {
    "anomaly": ("ANOMALY-REF", "ERROR-MODEL-PROTOTYPE-REF"),
    "fromPort": ("FAULT-FAILURE-PORT-REF", "ERROR-MODEL-PROTOTYPE-REF"),
    "toPort": ("FAULT-FAILURE-PORT-REF", "ERROR-MODEL-PROTOTYPE-REF"),
    "functionTarget": ("FUNCTION-PROTOTYPE-REF", "FUNCTION-PROTOTYPE-CONTEXT-REF"),
    "hwTarget": ("HARDWARE-COMPONENT-PROTOTYPE-REF", "HARDWARE-COMPONENT-PROTOTYPE-CONTEXT-REF"),
    "allocatedElement": ("ALLOCATEABLE-ELEMENT-REF", "ALLOCATEABLE-ELEMENT-CONTEXT-REF"),
    "target": ("ALLOCATION-TARGET-REF", "ALLOCATION-TARGET-CONTEXT-REF"),
}
_CONTEXT_FIRST = {"hwTarget", "allocatedElement", "target"}
_IDS = uuid.uuid5(uuid.NAMESPACE_URL, "urn:asilkit")


class EaxmlTags:
    """Turns new packages into EAXML elements, which may refer to the elements of a file.

    `within` is the path of the package that they go into, if it is not the top.
    """

    def __init__(
        self, packages: list[Concept], namespace: str, prefix: str | None = None, within: str = ""
    ) -> None:
        is_other_version = namespace.endswith(("/2.1.11", "/2.2.0", "/2.2"))
        self._features = FEATURES | (_IN_OTHER_VERSIONS if is_other_version else {})
        self._context_first = _CONTEXT_FIRST | ({"anomaly"} if is_other_version else set())
        self._prefix = f"{prefix}:" if prefix else ""
        self._paths: dict[Concept, str] = {}
        self._name(packages, within)
        for concept in (each for package in packages for each in package.with_contents()):
            self._name(concept.members, self._paths[concept])

    def by_path(self) -> dict[str, Concept]:
        return {normal_path(path): each for each, path in self._paths.items()}

    def tag(self, name: str, content: str | list[Tag | None], **attributes: str) -> Tag:
        return Tag(self._prefix + name, content, attributes)

    def of(self, concept: Concept) -> Tag:
        path, name = self._paths[concept], _TAGS[concept.kind]
        short_name = path.rpartition("/")[2]
        content: list[Tag | None] = [self.tag("SHORT-NAME", short_name)]
        if short_name != concept.name:
            content += [self.tag("CATEGORY", EXACT_NAME), self.tag("NAME", concept.name)]
        if concept.comment:
            comment = self.tag("COMMENT", [self.tag("BODY", concept.comment)])
            content.append(self.tag("OWNED-COMMENTS", [comment]))
        content += (self._feature(concept, each) for each in self._features[name].split())
        return self.tag(name, content, UUID=str(uuid.uuid5(_IDS, path)))

    def _name(self, siblings: list[Concept], path: str) -> None:
        """Give each sibling a path with a legal, unique short name.

        Names that are already legal are taken first, so that they stay as they are.
        """
        ordered = sorted(siblings, key=lambda each: _legal(each.name) != each.name)
        names = UniqueNames().take_all([_legal(each.name) for each in ordered])
        self._paths |= {each: f"{path}/{name}" for each, name in zip(ordered, names, strict=True)}

    def _feature(self, concept: Concept, name: str) -> Tag | None:
        role, content = role_of(name), list[Tag | None]()
        if name in WRAPPERS:
            kinds = map(kind_of, WRAPPERS[name].split())
            content += map(self.of, concept.members_of_kind(*kinds))
        elif name in ("FAULT-FAILURE-VALUE", "VALUE"):
            content.append(self._value(concept))
        elif name.endswith("REFS"):
            content += self._references(name[:-1], concept.referred(role))
        elif name.endswith("REF"):
            return next(self._references(name, concept.referred(role)), None)
        elif value := concept.values.get(role):
            return self.tag(name, value.upper() if name == "KIND" else value)
        return self.tag(name, content) if content else None

    def _value(self, concept: Concept) -> Tag:
        datatype = self._feature(concept, "TYPE-TREF")
        if literals := self._feature(concept, "VALUE-REFS"):
            return self.tag("EA-ENUMERATION-VALUE", [datatype, literals])
        kind = _TAGS[concept.targets("type")[0].kind]
        return self.tag(f"{kind}-VALUE", [datatype, self.tag("VALUE", concept.values["value"])])

    def _references(self, name: str, references: list[Reference]) -> Iterator[Tag]:
        for reference in references:
            if not name.endswith("-IREF"):
                yield self._reference(name, reference.target)
                continue
            target_name, context_name = _INSTANCE_REFERENCES[role_of(name)]
            target = self._reference(target_name, reference.target)
            context = [self._reference(context_name, each) for each in reference.context]
            is_last = role_of(name) in self._context_first
            yield self.tag(name, [*context, target] if is_last else [target, *context])

    def _reference(self, name: str, target: Concept) -> Tag:
        kind = _TAGS[target.kind] if target.element is None else tag(target.element)
        return self.tag(name, self._paths.get(target, target.key), TYPE=kind)


def _legal(name: str) -> str:
    if len(name) <= _LONGEST_STEM and _SHORT_NAME.fullmatch(name):
        return name
    letters = (
        each for each in unicodedata.normalize("NFKD", name) if not unicodedata.combining(each)
    )
    stem = "_".join(re.findall("[a-zA-Z0-9]+", "".join(letters)))
    return (stem if stem[:1].isalpha() else f"N{stem}")[:_LONGEST_STEM]
