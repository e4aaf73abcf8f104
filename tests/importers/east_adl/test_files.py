"""Real files, damaged ones, and models in several files."""

import copy

import pytest
from hypothesis import HealthCheck, given, settings, strategies
from lxml import etree

import asilkit
from asilkit import AsilkitError, InputError
from tests.conftest import EXAMPLES
from tests.support import east_adl
from tests.support.east_adl import Type, cut_sets, sets, two_channels, warned

TWO_CHANNELS = {"Goal": sets("left.stuck right.stuck", "voter.wrong")}
NAMESPACE = 'xmlns="http://east-adl.info/2.1.12"'


@pytest.mark.parametrize(
    "declaration", ["", *(NAMESPACE.replace("2.1.12", each) for each in ("2.1.11", "2.2.0"))]
)
def test_every_version_of_eaxml_is_read(load, declaration):
    assert (
        cut_sets(load(east_adl.text("eaxml", two_channels()).replace(NAMESPACE, declaration)))
        == TWO_CHANNELS
    )


def test_empty_names_and_paths_with_no_leading_slash_are_read(load):
    text = east_adl.text("eaxml", two_channels()).replace(">Dep<", "><").replace("/P/Dep/", "P//")
    assert cut_sets(load(text)) == TWO_CHANNELS


def test_siblings_with_one_name_stay_apart(load):
    document = load(
        east_adl.text("eaxml", [Type("T", "O-out = f AND f_2", faults=["f", "f", "f_2"])])
    )
    assert cut_sets(document) == {"O-out": sets("f f_2", "f_3 f_2")}
    assert warned(document, "'T.f' as f_3")


def test_of_parts_with_one_name_a_link_means_the_one_that_has_its_port(load):
    top = Type("Top", parts={"p": "A", "q": "B"}, links=[("p|out", "q|i"), ("q|out", "out")])
    inner = [
        Type("A", "O-out = f", faults=["f"]),
        Type("B", "O-out = O-i AND f", ["i"], faults=["f"]),
    ]
    document = load(
        east_adl.text("eaxml", [top, *inner]).replace(">q<", ">p<").replace("/q<", "/p<")
    )
    assert cut_sets(document) == {"O-out": sets("p.f p_2.f")}
    assert warned(document, "several elements have one path")


@pytest.mark.parametrize("dialect", east_adl.DIALECTS)
def test_the_error_says_what_a_model_lacks(load, dialect):
    with pytest.raises(InputError, match="has no error model"):
        asilkit.analyse(load(east_adl.text(dialect, [])))
    with pytest.raises(InputError, match=r"has no top event(.|\n)*--supply-faults"):
        asilkit.analyse(load(east_adl.text(dialect, [Type("T")])))


def test_a_dangling_link_is_reported(load):
    document = load(east_adl.text("eaxml", two_channels()).replace("Voter/a<", "Voter/gone<"))
    assert warned(document, "leads nowhere", "/P/Dep/Voter/gone")
    assert warned(document, "a link is ignored", "Top.link0")


@pytest.fixture(params=east_adl.DIALECTS)
def split(request, write):
    """Case 14: the channel's type is in a file of its own."""
    top, channel, *others = two_channels()
    dialect, suffix = request.param, east_adl.suffix(request.param)
    main = east_adl.text(dialect, [top, *others], [channel], f"the%20parts{suffix}")
    return write(main, f"main{suffix}"), write(
        east_adl.text(dialect, [channel]), f"the parts{suffix}"
    )


@pytest.mark.parametrize("named", [1, 2])
def test_both_files_of_a_model_are_read_and_the_additions_go_into_one(split, named):
    untouched = split[1].read_bytes()
    document = asilkit.load(*split[:named])
    assert cut_sets(document) == TWO_CHANNELS
    assert [each.path for each in document.sources] == list(split)
    assert warned(document, "is read too") == (named == 1 and document.format == "eaxml")
    asilkit.allocate(document)
    asilkit.save(document)
    again = asilkit.load(*split[:named])
    assert split[1].read_bytes() == untouched
    assert asilkit.check(again).ok
    assert not warned(again, "nowhere")


def test_a_copy_of_the_first_file_is_said_to_need_the_other(split):
    document = asilkit.load(*split)
    assert warned(asilkit.save(document, split[0].with_stem("copy")), "still needs the parts.")
    assert not asilkit.save(document).warnings


def test_a_missing_file_of_a_model_is_an_error(split):
    split[1].unlink()
    with pytest.raises(InputError, match=r"the type of the part 'Top\.left' cannot be found"):
        asilkit.load(split[0])


@pytest.mark.parametrize("split", ["eaxml"], indirect=True)
def test_no_choice_is_made_between_rival_files(split, write):
    write("broken", "a.eaxml")
    write(east_adl.text("eaxml", two_channels()), "a whole copy.eaxml")
    assert cut_sets(asilkit.load(split[0])) == TWO_CHANNELS
    write(split[1].read_bytes(), "old parts.eaxml")
    with pytest.raises(InputError, match=r"old parts\.eaxml, the parts\.eaxml"):
        asilkit.load(split[0])


@pytest.mark.parametrize("split", ["papyrus-b"], indirect=True)
def test_only_relative_paths_are_followed(split):
    split[0].write_text(split[0].read_text().replace("the%20parts.uml", split[1].as_uri()))
    with pytest.raises(InputError, match="cannot be found: file:"):
        asilkit.load(split[0])


def test_plain_uml_in_an_error_model_type_and_a_repeated_id_are_reported(load):
    text = east_adl.text("papyrus-b", two_channels())
    assert warned(
        load(text.replace("<ownedConnector", '<ownedConnector name="c"/><ownedConnector', 1)),
        "no EAST-ADL stereotype",
        "Top.c",
    )
    with pytest.raises(InputError, match="the id '_Top' is used twice"):
        load(text.replace('xmi:id="_Voter"', 'xmi:id="_Top"'))


@pytest.mark.sweep
@pytest.mark.parametrize("suffix", [".eaxml", ".uml"])
@settings(max_examples=15, suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(random=strategies.randoms(use_true_random=True))
def test_damage_gives_a_result_or_a_clean_error(suffix, random, write):
    root = etree.parse(EXAMPLES / f"steering-column-lock/steering-column-lock{suffix}").getroot()
    for _ in range(random.randint(1, 6)):
        element, other = random.sample(list(root.iterdescendants()), 2)
        match random.choice(["drop", "repeat", "move", "swap"]):
            case "drop":
                element.getparent().remove(element)
            case "repeat":
                element.addnext(copy.deepcopy(element))
            case "move":
                other.append(copy.deepcopy(element))
            case "swap" if element.attrib and other.attrib:
                element.set(random.choice(element.keys()), random.choice(other.values()))
            case "swap":
                element.text = other.text
    path = write(etree.tostring(root), f"damaged{suffix}")
    try:
        document = asilkit.load(path, asil="B")
        levels = asilkit.allocate(document).levels
        asilkit.save(document, path.with_suffix(".hipx"))
        asilkit.save(document)
    except AsilkitError as error:
        message = str(error)
    else:
        assert east_adl.levels(asilkit.load(path)) == levels
        return
    assert "damaged" in message or "hazard" in message


def test_the_parking_brake_needs_no_profile(samples):
    """Case 15."""
    document = asilkit.load(samples / "east-adl/parking-brake/simple_new.uml", asil="D")
    allocation = asilkit.allocate(document)
    assert allocation.analysis.hazards[0].cut_sets_by_order == {3: 4}
    assert allocation.cost == 50
    assert {name for name, level in allocation.levels.items() if level} == {
        "Err_HW.hw_2.internal_hw2"
    }


def test_every_sample_loads_and_converts_to_itself(samples, cli, tmp_path):
    models = [
        each for pattern in ("*.eaxml", "*.uml") for each in (samples / "east-adl").rglob(pattern)
    ]
    assert len(models) > 20
    for model in models:
        copied = tmp_path / model.name
        outcome = cli("convert", model, "-o", copied)
        if model.name.endswith(".profile.uml"):
            assert (outcome.code, "is a UML profile" in outcome.err) == (2, True)
            continue
        assert copied.read_bytes() == model.read_bytes()
        if model.name not in ("simple_new.uml", "test.eaxml"):
            outcome = cli("analyse", model)
            assert outcome.code == 2
            assert (
                "has no error model" in outcome.err
                or "has no top event: no failure output" in outcome.err
            )


def test_a_real_hazard_analysis_is_checked(samples):
    document = asilkit.load(samples / "east-adl/eatop/HEMB_Model.eaxml")
    assert warned(document, "SuddenBrakinginSlope (is C, and S3 E4 C3 gives D)")
    assert warned(document, "lacks its severity, exposure or controllability")
