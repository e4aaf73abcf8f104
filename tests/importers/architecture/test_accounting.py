"""Every element of an architecture is read, harmless, or named in a gap."""

import pytest

import asilkit
from asilkit.documents.description import (
    DescribedPart,
    DescribedType,
    Description,
    FileElement,
    Harmless,
    Inventory,
    Root,
)
from asilkit.importers.architecture.expansion import Expansion
from asilkit.metamodel.notices import NoticeLog
from tests.support import sysml2, uml
from tests.support.architectures import Block, brake, overlay_on

HAZARD = "hazards: {H: {asil: D, cause: ANY(motor)}}\n"


class OwnFormat:
    """What a plug-in's reader gives: `top` has the parts `a` and `b`, and `spare` is not in use."""

    def __init__(self):
        self.elements = []
        a, b = DescribedPart("a", "a"), DescribedPart("b", "b")
        self._root = DescribedType("top", "top", parts=[a, b])
        self.file = self.add("File", None, read_as=[])
        self.top = self.add("top", self.file, read_as=[self._root])
        self.a, self.b = (self.add(each.name, self.top, read_as=[each]) for each in (a, b))
        self.spare = self.add("spare", self.file, read_as=[DescribedType("spare")])

    def add(self, kind, owner, *targets, read_as=None):
        references = [("to", each) for each in targets]
        self.elements.append(FileElement(kind, kind.lower(), None, owner, read_as, references))
        return self.elements[-1]

    def gaps(self):
        harmless = [
            Harmless("It is prose.", "Note", roles="mirror"),
            Harmless("It stays in its part.", "Behaviour", unless_relating=True),
        ]
        inventory, log = Inventory(self.elements, harmless, structural="Wire"), NoticeLog()
        Expansion(Description([], inventory=inventory), log).expand(Root("top", type=self._root))
        return [one.name for each in log.notices() for one in each.subjects]


CASES = {
    "lies in": (lambda m: m.add("Cable", m.a), ["a.cable"]),
    "refers to": (lambda m: m.add("Cable", m.file, m.a), ["cable"]),
    "is referred to": (lambda m: m.a.references.append(("to", m.add("Bus", m.file))), ["bus"]),
    "by what it holds": (lambda m: m.add("End", m.add("Cable", m.file), m.a), ["cable"]),
    "elsewhere": (lambda m: m.add("Cable", m.spare, m.spare), []),
    "harmless": (lambda m: m.add("Cable", m.add("Note", m.a, m.b), m.b), []),
    "structure in a note": (lambda m: m.add("Wire", m.add("Note", m.a)), ["note.wire"]),
    "own behaviour": (lambda m: m.add("Behaviour", m.top, m.a), []),
    "relating behaviour": (lambda m: m.add("Behaviour", m.a, m.b), ["a.behaviour"]),
    "not followed": (lambda m: m.a.references.append(("host", m.spare)), ["top.a to spare"]),
    "nor backwards": (lambda m: m.spare.references.append(("guest", m.a)), ["spare to top.a"]),
    "harmless role": (lambda m: m.a.references.append(("mirror", m.b)), []),
}


@pytest.mark.parametrize("case", CASES)
def test_the_rule_for_a_reader_of_any_format(case):
    change, expected = CASES[case]
    change(model := OwnFormat())
    assert model.gaps() == expected


def subjects(path, code):
    notices = asilkit.allocate(asilkit.load(path)).gaps
    return [one.name for each in notices if each.code == code for one in each.subjects]


def test_a_gap_has_the_kind_the_name_and_the_line_and_is_a_credit(tmp_path, cli):
    path, file = overlay_on(brake(), tmp_path, HAZARD), tmp_path / "system.eaxml"
    bus = "<LOGICAL-BUS><SHORT-NAME>can</SHORT-NAME></LOGICAL-BUS>"
    owner = "<SHORT-NAME>Hardware</SHORT-NAME>"
    file.write_text(text := file.read_text().replace(owner, owner + bus))
    (gap,) = asilkit.allocate(asilkit.load(path)).gaps
    assert "of the kind LogicalBus is not read" in gap.message
    assert gap.subjects[0].name == "Hardware.can"
    assert gap.location.line == text[: text.index(bus)].count("\n") + 1
    cli("allocate", path, "--write")
    assert "Hardware.can" in cli("check", path, "--credits").out


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("/Model/Brake/control</ALLOCATEABLE", "/Model/Control/force</ALLOCATEABLE"),
        ("</TARGET-IREF>", "<OTHER-REF>/Model/Hardware/battery</OTHER-REF></TARGET-IREF>"),
    ],
)
def test_the_allocation_of_a_port_or_to_two_targets_is_a_gap(tmp_path, old, new):
    path, file = overlay_on(brake(), tmp_path, HAZARD), tmp_path / "system.eaxml"
    file.write_text(file.read_text().replace(old, new))
    assert subjects(path, "element-ignored") == ["a0"]


@pytest.mark.parametrize("dialect", ["eaxml", "papyrus", "uml", "sysml2", "capella"])
def test_written_levels_are_harmless(tmp_path, cli, dialect):
    system = brake()
    system.hardware, system.hosts = None, []
    cli("allocate", path := overlay_on(system, tmp_path, HAZARD, dialect), "--write")
    assert not subjects(path, "element-ignored")


def test_a_stereotype_of_an_unknown_profile_that_relates_parts_is_a_gap(write):
    model, path = uml.chain(), write(uml.overlay(), "model.yaml")
    model.apply("Colour", "Top.control", "Property", shade="red")
    write(model.text(), "model.uml")
    assert not subjects(path, "element-ignored")
    model.apply("Task", "Top.control", "Property", processor="Top.lamp")
    model.apply(
        "RunsOn", model.packaged("Dependency", client="Motor", supplier="Lamp"), "Dependency"
    )
    write(model.text(), "model.uml")
    assert subjects(path, "element-ignored") == [
        "unnamed for Motor and Lamp",
        "Top.control to Top.lamp",
    ]


@pytest.mark.parametrize("dialect", ["eaxml", "papyrus", "capella"])
def test_hardware_with_no_link_and_no_guest_is_a_gap(tmp_path, dialect):
    system = brake()
    assert not subjects(overlay_on(system, tmp_path, HAZARD, dialect), "part-not-connected")
    system.hardware.parts["spare"] = Block("Spare", is_hardware=True)
    assert subjects(overlay_on(system, tmp_path, HAZARD, dialect), "part-not-connected") == [
        "spare"
    ]
    hosting = HAZARD + "components: {gyro: {runs-on: spare}}"
    assert not subjects(overlay_on(system, tmp_path, hosting, dialect), "part-not-connected")


@pytest.mark.parametrize(
    ("bounds", "is_gap"), [("[1]", False), ("[1..*]", False), ("[0..1]", True), ("[*]", True)]
)
def test_a_sysml2_part_that_may_be_absent_is_a_gap_where_it_backs_another_up(
    tmp_path, bounds, is_gap
):
    path = sysml2.overlay(tmp_path, f"part top {{ part a{bounds}; part z; }}", cause="a) OR ANY(z")

    def raises_it(model=path):
        return "part-may-be-absent" in [
            each.code for each in asilkit.analyse(asilkit.load(model)).gaps
        ]

    assert not raises_it()
    path.write_text(path.read_text().replace(" OR ", " AND "))
    asilkit.save(asilkit.load(path), converted := tmp_path / "whole.yaml")
    assert raises_it() == raises_it(converted) == is_gap
    path.write_text(path.read_text() + "variants: {Full: {}, Base: {without: [a]}}")
    assert not raises_it()


def test_a_conversion_blocks_on_the_gaps_of_an_architecture(tmp_path):
    path = sysml2.overlay(tmp_path, "part top { part a; part z; }")
    (notice,) = asilkit.save(asilkit.load(path), tmp_path / "whole.yaml").blocking
    assert (notice.code, str(notice.subjects[0])) == ("finding-lost", "part-not-connected")


@pytest.mark.parametrize(
    ("base", "heir", "are_copies"),
    [("", ";", True), ("", "{ attribute x; }", True), ("", "{ port q; }", False), ("abstract", ";", False)],
)  # fmt: skip
def test_heirs_that_add_no_structure_are_copies(tmp_path, base, heir, are_copies):
    types = f"{base} part def S {{ port o : Out; }} part def A :> S {heir} part def B :> S;"
    top = "part top { part a : A; part b : B; part z { in port l; in port r; } connect a.o to z.l; connect b.o to z.r; }"
    path = sysml2.overlay(tmp_path, types + top)
    path.write_text(path.read_text() + "components: {z: {redundant: [[l, r]]}}")
    assert bool(subjects(path, "decomposed-between-copies")) == are_copies


@pytest.mark.parametrize(
    ("action", "expected"), [("", {"z"}), ("action { send 1 via i; }", {"a", "z"})]
)
def test_what_is_sent_through_an_input_makes_it_two_way(tmp_path, action, expected):
    text = f"part top {{ part a {{ in port i; {action} }} part z {{ out port o; }} connect z.o to a.i; }}"
    assert sysml2.raised(sysml2.overlay(tmp_path, text)) == (expected, set())
