import re
from xml.etree import ElementTree

import pytest

import asilkit
from tests.support.hiphops import element, one_component, value

PAIRS = [
    ("hbs/4wheel/model_v14Big_Haz.xml", "hbs/4wheel/model_v14Big_Haz-FMEAOutput/FaultTrees.xml"),
    (
        "hbs/front/model_v15Big_two_Whells_.xml",
        "hbs/front/model_v15Big_two_Whells_-FMEAOutput/FaultTrees.xml",
    ),
    (
        "tiriba/ALL/TiribaFlightControl.xml",
        "tiriba/ALL/TiribaFlightControl-FMEAOutput/FaultTrees.xml",
    ),
    ("standby/hip_standbyRecoveryFull_Analysis.xml", "standby/hip_standbyRecovery_Results.xml"),
]


def listed_cut_sets(path):
    """The cut sets that a results file lists, read without asilkit."""
    root = ElementTree.parse(path).getroot()
    names = {each.get("ID"): each.findtext("Name") for each in root.iterfind(".//FMEA//BasicEvent")}
    listed = {}
    for tree in root.iter("FaultTree"):
        split = tree.find("AllCutSets") is None
        holder = (
            ElementTree.parse(path.with_name(f"CutSets({tree.get('ID')}).xml")) if split else tree
        )
        cut_sets = (
            tuple(sorted(names[event.get("ID")] for event in each.iter("Event")))
            for each in holder.iter("CutSet")
        )
        listed[tree.findtext("Name")] = sorted(cut_sets)
    return listed


def listed_effects(path):
    return {
        (
            event.findtext("Name"),
            effect.findtext("Name"),
            effect.findtext("SinglePointFailure") == "true",
        )
        for event in ElementTree.parse(path).iterfind(".//FMEA//BasicEvent")
        for effect in event.iter("Effect")
    }


def assert_agrees_with(analysis, results):
    assert {each.name: sorted(each.cut_sets()) for each in analysis.hazards} == listed_cut_sets(
        results
    )
    effects = {
        (row.failure_mode, hazard, hazard in row.alone)
        for row in analysis.fmea()
        for hazard in (*row.alone, *row.in_combination)
    }
    assert effects == listed_effects(results)


@pytest.mark.parametrize("side", [0, 1], ids=["model", "results"])
@pytest.mark.parametrize("pair", PAIRS, ids=lambda pair: pair[0])
def test_cut_sets_and_fmea_equal_those_of_hiphops(samples, pair, side):
    assert_agrees_with(
        asilkit.analyse(asilkit.load(samples / "hiphops" / pair[side])),
        samples / "hiphops" / pair[1],
    )


def test_the_standby_probability_is_that_of_hiphops(samples):
    (hazard,) = asilkit.analyse(asilkit.load(samples / "hiphops" / PAIRS[3][0])).hazards
    assert f"{hazard.probability:.6g}" == "0.0491435"


def test_the_real_aerospace_results_are_not_taken_for_asils(samples):
    document = asilkit.load(samples / "hiphops" / PAIRS[2][1])
    assert "aerospace DALs" in document.warnings[0].message
    assert not asilkit.check(document).had_allocation


@pytest.mark.sweep
def test_written_results_list_the_cut_sets_and_effects_that_they_are_read_back_with(example):
    document = asilkit.load(example("brake-system"))
    allocation = asilkit.allocate(document)
    path = asilkit.save(document).path
    assert_agrees_with(allocation.analysis, path)
    stored = asilkit.check(asilkit.load(path))
    assert_agrees_with(stored.analysis, path)
    assert (stored.levels, stored.cost) == (allocation.levels, 830)


def events(*identifiers):
    return "".join(f'<Event ID="{each}"/>' for each in identifiers)


def results(tree, allocations=""):
    listed = (
        f'<BasicEvent ID="{number}">{value("Name", f"C.{name}")}</BasicEvent>'
        for number, name in ((7, "a"), (9, "b"))
    )
    fmea = element("FMEA", element("Component", value("Name", "C"), element("Events", *listed)))
    trees = element(
        "FaultTrees", fmea, f'<FaultTree ID="5"><Name>H</Name><SIL>4</SIL>{tree}</FaultTree>'
    )
    return element("HiP-HOPS_Results", trees, allocations)


def listing(*cut_sets):
    return element(
        "AllCutSets",
        element(
            "CutSets", *(element("CutSet", element("Events", events(*each))) for each in cut_sets)
        ),
    )


def individual(cost, levels, prefix=""):
    rated = (
        element(
            "BasicEvent",
            value("Name", prefix + name),
            value("ID", number),
            value("SafetyRequirement", level),
        )
        for name, number, level in zip("ab", (7, 9), levels, strict=True)
    )
    node = element("Component", value("FullName", "C"), element("BasicEvents", *rated))
    score = element("Evaluation", value("Name", "ASILCost"), value("Value", cost))
    return element("Individual", element("Encoding", node), element("Evaluations", score))


def population(*individuals):
    return element("SafetyAllocations", element("Population", *individuals))


BOTH = element("TopNode", element("And", element("Children", events(7, 9))))


@pytest.mark.parametrize("tree", [BOTH, ""], ids=["gates", "no gates"])
def test_a_folder_is_read_without_its_stale_cut_set_files(write, tmp_path, tree):
    write(results(tree), "FaultTrees.xml")
    write(results(listing((7, 9))), "CutSets(5).xml")
    write(results(listing((7,))), "CutSets(4).xml")
    assert asilkit.analyse(asilkit.load(tmp_path)).hazards[0].cut_sets() == [("C.a", "C.b")]


def test_pruned_cut_sets_with_no_tree_are_refused(load):
    with pytest.raises(asilkit.InputError, match="lists only 1 of its 3 cut sets"):
        load(results(listing((7,)) + element("CutSetsSummary", value("CutSets", 3))))


def test_a_tree_node_that_is_not_understood_is_refused(load):
    with pytest.raises(asilkit.InputError, match=r"model.xml:\d+: the tree node <PAnd>"):
        load(results(BOTH.replace("And", "PAnd")))


def test_a_gate_with_no_children_gets_a_warning(load):
    document = load(results(BOTH.replace(events(9), '<Or ID="3"><Name>Lost</Name></Or>')))
    assert [each.message for each in document.warnings] == [
        "an <Or> with no children is taken never to occur: Lost"
    ]


def test_a_stored_allocation_with_two_levels_for_one_event_is_dropped(load):
    repeated = individual(50, (3, 1)).replace("<ID>9", "<ID>7")
    document = load(results(BOTH, population(repeated)))
    assert re.search(r"model.xml:\d+: .*'a' .* has both C and A", str(document.warnings[0]))
    assert not asilkit.check(document).had_allocation


def test_the_cheapest_stored_individual_is_the_allocation(load):
    document = load(results(BOTH, population(individual(100, (4, 4)), individual(50, (3, 1)))))
    result = asilkit.check(document)
    assert (result.ok, result.levels, result.excess_cost) == (True, {"C.a": 3, "C.b": 1}, 10)


def test_stored_dals_are_ignored_with_a_warning(load):
    document = load(results(BOTH, population(individual(80, (3, 3), prefix="C."))))
    assert "aerospace DALs" in document.warnings[0].message
    assert not asilkit.check(document).had_allocation


def test_a_write_back_into_results_keeps_what_hiphops_stored(load, tmp_path):
    original = results(BOTH, population(individual(100, (4, 4))))
    document = load(original)
    asilkit.allocate(document, cost="logarithmic")
    written = asilkit.save(document).data
    assert (
        re.sub(
            r"\n<SafetyAllocations>\s*<ModelFileName>.*?</SafetyAllocations>",
            "",
            written.decode(),
            flags=re.S,
        )
        == original
    )
    again = asilkit.load(tmp_path / "model.xml")
    assert asilkit.check(again).cost == 200
    asilkit.allocate(again, cost="logarithmic")
    assert asilkit.save(again).data == written


def test_a_tree_too_deep_to_nest_survives_being_written(load, tmp_path):
    names = [f"e{index}" for index in range(300)]
    logic = "".join(
        f"{name} {'AND' if index % 2 else 'OR'} (" for index, name in enumerate(names[:-1])
    )
    document = load(one_component(logic + names[-1] + ")" * 299, names))
    output = asilkit.save(document, tmp_path / "results.xml")
    assert "<TransferGates>" in output.warnings[0].message
    (hazard,) = asilkit.analyse(asilkit.load(output.path)).hazards
    assert hazard.cut_sets_by_order == dict.fromkeys(range(1, 150), 1) | {150: 2}
