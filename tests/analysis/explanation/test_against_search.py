"""Explanations of random models, against simulation and a search of the models' own description."""

import itertools

import pytest

import asilkit
from tests.support.random_models import RandomModel


def names_in(logic):
    return {logic} if isinstance(logic, str) else set().union(*map(names_in, logic[1:]))


def live_names(model, logic, dead):
    """What some logic names, but for its branches that can never occur."""
    probe = RandomModel(model.events, model.logic, {"probe": (0, logic)})
    if not probe.occurs("probe", model.events):
        return set()
    if isinstance(logic, str):
        return {logic} - {dead}
    return set().union(*(live_names(model, each, dead) for each in logic[1:]))


def parts_reaching(model, hazards, without=None):
    found = set().union(*(live_names(model, model.hazards[each][1], without) for each in hazards))
    for _ in model.logic:
        for name in found & model.logic.keys():
            found |= live_names(model, model.logic[name], without)
    return {name.split(".")[0] for name in found & model.events.keys()}


@pytest.mark.parametrize("negation", [False, True])
@pytest.mark.parametrize("seed", range(12))
def test_the_ways_agree_with_simulation(load, seed, negation):
    model = RandomModel.draw(seed, most_events=6, negation=negation)
    document = load(model.text())
    cut_sets = {hazard: model.cut_sets(hazard) for hazard in model.hazards}
    for event in model.events:
        ways = {way.hazard: way for way in asilkit.explain(document, event).paths}
        for hazard, (_, cause) in model.hazards.items():
            if any(event in each for each in cut_sets[hazard]):
                assert hazard in ways
            if way := ways.get(hazard):
                assert way.is_alone == ({event} in cut_sets[hazard])
                assert way.is_absorbed == all(event not in each for each in cut_sets[hazard])
                assert event in names_in(model.logic[way.via[0]])
                assert all(a in names_in(model.logic[b]) for a, b in itertools.pairwise(way.via))
                assert way.via[-1] in names_in(cause)


@pytest.mark.parametrize("seed", range(40))
def test_the_ranking_counts_the_parts_that_are_cut_off_without_a_component(load, seed):
    model = RandomModel.draw(seed)
    expected, settled = dict.fromkeys(model.logic, 0), set()
    for level in (4, 3, 2, 1):
        hazards = [name for name, (own, _) in model.hazards.items() if own == level]
        reaching = parts_reaching(model, hazards) - settled
        settled |= reaching
        for name in model.logic:
            expected[name] += len(reaching - parts_reaching(model, hazards, name) - {name})
    ranking = asilkit.explain(load(model.text())).ranking
    assert {each.component: each.parts for each in ranking} == {
        name: count for name, count in expected.items() if count
    }
    assert [each.parts for each in ranking] == sorted(filter(None, expected.values()), reverse=True)
