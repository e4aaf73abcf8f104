import itertools

import pytest

import asilkit
from asilkit.allocation.asil.exact import programme, search
from tests.support.hiphops import component, model, one_component


@pytest.mark.parametrize("most_blocks", [0, 150], ids=["searched by HiGHS", "by branching"])
def test_a_search_that_highs_ends_on_its_own_clock_proves_nothing(load, monkeypatch, most_blocks):
    run = programme.Programme._run
    monkeypatch.setattr(programme.Programme, "_run", lambda self, cutoff, _: run(self, cutoff, 0.0))
    monkeypatch.setattr(search, "_MOST_BLOCKS_TO_BRANCH_ON", most_blocks)
    names = [f"e{index}" for index in range(9)]
    logic = " OR ".join(map(" AND ".join, itertools.combinations(names, 3)))
    allocation = asilkit.allocate(load(one_component(logic, names)))
    assert allocation.status == "feasible"
    assert allocation.lower_bound < allocation.cost


def test_many_votes_at_an_odd_level_need_no_search_of_their_combinations(load, monkeypatch):
    """Each pair of a vote must reach C, at best as A + B + B for 50. That meets the hazard at A too."""
    runs, run = [], programme.Programme._run
    monkeypatch.setattr(programme.Programme, "_run", lambda *given: runs.append(1) or run(*given))
    votes = [[f"{channel}{number}" for channel in "abc"] for number in range(12)]
    outputs = {
        "Loss-Out": " OR ".join(f"ATLEAST(2, {', '.join(each)})" for each in votes),
        "Delay-Out": " OR ".join(
            f"{one[0]} AND {other[0]}" for one, other in itertools.pairwise(votes)
        ),
    }
    part = component("C", events=list(itertools.chain(*votes)), outputs=outputs)
    hazards = {"Loss": (3, "Loss-C.Out"), "Delay": (1, "Delay-C.Out")}
    allocation = asilkit.allocate(load(model([part], hazards)))
    assert (allocation.status, allocation.cost) == ("optimal", 12 * 50)
    assert 0 < len(runs) < 100
