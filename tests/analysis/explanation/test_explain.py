"""What an explanation says, on small models whose answer can be read off."""

import pytest

import asilkit
from tests.conftest import EXAMPLES

STEERING = EXAMPLES / "power-steering/power-steering.safety.yaml"


def model(cause, hazard="O-voter.out", **more):
    """Two channels with one supply, and a voter with this logic."""
    channel = {"failure-modes": {"Dead": "1 FIT"}, "outputs": {"O-out": "Dead OR O-power"}}
    return asilkit.from_dict(
        {
            "asilkit": 1,
            "hazards": {"H": {"asil": "D", "cause": hazard}},
            "components": {
                "supply": {"failure-modes": {"Flat": "1 FIT"}, "outputs": {"O-out": "Flat"}},
                "a": channel,
                "b": channel,
                "voter": {"failure-modes": {"Stuck": "1 FIT"}, "outputs": {"O-out": cause}},
            },
            "connections": [
                *(f"supply.out -> {each}.power" for each in "ab"),
                *(f"{each}.out -> voter.{each}" for each in "ab"),
            ],
        }
        | more
    )


@pytest.mark.parametrize("cause", ["O-a AND O-b", "ATLEAST(2, O-a, O-b, Stuck)"])
def test_a_shared_supply_defeats_the_redundancy_that_holds_against_a_channel(cause):
    (way,) = asilkit.explain(model(cause), "supply").paths
    assert way.is_alone
    assert way.via in (["supply", "a", "voter"], ["supply", "b", "voter"])
    assert [(each.component, each.inputs) for each in way.defeats] == [("voter", ("a", "b"))]

    (way,) = asilkit.explain(model(cause), "b.Dead").paths
    assert (way.is_alone, way.via, way.defeats) == (False, ["b", "voter"], [])
    assert [step.needs_more for step in way.steps] == [False, False, True]


def test_a_redundancy_in_the_cause_of_a_hazard_names_whole_paths():
    (way,) = asilkit.explain(model("Stuck", "O-a.out AND O-b.out"), "supply").paths
    assert [(each.component, each.inputs) for each in way.defeats] == [("", ("a.out", "b.out"))]


def test_the_way_that_needs_no_other_failure_is_shown_though_another_is_as_short():
    (way,) = asilkit.explain(model("O-a AND Stuck OR O-b"), "supply").paths
    assert (way.is_alone, way.via) == (True, ["supply", "b", "voter"])


@pytest.mark.parametrize("cause", ["O-b AND NOT O-a", "O-b OR O-a AND FALSE"])
def test_a_failure_that_cannot_help_to_cause_a_hazard_does_not_reach_it(cause):
    explanation = asilkit.explain(model(cause), "a")
    assert (explanation.paths, explanation.unreached) == ([], ["H"])


@pytest.mark.parametrize("condition", ["Rain", "NOT Rain"])
def test_a_condition_is_no_further_failure(condition):
    document = model("O-a", f"O-voter.out AND {condition}", conditions={"Rain": 0.1})
    (way,) = asilkit.explain(document, "a").paths
    assert (way.is_alone, way.defeats) == (True, [])
    with pytest.raises(asilkit.InputError, match="It is a condition"):
        asilkit.explain(document, "Rain")


def test_a_ready_made_fault_tree_is_explained_by_its_gates():
    document = asilkit.load(EXAMPLES / "cooling-pumps/cooling-pumps.xml")
    (way, *_) = asilkit.explain(document, "Supply").paths
    assert way.is_alone
    assert [each.inputs for each in way.defeats] == [("MainPumpStops", "SparePumpStops")]
    assert len(way.steps) > 2
    assert asilkit.explain(document).ranking == []


def test_a_failure_mode_that_versions_replace_is_explained_by_them(example):
    path = example("voted-controller")
    document = asilkit.load(path, path.with_name("versions.csv"))
    (module,) = document.model.modules
    name = f"{module.component.name}.{module.failure_mode.name}"
    assert asilkit.explain(document, name).paths[0].is_alone
    asilkit.select(document)
    (way, *_) = asilkit.explain(document, name).paths
    assert way.via[0] == module.component.name
    assert way.failure_mode != name


def test_assumed_steps_and_a_stated_redundancy_are_marked():
    (way,) = asilkit.explain(asilkit.load(STEERING), "supply").paths
    assert way.via[2:] == ["assist", "inverter", "motor"]
    assert all(step.is_assumed for step in way.steps if step.component != "assist")
    (defeat,) = way.defeats
    assert (defeat.component, defeat.inputs) == ("assist", ("mainTorque", "spareTorque"))
    assert defeat.is_stated


def test_a_stated_way_is_preferred_to_an_assumed_one():
    document = model("O-a OR O-b")
    first = document.model.system.implementations[0].components[1]
    first.implementations[0].output_deviations[0].is_assumed = True
    (way,) = asilkit.explain(document, "supply").paths
    assert way.via == ["supply", "b", "voter"]
    (way,) = asilkit.explain(document, "a").paths
    assert [step.is_assumed for step in way.steps] == [False, True, False]


def test_the_way_of_a_composite_starts_with_it_and_that_of_a_host_goes_to_its_guest():
    document = asilkit.load(STEERING)
    assert asilkit.explain(document, "sensing").paths[0].via[:2] == ["sensing", "sensing.supply"]
    (way,) = asilkit.explain(document, "mcu").paths
    assert way.via == ["mcu", "assist", "inverter", "motor"]
    assert all(step.is_assumed for step in way.steps)


def test_the_ranking_says_how_many_parts_come_by_each_input_alone():
    (voter,) = asilkit.explain(model("O-a OR O-b")).ranking
    assert (voter.component, voter.parts, voter.inputs) == ("voter", 3, {"a": 1, "b": 1})


def test_a_part_whose_level_another_hazard_needs_is_not_counted_as_relievable():
    def ranking(level, **options):
        hazards = {
            "H": {"asil": "C", "cause": "O-voter.out"},
            "G": {"asil": level, "cause": "O-a.out"},
        }
        explanation = asilkit.explain(model("O-a OR O-b", hazards=hazards), **options)
        return {each.component: each.parts for each in explanation.ranking}

    assert ranking("B") == ranking("D", hazard="H") == {"voter": 3}
    assert ranking("C") == {"voter": 1}
    assert ranking("D") == {"voter": 1, "a": 1}
