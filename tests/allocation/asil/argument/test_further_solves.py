"""The cautious cost, the price of a claim and the ties, against brute force."""

from dataclasses import replace

import pytest

import asilkit
from asilkit.cli import allocation_view
from tests.allocation.asil.test_against_brute_force import draw
from tests.support.channels import channels, give_types


def least_with(brute, dependent, equal=()):
    stricter = replace(
        brute, dependent=[*brute.dependent, *dependent], equal=[*brute.equal, *equal]
    )
    return stricter.optima()[0]


@pytest.mark.parametrize("seed", range(70))
def test_prices_ties_and_the_cautious_cost_agree_with_brute_force(load, seed):
    model, settings, brute = draw(seed, constrained=seed >= 20)
    cost, optima = brute.optima()
    allocation = asilkit.allocate(load(model.text(), settings))
    if not optima:
        assert allocation.status == "infeasible"
        return

    ties = allocation.ties()
    others = {
        name: {each[name] for each in optima} - {own} for name, own in allocation.levels.items()
    }
    assert ties.complete
    assert ties.other_levels == {name: tuple(sorted(each)) for name, each in others.items() if each}

    def within(*components):
        return [name for name in brute.names if name.startswith(components)]

    components = [names for each in model.logic if (names := within(each))]
    cautious = allocation.cautious_cost()
    assert (cautious.cost, cautious.is_proven) == (least_with(brute, components, components), True)

    prices = allocation.claim_prices()
    assert list(prices) == allocation.worksheet.pairs
    for pair, price in prices.items():
        both = [within(pair.first, pair.second)]
        expected = [least_with(brute, both), least_with(brute, both, both)]
        assert [price.if_dependent.cost, price.if_interfering.cost] == [
            None if each is None else each - cost for each in expected
        ]


def test_the_cautious_rules_make_one_design_of_a_types_instances(load):
    document = give_types(load(channels()), {"Left": "Channel", "Right": "Channel"})
    assert asilkit.allocate(document).cautious_cost().cost == 100


def test_with_no_time_left_no_price_or_tie_is_stated(example):
    allocation = asilkit.allocate(asilkit.load(example("brake-system")))
    limits = asilkit.Limits(seconds=0)
    assert str(allocation.cautious_cost(limits)) == "not found within the limits"
    assert (allocation.ties(limits).complete, allocation.claim_prices(limits)) == (False, {})


def test_levels_that_are_no_optimum_have_no_ties(load):
    document = load(channels())
    asilkit.allocate(document, fix={"*": "D"})
    assert asilkit.check(document).ties() is None


def test_the_cautious_cost_stands_beside_the_saving(cli, example, monkeypatch):
    model = example("brake-system")
    assert "at its hazard's level\nCautious:   1140, with one level" in cli("allocate", model).out
    monkeypatch.setattr(allocation_view, "_MOST_UNASKED", 10)
    assert "add --cautious-cost" in cli("allocate", model).out
    assert cli("allocate", model, "--json").json["cautious_cost"] is None
    assert cli("allocate", model, "--json", "--cautious-cost").json["cautious_cost"] == 1140


def test_the_command_line_prices_claims(cli, write):
    model = write(channels())
    assert "+10             +60" in cli("allocate", model, "--price-claims").out
    (pair,) = cli("allocate", model, "--price-claims", "--json").json["worksheet"]
    assert pair["price"]["if_interfering"] == {"cost": 60, "is_proven": True}
