"""A model goes through YAML and back with nothing changed."""

import random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from ruamel.yaml import YAML

import asilkit
from asilkit.exporters.yaml.layout import OneLine, block
from asilkit.exporters.yaml.writer import EXPORTER
from asilkit.metamodel.asil import notation
from asilkit.metamodel.ecore import all_contents, values_of
from asilkit.metamodel.expressions import Deviation, Event, FromAllocation, substitute
from asilkit.metamodel.features import feature_key
from asilkit.metamodel.instances import Architecture
from asilkit.metamodel.safety import Narrowing, NarrowingKind, OutputDeviation
from tests.conftest import EXAMPLE_MODELS, EXAMPLES
from tests.support import lockstep
from tests.support.random_models import RandomModel
from tests.support.yaml_models import EVERYTHING, SHUT_OFF, described

ODD_NAMES = [
    *(
        "a b",
        "a.b",
        "a-b",
        "a: b",
        "a #b",
        "it's",
        '"',
        'x"y',
        "a, b",
        "a -> b",
        "[0]",
        "{x}",
        "(",
        "*",
    ),
    *(
        "OR",
        "TRUE",
        "null",
        "~",
        "<<",
        "No",
        "010",
        "1e3",
        "é",
        "a\nb",
        "a\tb",
        " a",
        "a ",
        "-",
        "--- x",
    ),
    *(
        "found-by",
        "Omission-left",
        "Omission-a.force",
        "type",
        "open",
        "left",
        "left.Dead",
        "\\",
        "\u2028",
        ".",
    ),
]


@pytest.fixture
def through(tmp_path_factory):
    """The document that comes of writing one as a new YAML file, alone in its folder."""

    def convert(document, name="model.yaml"):
        path = tmp_path_factory.mktemp("converted") / name
        output = asilkit.save(asilkit.Document(document.model), path)
        assert name != "model.yaml" or output.warnings == []
        return asilkit.load(path, config=document.settings_file and without_table(document, path))

    def without_table(document, path):
        lines = document.settings_file.read_text().splitlines(True)
        path.with_name("rules.toml").write_text(
            "".join(each for each in lines if not each.startswith("table"))
        )
        return path.with_name("rules.toml")

    return convert


def results(document):
    modes = Architecture(document.model).failure_modes
    hazards = asilkit.analyse(document).hazards if document.model.hazards else []
    return (
        {
            each.name: (
                each.asil,
                sorted(map(sorted, each.cut_sets())),
                f"{each.probability or 0:.12g}",
            )
            for each in hazards
        },
        {name: notation(mode.asil, mode.asil_origin) for name, mode in modes.items()},
        [described(each) for each in document.model.modules],
    )


@pytest.mark.parametrize("path", EXAMPLE_MODELS, ids=lambda path: path.name)
def test_an_example_keeps_its_cut_sets_probabilities_levels_and_choices(through, path):
    document = asilkit.load(path)
    if document.model.modules or path.stem == "second-channel":
        asilkit.select(document)
    if document.model.hazards:
        asilkit.allocate(document)
    assert results(through(document)) == results(document)


@pytest.mark.parametrize("seed", range(24))
def test_a_random_model_keeps_the_results_of_brute_force(load, through, seed):
    model = RandomModel.draw(seed, negation=seed % 2)
    for hazard in asilkit.analyse(through(load(model.text()))).hazards:
        assert hazard.probability == pytest.approx(model.probability(hazard.name), rel=1e-9, abs=0)
        assert seed % 2 or set(map(frozenset, hazard.cut_sets())) == model.cut_sets(hazard.name)


@pytest.fixture
def everything(load):
    document = load(EVERYTHING)
    asilkit.select(document)
    asilkit.allocate(document)
    document.model.asil_allocation.per_component = True
    document.model.asil_allocation.rules = "conditions"
    document.model.system.implementations[0].components[0].included_in_optimisation = True
    return document


def test_every_feature_that_the_format_declares_is_held(everything, through):
    chosen = everything.model.modules[0].choice.versions[0]
    chosen.description, chosen.tests, chosen.error = "Checked", 3, 0.5
    owner = next(
        each
        for each in all_contents(everything.model)
        if getattr(each, "failure_modes", ()) and each.output_deviations
    )
    owner.failure_modes[0].is_assumed = owner.output_deviations[-1].is_assumed = True
    owner.eContainer().narrowings.insert(
        0, Narrowing(kind=NarrowingKind.IGNORES, subjects=["in"], reason="Logged")
    )
    data = lockstep.model(description="Two cores", requirement_text="Compare them")
    data["goals"]["SG-1"]["asil"] = data["components"]["checker"]["assumed-asil"] = "D"
    data["goals"]["SG-1"]["events"]["Parking"] |= {"asil": "A", "description": "A scratch"}
    data["components"]["mcu"]["failure-modes"]["Wrong"] |= {
        "assumed-asil": "D",
        "requirement-text": "Add up",
    }
    data["hazards"]["Other"] = {"asil": "A", "cause": "mcu.Wrong"}
    data["variants"] = {
        "Base": {"description": "Plain", "without": ["checker", "Other"], "choose": {"mcu": "mcu"}},
        "Slow": {"hazards": {"Other": {"asil": "QM"}}},
    }
    concept = asilkit.from_dict(data)
    assert described(through(concept).model) == described(concept.model)
    used = {
        feature_key(each, name)
        for each in (*all_contents(everything.model), *all_contents(concept.model))
        for name in values_of(each)
    }
    unused = {key for key in EXPORTER.holds - used if not key.endswith(".source")}
    abstract = ("NamedElement", "Version")
    assert {key for key in unused if not key.startswith(abstract)} <= {
        *(
            "BuiltVersion.description",
            "BuiltVersion.error",
            "BoughtVersion.kloc",
            "BoughtVersion.effort_factor",
        )
    }
    assert described(through(everything).model) == described(everything.model)


@pytest.mark.parametrize(
    "seed", [*range(8), *(pytest.param(each, marks=pytest.mark.sweep) for each in range(8, 300))]
)
def test_any_name_survives(load, through, seed):
    document, draw = load(EVERYTHING), random.Random(seed)
    asilkit.allocate(document)
    elements = list(all_contents(document.model))
    names = sorted(
        {each.name for each in elements if hasattr(each, "name")} - {"Everything"}
        | {"Omission", "Value"}
    )
    renamed = dict(
        zip(
            draw.sample(names, 30),
            draw.sample(sorted(set(ODD_NAMES) - set(names)), 30),
            strict=True,
        )
    )

    def new(name):
        return renamed.get(name, name)

    def operand(old):
        match old:
            case Event(name, path):
                return Event(new(name), tuple(map(new, path)))
            case Deviation(failure_class, port, path):
                return Deviation(new(failure_class), new(port), tuple(map(new, path)))
        return FromAllocation(operand(old.operand)) if isinstance(old, FromAllocation) else old

    for each in elements:
        for feature in ("name", "design", "failure_class"):
            if getattr(each, feature, None):
                setattr(each, feature, new(getattr(each, feature)))
        if getattr(each, "logic", None):
            each.logic = substitute(each.logic, operand)
    written = through(document).model
    for each in (*elements, *all_contents(written)):  # These records keep the old names.
        if hasattr(each, "narrowings"):
            each.narrowings = []
    assert described(written) == described(document.model)


@pytest.mark.sweep
@settings(max_examples=150)
@given(st.text(min_size=1) | st.text(" :#'\"-,[]{}\\aOR\n", min_size=1), st.sampled_from([1, 40]))
def test_another_parser_reads_any_text_as_it_was(text, copies):
    data = {text: " OR ".join([text] * copies), "line": OneLine({text: [text]})}
    assert YAML(typ="safe").load("\n".join(block(data))) == data


@pytest.mark.parametrize("name", ["m.xmi", "m.eaxml", "m.uml", "m.xml"])
def test_a_sketch_moves_to_another_tool_and_comes_back(load, through, name):
    there = through(load(SHUT_OFF), name)
    assert asilkit.allocate(there).cost == asilkit.allocate(through(there)).cost == 150


def test_several_causes_of_one_deviation_are_ored(load, through):
    document = load(SHUT_OFF)
    sensor = document.model.system.implementations[0].components[0]
    noise = OutputDeviation(failure_class="Low", port=sensor.ports[0], logic=Event("Noise"))
    sensor.implementations[0].output_deviations.append(noise)
    assert results(through(document)) == results(document)


def test_converted_text_reads_as_if_a_person_had_written_it(through):
    document = through(asilkit.load(EXAMPLES / "steering-column-lock/steering-column-lock.uml"))
    text = document.sources[0].text
    assert "  wheelSpeed: {type: StandstillDetectionErrors, runs-on: brakeEcu}\n" in text
    assert (
        "  lockEcu:\n    type: ControlUnitErrors\n    failure-modes:\n      processorFault: 5 FIT\n"
        in text
    )
    assert "  - actuator.bolt -> startInhibit.bolt, bolt\n" in text
    assert "ports:" not in text
    assert max(map(len, text.splitlines())) <= 100
    assert through(document).sources[0].text == text


def test_the_real_brake_system_keeps_its_cut_sets_and_its_optimum(real_brake_system, through):
    allocation = asilkit.allocate(through(asilkit.load(real_brake_system)))
    assert sum(len(each.cut_sets()) for each in allocation.analysis.hazards) == 11_573
    assert allocation.cost == 830


def test_copies_of_no_declared_design_are_written_once_and_get_no_type(through):
    text = through(asilkit.load(EXAMPLES / "brake-system/brake-system.xml")).sources[0].text
    assert (text.count(": *FrontLeft\n"), text.count("type:")) == (3, 0)


def by_order(document):
    hazards = asilkit.analyse(document).hazards
    return sorted((each.asil, sorted(map(len, each.cut_sets()))) for each in hazards)


def test_with_types_the_brake_system_takes_under_120_lines():
    typed = asilkit.load(EXAMPLES / "brake-by-wire/brake-by-wire.yaml")
    assert results(typed) == results(asilkit.load(EXAMPLES / "brake-system/brake-system.xml"))
    assert len(typed.sources[0].text.splitlines()) < 120


def test_the_typed_brake_system_has_cut_sets_of_the_same_orders_as_the_real_one(real_brake_system):
    typed = asilkit.load(EXAMPLES / "brake-by-wire/brake-by-wire.yaml")
    assert by_order(typed) == by_order(asilkit.load(real_brake_system))
