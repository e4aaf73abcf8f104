import copy
import re
import shlex
from pathlib import Path

import pytest
from lxml import etree

import asilkit
from asilkit import Asil, InputError
from tests.support import east_adl
from tests.support.east_adl import Constraint, Type, failure_modes, levels, two_channels, warned


@pytest.fixture(params=east_adl.DIALECTS)
def dialect(request):
    return request.param


@pytest.fixture
def model(dialect, write):
    return lambda *items: write(east_adl.text(dialect, items), f"model{east_adl.suffix(dialect)}")


@pytest.fixture(params=[".eaxml", ".uml"])
def lock(request, example):
    return example("steering-column-lock", f"steering-column-lock{request.param}")


def written(path, *, load=None, **options):
    document = asilkit.load(path, **load or {})
    asilkit.allocate(document, **options)
    return document, asilkit.save(document)


def without_additions(text, original):
    """The lines of the original, as far as the text has them in their order."""
    kept, position = [], 0
    lines = original.splitlines(keepends=True)
    for line in text.splitlines(keepends=True):
        if position < len(lines) and line == lines[position]:
            kept.append(line)
            position += 1
    return "".join(kept)


def test_check_passes_after_a_write_and_fails_once_an_and_becomes_an_or(model, cli):
    path = model(*two_channels())
    assert cli("allocate", path, "--write").code == 0
    passed = cli("check", path, "--json").json
    assert passed["ok"]
    assert [each["code"] for each in passed["notices"]] == ["decomposed-between-copies"]
    path.write_text(path.read_text().replace("O-a AND O-b", "O-a OR O-b"))
    outcome = cli("check", path, "--json")
    assert outcome.code == 1
    assert sorted(each["cut_set"] for each in outcome.json["violations"]) == [
        ["left.stuck"],
        ["right.stuck"],
    ]


def test_the_answers_come_back_as_an_allocation_and_never_as_requirements(model):
    path = model(*two_channels())
    first, _ = written(path, cost="0,1,3,7,20", per="component", fix={"left.*": "A"})
    again = asilkit.load(path)
    assert {
        name: (mode.asil, mode.asil_origin, mode.required_asil)
        for name, mode in failure_modes(again).items()
    } == {
        "left.stuck": (Asil.A, Asil.D, None),
        "right.stuck": (Asil.C, Asil.D, None),
        "voter.wrong": (Asil.D, Asil.D, None),
    }
    record = again.model.asil_allocation
    assert (record.solver, record.proven_optimal, record.cost) == ("exact", True, 28)
    assert (record.cost_table, record.per_component) == ("0,1,3,7,20", True)
    assert [each.name for each in again.model.hazards] == ["Goal"]
    assert asilkit.allocate(again, cost="0,1,3,7,20").cost == 26
    assert levels(first) != levels(again)


def test_a_later_run_replaces_the_package(model):
    path = model(*two_channels())
    expected = written(path)[1].data
    assert written(path)[1].data == expected
    assert written(path, fix={"left.stuck": "D"})[1].data != expected
    assert written(path)[1].data == expected


def test_the_older_profile_gets_the_highest_level_among_instances(model, dialect):
    _, output = written(model(*two_channels()), fix={"left.stuck": "A"})
    values = re.findall(r"(?:asilValue=\"|<ASIL-VALUE>)ASIL_(.)", output.data.decode())
    assert sorted(values) == list("CDD" if dialect == "papyrus-a" else "ACDD")
    assert warned(output, "left.stuck (C for A)") == (dialect == "papyrus-a")


def test_a_level_that_someone_has_changed_in_the_tool_is_what_is_checked(model):
    path = model(*two_channels())
    path.write_text(written(path)[1].data.decode().replace("ASIL_B", "ASIL_A"))
    document = asilkit.load(path)
    assert levels(document)["left.stuck"] is Asil.A
    assert not asilkit.check(document).ok


def test_a_level_follows_a_renamed_fault_and_is_reported_for_a_deleted_one(model):
    path = model(*two_channels())
    text = written(path)[1].data.decode()
    path.write_text(re.sub(r"(?<![\w.])wrong|(?<=Voter/)wrong", "faulty", text))
    assert levels(asilkit.load(path))["voter.faulty"] is Asil.D
    path.write_text(
        text.replace(" OR wrong", "")
        .replace(">wrong<", ">other<")
        .replace('name="wrong"', 'name="other"')
        .replace('id="_Voter.wrong.app"', 'id="_new"')
    )
    assert warned(asilkit.load(path), "its failure mode is gone", "voter.wrong")


def without_part(text, name):
    """As a tool deletes a part of Top: with every reference to it."""
    patterns = [
        rf"<ERROR-MODEL-PROTOTYPE>\s*<SHORT-NAME>{name}<.*?</ERROR-MODEL-PROTOTYPE>",
        rf"<([\w-]+-REF)[^>]*>/P/Dep/Top/{name}</\1>",
        rf'<ownedAttribute xmi:id="_Top\.{name}".*?</ownedAttribute>',
        rf'<E:ErrorModelPrototype xmi:id="_Top\.{name}\.app".*?</E:ErrorModelPrototype>',
        rf'_Top\.{name}(\.app)?(?=")',
    ]
    return re.sub("|".join(patterns), "", text, flags=re.DOTALL)


@pytest.mark.parametrize(("deleted", "kept"), [("left", "right"), ("right", "left")])
def test_the_level_of_a_deleted_part_does_not_pass_to_its_twin(model, deleted, kept):
    path = model(*two_channels())
    text = written(path, fix={f"{deleted}.stuck": "D"})[1].data.decode()
    path.write_text(without_part(text, deleted))
    assert levels(asilkit.load(path)) == {f"{kept}.stuck": Asil.QM, "voter.wrong": Asil.D}


def test_chosen_versions_follow_a_renamed_part_and_do_not_pass_to_the_twin_of_a_deleted_one(
    model, write
):
    path = model(*two_channels())
    document = asilkit.load(path, write("module,version,reliability,cost\nleft,a,0.9,1\n", "t.csv"))
    asilkit.select(document)
    text = asilkit.save(document).data.decode()
    path.write_text(re.sub(r'(?<=name=")left\b|(?<=NAME>)left(?=<)|(?<=Top/)left', "first", text))
    assert "first.a.stuck" in failure_modes(asilkit.load(path))
    path.write_text(without_part(text, "left"))
    document = asilkit.load(path)
    assert list(failure_modes(document)) == ["right.stuck", "voter.wrong"]
    assert warned(document, "chosen versions replace nothing")


def test_of_two_stored_levels_for_a_failure_mode_the_lowest_counts(write):
    path = write(east_adl.text("eaxml", two_channels()), "model.eaxml")
    root = etree.fromstring(written(path)[1].data)
    constraint = root.findall(".//{*}SAFETY-CONSTRAINT")[-1]
    constraint.addprevious(lower := copy.deepcopy(constraint))
    lower.find("{*}ASIL-VALUE").text = "ASIL_A"
    document = asilkit.load(write(etree.tostring(root), path.name))
    assert levels(document)["voter.wrong"] is Asil.A
    assert warned(document, "several stored levels")


@pytest.mark.parametrize("kind", ["SAFETY-CONSTRAINT", "HAZARD"])
def test_what_the_engineer_puts_into_the_package_is_never_deleted(write, cli, kind):
    path = write(east_adl.text("eaxml", two_channels()), "model.eaxml")
    head, end, tail = written(path)[1].data.decode().rpartition("</DEPENDABILITY>")
    own = f"<{kind}S><{kind}><SHORT-NAME>Mine</SHORT-NAME></{kind}></{kind}S>"
    path.write_text(text := head + own + end + tail)
    assert warned(asilkit.load(path), "in asilkit's package is ignored", "Mine")
    outcome = cli("allocate", path, "--write", "--fix", "*=D")
    assert (outcome.code, path.read_text()) == (2, text)
    assert "would delete: Mine" in outcome.err


def test_plain_uml_in_the_package_is_never_deleted(write):
    path = write(east_adl.text("papyrus-b", two_channels()), "model.uml")
    start = 'name="asilkit">'
    text = written(path)[1].data.decode()
    path.write_text(text.replace(start, f'{start}<packagedElement name="Mine"/>'))
    with pytest.raises(asilkit.OutputError, match="would delete: the name 'Mine'"):
        written(path, fix={"*": "D"})


def test_schema_locations_keep_their_quotes_and_line_breaks(write):
    given = "xsi:schemaLocation='urn:a a\n    urn:b b"
    declaration = f'<xmi:XMI xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" {given}\''
    text = east_adl.text("papyrus-b", two_channels()).replace("<xmi:XMI", declaration)
    assert f"{given} {east_adl.PROFILE}" in written(write(text, "model.uml"))[1].data.decode()


def test_a_level_given_on_the_command_line_is_needed_again_by_check(model, cli):
    path = model(*two_channels()[:3])
    assert cli("allocate", path, "--write", "--asil", "C").code == 0
    outcome = cli("check", path)
    assert (outcome.code, "--asil LEVEL" in outcome.err) == (2, True)
    assert [cli("check", path, "--asil", level).code for level in "CD"] == [0, 1]


def test_supplied_faults_and_the_environment_keep_their_levels(model):
    path = model(
        Type("Top", inputs=["i"], parts={"p": "P"}, links=[("i", "p|i"), ("p|out", "out")]),
        Type("P", "O-out = O-i AND V-i", ["i"]),
        Constraint("H", "Top|out", "ASIL_D"),
    )
    written(path, load={"supply_faults": True}, fix={"i.O": "A"})
    again = asilkit.load(path, supply_faults=True)
    assert levels(again) == {"i.O": Asil.A, "i.V": Asil.C, "p.fault": Asil.D}
    assert len(again.model.hazards) == 1


def test_odd_names_keep_their_levels(model):
    """Case 13."""
    names = ["a b", "a_b", "a.b", "a/b", "Bremse ü", "制动", "1<2"]
    logic = " AND ".join(f'"{each}"' for each in names)
    path = model(Type("T", f"O-out = {logic}", faults=names), Constraint("H", "T|out", "ASIL_D"))
    fix = dict(zip(names, ["A", "B", "C", "D", "QM", "A", "B"], strict=True))
    written(path, fix=fix)
    assert {name: str(level) for name, level in levels(asilkit.load(path)).items()} == fix


@pytest.mark.parametrize("encoding", ["UTF-8", "ISO-8859-1", "UTF-16"])
def test_every_byte_of_the_file_stays(lock, encoding):
    """Case 12."""
    text = lock.read_text().replace("UTF-8", encoding).replace("  ", "\t").replace("\n", "\r\n")
    text = text.replace("?>", "?>\r\n<!-- geprüft, 'so' & anders -->", 1).replace(
        "keyMisread", "Schlüssel"
    )
    lock.write_bytes(text.encode(encoding))
    result = written(lock)[1].data.decode(encoding)
    assert without_additions(result, text) == text
    assert not re.search(r"[^\r]\n|\n\t* ", result)
    assert levels(asilkit.load(lock))["key.Schlüssel"] is not None


def test_with_no_levels_the_package_goes_and_the_original_is_back(lock):
    original = lock.read_bytes()
    written(lock)
    document = asilkit.load(lock)
    for mode in failure_modes(document).values():
        mode.asil = None
    assert asilkit.save(document).data == original


def test_an_engineers_package_of_the_same_name_is_left_alone(lock):
    lock.write_text(original := lock.read_text().replace("HazardAnalysis", "asilkit"))
    result = written(lock)[1].data.decode()
    assert "asilkit_2" in result
    assert without_additions(written(lock)[1].data.decode(), original) == original


def test_a_package_of_a_later_format_is_refused(lock):
    lock.write_bytes(written(lock)[1].data.replace(b"(format 1)", b"(format 2)"))
    with pytest.raises(InputError, match="is in format 2"):
        asilkit.load(lock)


@pytest.mark.parametrize(
    ("version", "order"),
    [
        (
            "2.1.12",
            "FAULT-FAILURES ANOMALY-REF ERROR-MODEL-PROTOTYPE-REF EA-DATATYPES SAFETY-CONSTRAINTS",
        ),
        (
            "2.1.11",
            "SAFETY-CONSTRAINTS FAULT-FAILURES ERROR-MODEL-PROTOTYPE-REF ANOMALY-REF EA-DATATYPES",
        ),
        (
            "2.2.0",
            "SAFETY-CONSTRAINTS FAULT-FAILURES ERROR-MODEL-PROTOTYPE-REF ANOMALY-REF EA-DATATYPES",
        ),
    ],
)
def test_the_order_and_the_prefix_are_those_of_the_file(write, version, order):
    text = east_adl.text("eaxml", two_channels()).replace("2.1.12", version)
    path = write(re.sub("<(/?)", r"<\1ea:", text).replace("xmlns", "xmlns:ea"), "model.eaxml")
    package = etree.fromstring(written(path)[1].data)[0][-1]
    assert {each.prefix for each in package.iter()} == {"ea"}
    names = dict.fromkeys(etree.QName(each).localname for each in package.iter())
    assert [each for each in names if each in order.split()] == order.split()


def test_a_fault_that_is_typed_by_an_enumeration_gets_its_literals(example):
    path = example("steering-column-lock", "steering-column-lock.eaxml")
    path.write_text(
        path.read_text().replace(
            '"EA-STRING">/ErrorModels/Faults/Fault<',
            '"ENUMERATION">/ErrorModels/Faults/FailureClass<',
        )
    )
    package = etree.fromstring(written(path)[1].data)[0][-1]
    values = package.findall(".//{*}EA-ENUMERATION-VALUE")
    assert [len(each.findall(".//{*}VALUE-REF")) for each in values] == [1] * 12 * 4
    assert package.find(".//{*}EA-STRING") is None


def test_missing_namespaces_and_subprofiles_are_declared(write):
    text = east_adl.text("papyrus-b", two_channels()[:3])
    path = write(re.sub(' xmlns:S="[^"]*"', ' xmlns:Values="urn:other"', text), "model.uml")
    root = etree.fromstring(written(path, load={"asil": "D"})[1].data)
    used = {etree.QName(each).namespace for each in root[1:]} - {root.nsmap["E"]}
    assert (
        set(root.get("{http://www.w3.org/2001/XMLSchema-instance}schemaLocation").split()[::2])
        == used
    )
    assert len(root[0][-1].findall("profileApplication")) == len(used) == 4


def test_the_eclipse_launch_file_holds_a_command_that_works(lock, cli):
    launch = etree.parse(Path(__file__).parents[3] / "eclipse/asilkit-allocate.launch")
    (line,) = launch.xpath("//*[contains(@key, 'ATTR_TOOL_ARGUMENTS')]/@value")
    assert (
        cli(
            *(each.replace("${selected_resource_loc}", str(lock)) for each in shlex.split(line))
        ).code
        == 0
    )
    assert cli("check", lock).code == 0
