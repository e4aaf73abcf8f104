import itertools
from random import Random

import numpy as np
import pytest

import asilkit
from asilkit import Bounds, InputError, Nsga2Settings
from asilkit.allocation.versions.architectures import fault_trees
from asilkit.allocation.versions.architectures import problem as architecture
from asilkit.allocation.versions.front.dominance import undominated
from asilkit.analysis.hazards import analyse_architecture
from asilkit.metamodel.ecore import all_contents
from asilkit.metamodel.safety import Component
from tests.support import hiphops
from tests.support.hiphops import element, value
from tests.support.redundancy import pareto

PORTS = element(
    "Ports",
    *(element("Port", value("Type", f"{name}port"), value("Name", name)) for name in ("In", "Out")),
)


def option(name, cost=0, weight=0, excluded=False, **content):
    figures = {"Name": name, "Cost": cost, "Weight": weight, "ExcludeFromOptimisation": excluded}
    return "".join(itertools.starmap(value, figures.items())) + hiphops.implementation(**content)


def part(name, current, *others, included=True):
    alternatives = element("Alternatives", *(element("Alternative", each) for each in others))
    implementations = element("Implementations", element("Current", current), alternatives)
    return element(
        "Component",
        value("Name", name),
        value("IncludeInOptimisation", included),
        PORTS,
        implementations,
    )


def simple(name, cost, data, event="F", **more):
    return option(name, cost, events={event: data}, outputs={"Omission-Out": event}, **more)


def one_part(*options, **flags):
    return hiphops.model([part("C", *options, **flags)], {"H": (4, "Omission-C.Out")})


def random_part(random, name, may_nest):
    options = []
    for index in range(random.randint(1, 3 if may_nest else 2)):
        figures = (
            f"i{index}",
            random.randint(0, 4),
            random.randint(0, 2),
            index and random.random() < 0.2,
        )
        figures = *figures[:3], bool(figures[3])
        if may_nest and random.random() < 0.3:
            inner = [random_part(random, "Inner", may_nest=False)]
            options.append(
                option(*figures, parts=inner, lines=[("In", "Inner.In"), ("Inner.Out", "Out")])
            )
        else:
            events = {each: hiphops.fixed(random.choice([0.01, 0.1, 0.25])) for each in "FG"}
            logic = random.choice(
                [
                    "F OR Omission-In",
                    "F OR Omission-In",
                    "F AND G OR Omission-In",
                    "G OR F AND Omission-In",
                ]
            )
            options.append(option(*figures, events=events, outputs={"Omission-Out": logic}))
    return part(name, *options, included=name == "A" or random.random() < 0.8)


def random_model(random):
    parts = [random_part(random, name, may_nest=True) for name in "ABC"]
    hazards = {"H": (4, "Omission-B.Out"), "K": (2, "Omission-A.Out AND Omission-C.Out")}
    return hiphops.model(parts, hazards, [("A.Out", "B.In"), ("B.Out", "C.In")])


def from_scratch(document, with_asil_cost):
    """The figures of the model as it stands, by the same calls that a user would make."""
    analysis = asilkit.analyse(document)
    used = [each.implementation for each in analysis.architecture.instances.values()]
    versions = sum(module.choice.cost for module in document.model.modules)
    return (
        sum(each.cost for each in used) + versions,
        sum(each.weight for each in used),
        asilkit.allocate(document, analysis=analysis).cost if with_asil_cost else None,
        *(float(f"{hazard.probability:.10e}") for hazard in analysis.hazards),
    )


def figures_of(design):
    risks = (float(f"{each:.10e}") for each in design.hazard_probability.values())
    return design.cost, design.weight, design.asil_cost, *risks


def every_design(document):
    components = [each for each in all_contents(document.model) if isinstance(each, Component)]
    allowed = [
        [each for each in component.implementations if not each.excluded_from_optimisation]
        if component.included_in_optimisation
        else component.implementations[:1]
        for component in components
    ]
    for implementations in itertools.product(*allowed):
        for component, implementation in zip(components, implementations, strict=True):
            component.current = implementation
        yield document


def front_of(points):
    return [
        tuple(None if each == -1 else each for each in point)
        for point in pareto(
            tuple(-1 if each is None else each for each in point) for point in points
        )
    ]


@pytest.mark.parametrize(("asil_cost", "seeds"), [(False, 25), (True, 8)])
def test_the_front_is_that_of_analysing_every_design_from_scratch(load, asil_cost, seeds):
    compared = 0
    for seed in range(seeds):
        text = random_model(Random(seed))
        points = {from_scratch(each, asil_cost) for each in every_design(load(text))}
        if len(points) > 1:
            selection = asilkit.select(document := load(text), weight=True, asil_cost=asil_cost)
            assert selection.exact
            assert sorted(map(figures_of, selection.front)) == front_of(points)
            assert from_scratch(document, asil_cost) == figures_of(selection.chosen)
            compared += 1
    assert compared > seeds / 2


@pytest.mark.parametrize(
    "scheme", ["n-version", "recovery-block", "consensus-recovery-block", "dual"]
)
def test_versions_and_implementations_are_chosen_together(write, scheme):
    sensors = simple("cheap", 1, hiphops.fixed(0.1)), simple("dear", 3, hiphops.fixed(0.01))
    parts = [part("S", *sensors), part("C", simple("only", 0, hiphops.fixed(0.5)))]
    model = write(hiphops.model(parts, {"H": (4, "Omission-S.Out OR Omission-C.Out")}))
    settings = f"[selection]\nscheme = '{scheme}'\nfalse-rejection = 0.02\n"
    rows = {"a": "0.9,1", "b": "0.95,2", "c": "0.8,1"}

    def with_versions(names, rules=""):
        write(settings + rules, "asilkit.toml")
        text = "".join(f"C,{name},{rows[name]}\n" for name in names)
        return asilkit.load(model, write(f"module,version,reliability,cost\n{text}", "v.csv"))

    points = set()
    for count in [2] if scheme == "dual" else [1, 2, 3]:
        for names in itertools.combinations(rows, count):
            pairs = itertools.permutations(names, 2)
            rules = "".join(
                f"[[selection.rule]]\nusing = 'C.{a}'\nrequires = 'C.{b}'\n" for a, b in pairs
            )
            asilkit.select(document := with_versions(names, rules))
            points |= {from_scratch(each, True) for each in every_design(document)}
    selection = asilkit.select(with_versions(rows), asil_cost=True)
    assert sorted(map(figures_of, selection.front)) == front_of(points)


def test_designs_that_differ_only_in_rates_share_one_analysis(load, monkeypatch):
    calls = []
    monkeypatch.setattr(
        fault_trees, "analyse_architecture", lambda *a: calls.append(a) or analyse_architecture(*a)
    )
    options = [simple(f"i{cost}", cost, hiphops.fixed(0.1**cost)) for cost in (1, 2, 3)]
    parts = [part(name, *options) for name in "AB"]
    selection = asilkit.select(
        load(hiphops.model(parts, {"H": (4, "Omission-A.Out OR Omission-B.Out")}))
    )
    assert [design.cost for design in selection.front] == [2, 3, 4, 5, 6]
    assert len(calls) == 1


def test_the_best_architecture_changes_once_asil_cost_counts(example):
    bounds = Bounds(max_probability={"LossOfAssistance": 1e-4})
    document = asilkit.load(example("second-channel"))
    plain = asilkit.select(document, bounds=bounds, store=False).chosen
    priced = asilkit.select(document, bounds=bounds, store=False, asil_cost=True).chosen
    assert (plain.versions["Controller"], plain.cost) == (("SingleChannel",), 175)
    assert (priced.versions["Controller"], priced.cost) == (("DualChannel",), 230)
    assert priced.asil_cost == 300 + 60 + 60 + 300
    assert plain.hazard_probability == pytest.approx({"LossOfAssistance": 9e-5}, rel=1e-4)


@pytest.mark.parametrize("name", ["second-channel", "voted-controller"])
@pytest.mark.parametrize("is_allocated", [False, True])
def test_pricing_leaves_nothing_behind(example, tmp_path, name, is_allocated):
    document = asilkit.load(example(name))
    if is_allocated:
        asilkit.select(document)
        asilkit.allocate(document, cost="linear")
    before = asilkit.save(document, tmp_path / "a.xmi", dry_run=True).data
    asilkit.select(document, asil_cost=True, store=False)
    assert asilkit.save(document, tmp_path / "a.xmi", dry_run=True).data == before


def test_a_bound_on_weight_makes_it_an_objective(load):
    options = (
        simple("heavy", 1, hiphops.fixed(0.1), weight=9),
        simple("light", 2, hiphops.fixed(0.1), weight=1),
    )
    assert len(asilkit.select(load(one_part(*options))).front) == 1
    assert asilkit.select(load(one_part(*options)), bounds=Bounds(max_weight=5)).chosen.weight == 1


def test_an_excluded_current_implementation_is_replaced(load):
    options = (
        simple("old", 1, hiphops.fixed(0.1), excluded=True),
        simple("new", 2, hiphops.fixed(0.2)),
    )
    selection = asilkit.select(load(one_part(*options)))
    assert ([each.versions for each in selection.front], selection.stored) == (
        [{"C": ("new",)}],
        None,
    )


def test_an_allocation_rule_holds_for_the_designs_that_have_what_it_names(load):
    options = simple("cots", 1, hiphops.fixed(0.1), "Cots"), simple("own", 2, hiphops.fixed(0.1))
    rules = "[[allocation.level]]\nmatch = ['C.Cots', 'Typo']\nhighest = 'B'"
    selection = asilkit.select(load(one_part(*options), rules), asil_cost=True)
    assert [design.versions for design in selection.front] == [{"C": ("own",)}]
    ignored, left_out = (each.message for each in selection.warnings)
    assert ignored.endswith("match nothing in any design: Typo")
    assert "no allocation of ASILs meets" in left_out


def test_an_alternative_with_no_rate_is_named_and_gives_no_front_of_zeros(load):
    text = one_part(simple("rated", 2, hiphops.fixed(0.1)), simple("unrated", 1, "<None/>"))
    with pytest.raises(InputError, match=r"H is unknown .* no failure rate \(C.F \(unrated\)\)"):
        asilkit.select(load(text))
    selection = asilkit.select(load(text), asil_cost=True)
    assert (selection.chosen.total_cost, selection.chosen.hazard_probability) == (51, {})
    assert "it is no objective" in selection.warnings[0].message


def test_all_that_is_missing_is_said_at_once(load):
    text = one_part(simple("a", 0, "<None/>"), simple("b", 0, "<None/>"), included=False)
    with pytest.raises(
        InputError, match=r"included in optimisation .* no failure rate .* has a cost"
    ):
        asilkit.select(load(text))


def test_the_tiriba_sample_is_told_what_it_lacks(samples):
    with pytest.raises(InputError, match=r"included in optimisation .* no failure rate"):
        asilkit.select(asilkit.load(samples / "hiphops/tiriba/ALL/TiribaFlightControl.xml"))


@pytest.mark.parametrize(
    ("perfect", "warning"),
    [
        (simple("b", 1, hiphops.formula("Constant", FailureRate=0, RepairRate=0)), "rate of 0"),
        (option("b", 1), "dangling deviation"),
    ],
)
def test_an_alternative_that_wins_for_lack_of_data_is_doubted(load, perfect, warning):
    selection = asilkit.select(load(one_part(simple("a", 2, hiphops.fixed(0.1)), perfect)))
    assert any(warning in each.message for each in selection.warnings)


@pytest.mark.parametrize("limit", ["MOST_DESIGNS", "MOST_ANALYSES"])
def test_a_large_space_goes_to_nsga2(example, monkeypatch, limit):
    document = asilkit.load(example("second-channel"))
    exact = list(asilkit.select(document, store=False).front)
    monkeypatch.setattr(architecture, limit, 1)
    selection = asilkit.select(document, nsga2=Nsga2Settings(population=8, generations=5))
    assert (selection.exact, list(selection.front)) == (False, exact)
    assert "too large for the exact method" in selection.warnings[0].message


def test_a_search_that_runs_out_of_time_keeps_what_it_has(example):
    selection = asilkit.select(
        asilkit.load(example("second-channel")), limits=asilkit.Limits(seconds=0)
    )
    assert (selection.exact, len(selection.front)) == (False, 1)
    assert "stopped after 1 of 8 designs" in selection.warnings[0].message


def test_the_fallback_has_the_cheapest_and_the_safest_design(load):
    options = [simple(f"i{cost}", cost, hiphops.fixed(0.1**cost)) for cost in (2, 1, 3)]
    names = [f"C{index}" for index in range(12)]
    hazards = {"H": (4, " OR ".join(f"Omission-{name}.Out" for name in names))}
    document = load(hiphops.model([part(name, *options) for name in names], hazards))
    selection = asilkit.select(document, nsga2=Nsga2Settings(population=4, generations=0))
    assert (selection.solver, selection.front[0].cost, selection.front[-1].cost) == (
        "nsga2",
        12,
        36,
    )


def test_a_bound_on_probability_is_on_the_hazards_and_not_on_the_versions_alone(example):
    """The voted versions fail with 6.494e-6, and the two sensors add 1e-6."""
    document = asilkit.load(example("voted-controller"))
    selection = asilkit.select(document, bounds=Bounds(max_probability={"*": 7e-6}))
    assert selection.chosen is None
    assert selection.nearest.hazard_probability["LossOfBraking"] == pytest.approx(7.493e-6, 1e-4)


def test_a_module_may_lie_in_an_alternative_whichever_is_current(cli, example, write):
    model = example("second-channel")
    table = write("module,version,reliability,cost\nPrimary,a,0.9999,4", "t.csv")
    fronts = []
    for design in (5, 1):
        assert cli("select", model, "--design", design, "--write").code == 0
        fronts.append(cli("select", model, table, "--json").json["front"])
    assert fronts[0] == fronts[1]
    assert (fronts[0][-1]["cost"], fronts[0][-1]["versions"]["Primary"]) == (255 + 4, ["a"])


def test_versions_that_cover_only_one_implementation_say_so(example, write):
    table = write("module,version,reliability,cost\nSensor,a,0.9999,4", "t.csv")
    (notice,) = asilkit.select(asilkit.load(example("second-channel"), table)).warnings
    assert notice.message.endswith(
        "designs with another implementation have no versions: Sensor (Standard)"
    )


@pytest.mark.sweep
def test_designs_are_compared_over_hundreds_of_hazards(cli, write):
    offers = [("plain", 1, 0.2), ("poor", 3, 0.3), ("good", 2, 0.1)]
    options = [simple(name, cost, hiphops.fixed(risk)) for name, cost, risk in offers]
    hazards = {f"H{number}": (1, "Omission-C.Out") for number in range(256)}
    path = write(hiphops.model([part("C", *options)], hazards))
    assert [each["cost"] for each in cli("select", path, "--json").json["front"]] == [1, 2]
    assert cli("report", path, "-o", path.with_suffix(".html")).code == 0


@pytest.mark.parametrize("copies", [85, 86])
def test_the_front_is_the_same_on_both_sides_of_255_objectives(copies):
    points = np.random.default_rng(0).integers(0, 6, (200, 3))
    points = points[points.sum(axis=1) > 5].astype(float)
    beaten = [((points <= each).all(axis=1) & (points < each).any(axis=1)).any() for each in points]
    front = points[undominated(np.tile(points, copies))].tolist()
    assert sorted(map(tuple, front)) == sorted(set(map(tuple, points[~np.array(beaten)])))


def test_an_asil_cost_without_the_longer_cut_sets_is_called_a_lower_bound(load):
    logic = {"Omission-Out": "F OR G AND H"}
    options = [
        option(name, cost, events=list("FGH"), outputs=logic) for name, cost in (("a", 1), ("b", 2))
    ]
    for max_order, cost, words in ((None, 50 + 20 + 20, "cheapest valid"), (1, 50, "at least")):
        limits = asilkit.Limits(max_order=max_order)
        selection = asilkit.select(load(one_part(*options)), asil_cost=True, limits=limits)
        assert (selection.front[0].asil_cost, selection.exact) == (cost, max_order is None)
        assert words in selection.assumptions[-1]
