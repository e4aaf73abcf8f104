import math
import random

import pytest

import asilkit
from asilkit import Bounds, InputError, Nsga2Settings
from asilkit.allocation.solving.parameters import read_parameters
from asilkit.allocation.versions.software import merging
from asilkit.allocation.versions.solvers.nsga2 import Nsga2Parameters

HEADER = "module,version,reliability,cost\n"
QUICK = Nsga2Settings(population=12, generations=5)


def test_a_budget_buys_the_most_reliable_design(published):
    selection = asilkit.select(published, bounds=Bounds(budget=52))
    affordable = [design for design in selection.front if design.cost <= 52]
    assert selection.chosen == max(affordable, key=lambda design: design.reliability)


def test_a_reliability_is_met_at_the_least_cost_even_when_it_is_given_as_printed(published):
    front = list(asilkit.select(published, ignore_time=True).front)
    assert 1 < len(front) < 59
    for design in front:
        bounds = Bounds(min_reliability=design.reliability)
        chosen = asilkit.select(published, bounds=bounds).chosen
        assert (chosen.cost, chosen.reliability) == (design.cost, design.reliability)


def test_a_time_bound_holds_even_if_time_was_to_be_ignored(published):
    selection = asilkit.select(published, bounds=Bounds(max_time=46), ignore_time=True)
    assert selection.chosen.cost == 28


@pytest.mark.parametrize("kloc", ["", "1"])
def test_a_time_bound_holds_for_a_build_time_beside_cocomo_estimates(table, kloc):
    document = table(
        "module,version,reliability,cost,kloc,test_failure_probability,development_time,unit_cost\n"
        f"m,bought,0.9,1,2,,,\nm,built,,,{kloc},0.001,30,1\n"
    )
    for max_time, version in ((11, "bought"), (30, "built")):
        chosen = asilkit.select(document, bounds=Bounds(max_time=max_time)).chosen
        assert list(chosen.versions["m"]) == [version]


def test_the_knee_is_nearest_to_the_ideal(published):
    selection = asilkit.select(published)
    points = [(math.log(1 - each.reliability), each.cost, each.time) for each in selection.front]
    scaled = [
        [(x - min(axis)) / (max(axis) - min(axis)) for x in axis]
        for axis in zip(*points, strict=True)
    ]
    distances = list(map(math.hypot, *scaled))
    assert selection.chosen.number == distances.index(min(distances)) + 1


def test_a_design_is_chosen_by_number_only_within_the_bounds(published):
    assert asilkit.select(published, design=59).chosen.cost == 108
    assert asilkit.select(published, design=59, bounds=Bounds(budget=100)).chosen is None
    with pytest.raises(InputError, match="there is no design 60: the front has 59 designs"):
        asilkit.select(published, design=60)


def test_bounds_that_nothing_meets_give_the_nearest_design_and_leave_the_model(published):
    selection = asilkit.select(published, bounds=Bounds(min_reliability=0.95))
    assert (selection.chosen, selection.nearest.cost) == (None, 108)
    assert selection.reason == "no design has reliability at least 0.95"
    assert not any(module.choice for module in published.model.modules)


def test_arguments_come_on_top_of_the_settings(table):
    document = table(
        f"{HEADER}m,a,0.8,1\nm,b,0.9,2\nm,c,0.95,3\n", "[selection.bounds]\nbudget = 2"
    )
    assert asilkit.select(document).chosen.cost == 2
    assert asilkit.select(document, bounds=Bounds(budget=1)).chosen.cost == 1
    assert asilkit.select(document, bounds=Bounds(min_reliability=0.95)).chosen is None


def test_the_stored_design_is_found_again_on_or_off_the_front(table):
    document = table(f"{HEADER}m,a,0.8,1\nm,b,0.9,2\n")
    assert asilkit.select(document, design=1).stored is None
    assert asilkit.select(document, design=2, store=False).stored.number == 1
    document.model.modules[0].alternatives[0].versions[0].cost = 5
    stored = asilkit.select(document, store=False).stored
    assert (stored.number, stored.cost, stored.versions) == (None, 5, {"m": ("a",)})


def test_the_deadline_and_the_incompatibility_each_change_the_answer(example):
    def best(change):
        document = asilkit.load(example("build-or-buy", "build-or-buy.csv"))
        change(document.model)
        return asilkit.select(document, bounds=Bounds(budget=120)).chosen

    as_given = best(lambda model: None)
    unhurried = best(lambda model: setattr(model, "deadline", None))
    compatible = best(lambda model: model.compatibility_rules.pop(0))
    assert as_given.time <= 10 < unhurried.time
    assert "graph-suite" in set(compatible.versions["planner"]) - set(as_given.versions["planner"])
    assert as_given.reliability < min(unhurried.reliability, compatible.reliability)


@pytest.mark.parametrize("options", [{"deadline": 4}, {"bounds": Bounds(max_time=4)}])
def test_a_deadline_that_nothing_meets_gives_the_first_that_can_be(example, options):
    selection = asilkit.select(asilkit.load(example("build-or-buy", "build-or-buy.csv")), **options)
    assert (list(selection.front), selection.chosen, selection.nearest.time) == ([], None, 5)
    assert "too few versions are in time for planner" in selection.reason


def test_rules_that_nothing_meets_are_named_as_the_cause(table):
    rule = "[[selection.rule]]\nusing = 'm.a'\nexcludes = 'n.a'"
    selection = asilkit.select(table(f"{HEADER}m,a,0.9,1\nn,a,0.9,1\n", rule))
    assert (selection.chosen, selection.reason) == (None, "no design meets the compatibility rules")


@pytest.mark.parametrize(
    "limit", ["MOST_MODULE_DESIGNS", "MOST_PARTIAL_DESIGNS", "MOST_COMBINATIONS"]
)
def test_a_problem_that_is_too_large_goes_to_nsga2_and_says_so(published, monkeypatch, limit):
    monkeypatch.setattr(merging, limit, 10)
    selection = asilkit.select(published, nsga2=QUICK)
    assert (selection.exact, selection.solver) == (False, "nsga2")
    assert "too large for the exact method" in selection.warnings[0].message


def test_the_fallback_starts_from_a_rough_front_that_has_the_exact_ends(published, monkeypatch):
    monkeypatch.setattr(merging, "MOST_PARTIAL_DESIGNS", 10)
    monkeypatch.setattr(merging, "_CELLS", 100)
    front = asilkit.select(published, nsga2=Nsga2Settings(population=4, generations=0)).front
    assert (front[0].cost, front[0].reliability) == (18, 0.315)
    assert min(design.time for design in front) == pytest.approx(45.9731, abs=5e-5)
    assert max(design.reliability for design in front) == pytest.approx(0.90766923367575)


def test_a_front_that_is_not_proven_does_not_claim_that_nothing_better_exists(published):
    def reason(budget):
        bounds = Bounds(budget=budget)
        return asilkit.select(published, solver="nsga2", nsga2=QUICK, bounds=bounds).reason

    assert reason(1) == "the search found no design with cost at most 1"
    assert reason(99) == "the most reliable that was found with cost at most 99"


def test_the_deadline_that_is_said_to_be_met_is(table):
    document = table("module,version,reliability,cost,delivery_time\nm,a,0.9,1,2.0000001")
    assert "one of 2.00001 can be met" in asilkit.select(document, deadline=1).reason


def test_a_voting_rule_that_no_scheme_has_is_not_ignored_in_silence(published):
    selection = asilkit.select(published, scheme="dual", voting="half")
    assert selection.warnings[-1].message == "the voting is ignored: no module's scheme has one"


def test_a_module_of_70_versions_is_not_enumerated(table):
    rows = "".join(f"m,v{index},0.9,{index + 1}\n" for index in range(70))
    assert asilkit.select(table(HEADER + rows), nsga2=QUICK).solver == "nsga2"
    assert asilkit.select(table(HEADER + rows), scheme="dual").chosen.versions == {
        "m": ("v0", "v1")
    }


def test_nsga2_follows_its_seed_and_leaves_the_global_generator_alone(published):
    state = random.getstate()
    first, again, other = (
        list(asilkit.select(published, solver="nsga2", nsga2=QUICK, seed=seed).front)
        for seed in (1, 1, 2)
    )
    assert first == again != other
    assert random.getstate() == state


def test_the_published_settings_run_until_the_time_is_up(published):
    settings = Nsga2Settings(published=True)
    assert read_parameters(
        Nsga2Parameters, "nsga2", {"settings": "published"}, []
    ) == Nsga2Parameters(
        population=100, generations=25_000, crossover=0.8, mutation=0.05, published_operators=True
    )
    selection = asilkit.select(
        published, solver="nsga2", nsga2=settings, limits=asilkit.Limits(seconds=0.3)
    )
    assert selection.chosen
    assert "stopped short of its 25,000 generations" in selection.warnings[0].message


def test_the_exact_method_gives_no_half_front_when_time_is_up(published):
    with pytest.raises(asilkit.LimitError):
        asilkit.select(published, limits=asilkit.Limits(seconds=0))


@pytest.mark.parametrize(
    ("settings", "warning"),
    [
        ("scheme = 'recovery-block'", "taken never to err"),
        ("scheme = 'dual'", "is taken to guess"),
        ("deadline = 3", "taken to meet the deadline: m.a, m.b, n.a, n.b"),
        ("function = [{name = 'f', frequency = 3, modules = ['m', 'n']}]", "add up to 3"),
        ("function = [{name = 'f', frequency = 1, modules = ['m']}]", "does not count: n"),
    ],
)
def test_what_is_assumed_is_said(table, settings, warning):
    document = table(
        f"{HEADER}m,a,0.8,1\nm,b,0.9,2\nn,a,0.8,1\nn,b,0.9,2\n", f"[selection]\n{settings}"
    )
    (notice,) = asilkit.select(document).warnings
    assert warning in notice.message


@pytest.mark.parametrize(
    ("options", "error"),
    [
        ({"scheme": "triple"}, "there is no scheme 'triple'"),
        ({"scheme": "modified-dual"}, "n-version.csv:2: version 'v1' has no 'error'"),
        ({"solver": "tabu"}, "there is no solver 'tabu'"),
        ({"bounds": Bounds(budget=-1)}, "the budget is -1"),
        ({"bounds": Bounds(budget=math.nan)}, "the budget is nan"),
        ({"bounds": Bounds(min_reliability=90)}, "between 0 and 1"),
        ({"bounds": Bounds(max_mean_error=1)}, "the mean error cannot be bounded"),
        ({"hazards": True}, "replace none: task1, task2, task3"),
        ({"solver": "nsga2", "nsga2": Nsga2Settings(population=1)}, "from 4 to"),
    ],
)
def test_arguments_that_cannot_be_used_are_refused(published, options, error):
    with pytest.raises(InputError, match=error):
        asilkit.select(published, **options)
