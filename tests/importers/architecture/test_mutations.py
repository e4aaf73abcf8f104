"""Whatever is put into a bundled architecture, renamed or moved in it, no level falls quietly."""

import copy
import itertools
import random
import re
import shutil
from pathlib import Path

import pytest
from lxml import etree

import asilkit
from tests.support.architectures import WRITERS, brake, overlay_on
from tests.support.sysml2 import needs_sysml

EXAMPLES = Path(__file__).parents[3] / "examples"
LOCK = "asilkit: 1\narchitecture: {{file: {}, root: LockFunctions}}\nhazards: {{H: {{asil: D, cause: ANY(actuator)}}}}\n"
HAZARD = "hazards: {H: {asil: D, cause: ANY(motor)}}"
SIZES = [4, pytest.param(24, marks=pytest.mark.sweep)]


class Trial:
    """A copy of an example, with its levels and notices before any change."""

    def __init__(self, name, folder):
        if name in WRITERS:
            self.overlay = overlay_on(brake(), folder, HAZARD, name)
            self.file = folder / f"system{WRITERS[name][1]}"
        else:
            shutil.copytree((EXAMPLES / name).parent, folder, dirs_exist_ok=True)
            self.file, self.overlay = folder / Path(name).name, next(folder.glob("*.yaml"), None)
        if self.overlay is None:
            self.overlay = folder / "lock.yaml"
            self.overlay.write_text(LOCK.format(self.file.name))
        self.tree = etree.parse(self.file) if name in FORMATS else None
        self.levels, self.said = self._run()

    def _run(self):
        allocation = asilkit.allocate(asilkit.load(self.overlay))
        grave = (each for each in allocation.warnings if each.kind != "remark")
        said = {(each.code, str(one)) for each in grave for one in each.subjects or [each.message]}
        levels = {}  # By the part's own name, since a move changes its path.
        for path, level in allocation.levels.items():
            for name in path.split(".")[:-1]:
                levels[name] = max(level, levels.get(name, level))
        return levels, said

    def outcome(self, text):
        """What becomes of a changed text: "said" for an error or a new gap, "lower" or "no lower"."""
        self.file.write_text(text, encoding="utf-8")
        try:
            levels, said = self._run()
        except asilkit.InputError:
            return "said"
        if said - self.said:
            return "said"
        lower = [name for name, level in self.levels.items() if levels.get(name, 0) < level]
        return "lower" if lower else "no lower"


def _own(element, name):
    return next((key for key in element.attrib if key.endswith(f"}}{name}")), None)


class Xmi:
    """Elements are told by an attribute, and refer to each other by id."""

    def __init__(self, structure, things, prefix=""):
        self.structure, self.things, self.prefix = structure.split(), things.split(), prefix

    def kind(self, element):
        return element.get(_own(element, "type") or "-", element.tag).rpartition(":")[2]

    def name(self, element):
        return element.get("name")

    def retag(self, element, kind):
        key = _own(element, "type") or _own(element, "id").replace("}id", "}type")
        element.set(key, f"{element.get(key, 'uml').partition(':')[0]}:{kind}")

    def refer(self, element, role, target):
        element.set(role, self.prefix + target.get(_own(target, "id") or "id"))

    def stranger(self, owner):
        return etree.SubElement(owner, "ownedStrangers", name="stranger")


class Eaxml:
    def __init__(self, structure, things):
        self.structure, self.things = structure.split(), things.split()

    def kind(self, element):
        return etree.QName(element).localname

    def name(self, element):
        return element.findtext("{*}SHORT-NAME")

    def retag(self, element, kind):
        element.tag = kind

    def refer(self, element, role, target):
        names = filter(None, map(self.name, (target, *target.iterancestors())))
        etree.SubElement(element, f"{role.upper()}-REF").text = "/" + "/".join([*names][::-1])

    def stranger(self, owner):
        etree.SubElement(new := etree.SubElement(owner, "STRANGER"), "SHORT-NAME").text = "stranger"
        return new


UML = Xmi(
    "Class Property ownedAttribute Port Connector ownedConnector ConnectorEnd end Abstraction Package",
    "Property ownedAttribute",
)
FORMATS = {
    "power-steering/power-steering.uml": UML,
    "steering-column-lock/steering-column-lock.uml": UML,
    "steering-column-lock/steering-column-lock.eaxml": Eaxml(
        """DESIGN-FUNCTION-TYPE DESIGN-FUNCTION-PROTOTYPE FUNCTION-FLOW-PORT FUNCTION-CONNECTOR NODE
        HARDWARE-COMPONENT-TYPE HARDWARE-COMPONENT-PROTOTYPE HARDWARE-CONNECTOR FUNCTION-ALLOCATION
        DESIGN-LEVEL HARDWARE-DESIGN-ARCHITECTURE TYPE-TREF PORT-IREF TARGET-IREF""",
        "DESIGN-FUNCTION-PROTOTYPE HARDWARE-COMPONENT-PROTOTYPE",
    ),
    "parking-brake/parking-brake.capella": Xmi(
        """PhysicalFunction FunctionInputPort FunctionOutputPort FunctionalExchange PhysicalComponent
        Part PhysicalPort PhysicalLink ComponentFunctionalAllocation PartDeploymentLink
        PhysicalComponentPkg""",
        "PhysicalFunction PhysicalComponent",
        prefix="#",
    ),
}
# The lock has no connectors, so a brake that has some is tried in both forms of EAST-ADL too.
FORMATS |= {"papyrus": UML, "eaxml": FORMATS["steering-column-lock/steering-column-lock.eaxml"]}
SOUND_MOVES = {
    *(
        (each, "PhysicalFunction")
        for each in ("PhysicalFunction", "FunctionInputPort", "FunctionOutputPort")
    ),
    *((each, "PhysicalComponent") for each in ("PhysicalPort", "Part", "PhysicalComponent")),
}
"""The moves that make another sound model in Capella, where links go with what they end on."""


def mutants(trial, change, choices, size):
    """The outcome of a change for some of the choices, each of which lists numbers of elements."""
    for choice in random.Random(size).sample(choices, min(size, len(choices))):
        tree = copy.deepcopy(trial.tree)
        elements = list(tree.iter(etree.Element))
        chosen = [elements[each] if isinstance(each, int) else each for each in choice]
        told = [e if isinstance(e, str) else f"<{e.tag}> in line {e.sourceline}" for e in chosen]
        change(*chosen)
        yield trial.outcome(etree.tostring(tree, encoding="unicode")), told


def numbered(trial, syntax, kinds):
    elements = enumerate(trial.tree.iter(etree.Element))
    return {number: each for number, each in elements if syntax.kind(each) in kinds}


@pytest.mark.parametrize("size", SIZES)
@pytest.mark.parametrize("example", FORMATS)
def test_a_stranger_in_or_between_parts_is_a_gap(tmp_path, example, size):
    trial, syntax = Trial(example, tmp_path), FORMATS[example]
    in_use = asilkit.load(trial.overlay).overlaid.parts.values()
    lines = {parts[-1].location.line for parts in in_use}
    parts = [n for n, e in numbered(trial, syntax, syntax.things).items() if e.sourceline in lines]

    def insert(place, one, other):
        if place == "within":
            syntax.stranger(one)
        elif place == "reference":
            syntax.refer(one, "poweredBy", other)
        else:
            outermost = [each for each in one.iterancestors() if syntax.name(each)][-1]
            stranger = syntax.stranger(outermost)
            syntax.refer(stranger, "first", one)
            syntax.refer(stranger, "second", other)

    pairs = list(itertools.permutations(parts, 2))
    choices = [(place, *each) for place in ("within", "reference", "between") for each in pairs]
    outcomes = list(mutants(trial, insert, choices, size))
    assert len(outcomes) == min(size, len(choices)) > 0
    assert [told for outcome, told in outcomes if outcome != "said"] == []


@pytest.mark.parametrize("size", SIZES)
@pytest.mark.parametrize("example", FORMATS)
def test_no_element_is_lost_quietly_by_another_kind_or_place(tmp_path, example, size):
    trial, syntax = Trial(example, tmp_path), FORMATS[example]
    structure = numbered(trial, syntax, syntax.structure)

    def change(element, to):
        syntax.retag(element, to) if isinstance(to, str) else to.append(element)

    kinds = sorted({syntax.kind(each) for each in structure.values()})
    retagged = [
        (number, kind)
        for number, element in structure.items()
        for kind in ("Stranger", *kinds)
        if (syntax.kind(element), kind) != ("Port", "Property")  # That is a sound part.
    ]
    moved = [
        (number, place)
        for (number, element), (place, owner) in itertools.permutations(structure.items(), 2)
        if element not in owner.iterancestors()
        and (syntax.kind(element), syntax.kind(owner)) not in SOUND_MOVES
    ]
    strange = [each for each in retagged if each[1] == "Stranger"]
    outcomes = []
    for choices in (strange, retagged, moved):
        outcomes += mutants(trial, change, choices, size // 2)
    assert [told for outcome, told in outcomes if outcome == "lower"] == []


STRANGERS = [
    "dependency from {0} to {1};",
    "action relay {{ send 1 to {0}; send 2 to {1}; }}",
    "action shout {{ send 1; }}",
    "attribute alike = {0} == {1};",
    "action {{ part hidden; }}",
    "connection {{ end ::> {0}; end ::> {1}; part cable; }}",
    "part extra {{ port plug {{ part transceiver; }} }} connect extra to {0};",
]
KEYWORDS = ["item", "attribute", "action", "occurrence", "port", "ref part", "requirement"]


@pytest.mark.parametrize("size", SIZES)
def test_a_sysml2_model_loses_nothing_quietly(tmp_path, size):
    needs_sysml()
    trial, rng = Trial("brake-light/car.sysml", tmp_path), random.Random(size)
    assert not trial.said
    text, last = trial.file.read_text(), "allocate controller to ecu;"
    for stranger in rng.sample(STRANGERS, min(size, len(STRANGERS))):
        added = stranger.format(*rng.sample(["main", "spare", "controller", "ecu", "lamp"], 2))
        assert trial.outcome(text.replace(last, f"{last} {added}")) == "said", added
        assert "element-ignored" in {each.code for each in asilkit.load(trial.overlay).warnings}
    # Nothing names the parts of the lamp, so the model is sound without them.
    parts = re.finditer(r"\bpart\b(?! driver| diodes)", text)
    changes = [(each.span(), word) for each in parts for word in KEYWORDS]
    changes += [(each.span(), "dependency") for each in re.finditer("allocate|connect", text)]
    mutated = [text[:start] + word + text[end:] for (start, end), word in changes]
    for each in re.finditer(r"(?m)^ *(part|connect|bind|flow|allocate) [^{\n]*;\n", text):
        rest = text[: each.start()] + text[each.end() :]
        mutated += (rest[: e.end()] + each[0] + rest[e.end() :] for e in re.finditer("{\n", rest))
    for each in rng.sample(mutated, min(size // 4, len(mutated))):
        assert trial.outcome(each) != "lower", each
