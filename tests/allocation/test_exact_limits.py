import itertools

import pytest

import asilkit
from asilkit.allocation.asil.exact import programme, search
from tests.support.hiphops import one_component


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
