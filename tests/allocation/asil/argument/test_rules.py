"""The rules `interfering` and `same-design`, against brute force and a plain integer programme."""

import json
import random

import pytest

import asilkit
from asilkit.metamodel.asil import NAMED_COSTS
from tests.support.brute_force import BruteForce
from tests.support.channels import ON_ECU, channels, codes, give_types
from tests.support.hiphops import one_component
from tests.support.random_models import RandomModel

BY_COMPONENT = '[allocation]\ninterfering-by = ["same-component"]\n'
BY_TYPE = '[allocation]\nsame-design-by = ["same-type"]\n'
UNITS = '[[allocation.same-design]]\nmatch = "Brake_Unit?"\n'
BUSES = '[[allocation.same-design]]\nmatch = "Communication_Bus?"\n'


@pytest.mark.parametrize(
    ("settings", "costs"),
    [
        ("", [830, 620]),
        (BY_COMPONENT, [1140, 1080]),
        (UNITS, [2060, 2055]),
        (UNITS + BUSES, [2120, 2115]),
        (BY_COMPONENT + UNITS + BUSES, [3000, 3000]),
    ],
)
def test_the_real_brake_system_costs_what_an_integer_programme_gives(
    real_brake_system, write, settings, costs
):
    document = asilkit.load(real_brake_system, config=write(settings, "rules.toml"))
    tables = ("experimental-1", "experimental-2")
    assert [asilkit.allocate(document, cost=each, store=False).cost for each in tables] == costs


def with_namesakes(drawn):
    """The same model with the failure modes of each component numbered from 0, so that they correspond."""
    names = {}
    for name in drawn.events:
        owner = name.split(".")[0]
        names[name] = f"{owner}.f{sum(each.startswith(owner) for each in names)}"

    def renamed(node):
        return names.get(node, node) if isinstance(node, str) else tuple(map(renamed, node))

    logic = {name: renamed(each) for name, each in drawn.logic.items()}
    return RandomModel(dict.fromkeys(names.values(), 0.1), logic, drawn.hazards)


@pytest.mark.parametrize("seed", range(80))
def test_the_optima_under_the_rules_are_those_of_brute_force(load, seed):
    rng, drawn = random.Random(seed), with_namesakes(RandomModel.draw(seed, most_events=6))
    names, table = sorted(drawn.events), rng.choice(list(NAMED_COSTS))
    lines, groups, types = ["[allocation]"], [], {}
    if rng.random() < 0.3:
        lines.append('interfering-by = ["same-component"]')
        groups += [[name for name in names if name.startswith(each)] for each in drawn.logic]
    copies = rng.sample(list(drawn.logic), rng.randint(2, len(drawn.logic)))
    if seed % 3:
        groups += [
            [name for each in copies if (name := f"{each}.f{at}") in names] for at in range(6)
        ]
    if seed % 3 == 1:
        lines.append('same-design-by = ["same-type"]')
        types = dict.fromkeys(copies, "Channel")
    elif seed % 3 == 2:
        lines += ["[[allocation.same-design]]", f"match = {json.dumps(copies)}"]
    if rng.random() < 0.5:
        groups.append(rng.sample(names, 2))
        lines += ["[[allocation.interfering]]", f"match = {json.dumps(groups[-1])}"]

    groups = [each for each in groups if each]
    costs = dict.fromkeys(names, NAMED_COSTS[table])
    cost, optima = BruteForce(names, drawn.requirements(), costs, [], groups, groups).optima()
    document = give_types(load(drawn.text(), "\n".join(lines)), types)
    allocation = asilkit.allocate(document, cost=table, alternatives="all")
    assert allocation.cost == cost
    assert len(allocation.alternatives) == len(optima)
    assert all(each in optima for each in allocation.alternatives)


def test_functions_that_interfere_on_their_hardware_both_take_the_whole_level(load):
    text = channels(extra=ON_ECU)
    assert (
        asilkit.allocate(load(text, '[allocation]\ninterfering-by = ["same-hardware"]')).cost == 100
    )


def test_a_check_fails_on_levels_that_were_split_between_copies(load):
    document = load(channels())
    asilkit.allocate(document)
    ruled = load(channels(), '[[allocation.same-design]]\nmatch = ["Left", "Right"]')
    ruled.model = document.model
    assert [each.rule for each in asilkit.check(ruled).findings] == ["cut-set"]
    assert list(ruled.settings.rules()) == ["allocation.same-design"]


def test_a_pattern_that_also_fits_the_parts_of_the_copies_means_the_copies(example, write):
    write('[[allocation.same-design]]\nmatch = ["Front*", "Rear*"]', "asilkit.toml")
    allocation = asilkit.allocate(asilkit.load(example("brake-system")))
    assert "no-counterpart" not in codes(allocation)
    assert allocation.cost == 2060


@pytest.mark.parametrize(
    ("second", "code"), [(["g"], "rule-cannot-act"), (["f", "g"], "no-counterpart")]
)
def test_failure_modes_with_no_counterpart_are_named(load, second, code):
    document = load(channels(second=second), '[[allocation.same-design]]\nmatch = ["L*", "R*"]')
    notice = asilkit.allocate(document).warnings[0]
    assert (notice.code, notice.subjects[-1].name) == (code, "Right.g")


def test_a_model_with_no_types_is_said_to_have_none_and_does_not_block(load):
    allocation = asilkit.allocate(load(channels(), BY_TYPE))
    assert (codes(allocation), allocation.blocking) == (["rule-without-types"], [])


def test_a_model_whose_types_are_all_used_once_has_nothing_to_say(load):
    document = give_types(load(channels(), BY_TYPE), {"Left": "Radar", "Right": "Camera"})
    assert codes(asilkit.allocate(document)) == []


def test_one_component_is_no_group_of_copies(load):
    with pytest.raises(asilkit.InputError, match=r"asilkit.toml:1: C matches one component"):
        asilkit.allocate(load(one_component("a", ["a"]), '[[allocation.same-design]]\nmatch = "C"'))


def test_designs_are_priced_under_the_rules(example, write):
    path = example("second-channel")

    def costs(settings):
        write(settings, "asilkit.toml")
        return [each.asil_cost for each in asilkit.select(asilkit.load(path), asil_cost=True).front]

    ruled = costs('[[allocation.interfering]]\nmatch = ["*", "InNoDesign"]')
    assert min(ruled) > min(costs("# No rule"))
