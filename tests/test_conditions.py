"""Conditions: events that are no failure. They have a probability, but no level and no order."""

import itertools
import math
import random
from collections import Counter

import openpyxl
import pytest

import asilkit
from asilkit import Asil
from tests.support import hiphops
from tests.support.hiphops import fixed

COSTS = (0, 10, 20, 40, 50)
COVERAGE = hiphops.one_component(
    "Fault AND Undetected", {"Fault": fixed(0.01), "Undetected": fixed(0.4)}
)
MARK = 'conditions = ["C.Undetected"]'


def random_logic(draw, names, negation, depth=3):
    """As Python, which the notation reads too once its operators are in capitals."""
    if not depth or draw.random() < 0.2:
        return ("not " if negation and draw.random() < 0.2 else "") + draw.choice(names)
    operands = (random_logic(draw, names, negation, depth - 1) for _ in range(draw.randint(2, 3)))
    return f"({draw.choice([' and ', ' or ']).join(operands)})"


@pytest.mark.parametrize("seed", range(120))
def test_orders_probability_and_optimum_agree_with_brute_force(load, seed):
    draw, modes, conditions = random.Random(seed), list("abcd"), list("xyz")
    names = modes + conditions
    logic = random_logic(draw, names, negation=seed % 3 == 0)
    chances = {name: draw.randint(1, 9) / 10 for name in names}
    text = hiphops.one_component(logic, {name: fixed(each) for name, each in chances.items()})
    document = load(text, 'conditions = ["C.x", "C.y", "C.z"]')

    states = (frozenset(each) for size in range(8) for each in itertools.combinations(names, size))
    failing = [each for each in states if eval(logic, {name: name in each for name in names})]
    minimal = [each for each in failing if not any(other < each for other in failing)]
    failures = [each - set(conditions) for each in minimal]
    (hazard,) = asilkit.analyse(document).hazards
    assert {frozenset(name[2:] for name in each) for each in hazard.cut_sets()} == set(minimal)
    assert hazard.cut_sets_by_order == Counter(map(len, failures))
    assert {hazard.event_names[each][2:] for each in hazard.family.single_points} == {
        name for each in failures if len(each) == 1 for name in each
    }
    assert hazard.probability == pytest.approx(
        sum(
            math.prod(chances[name] if name in each else 1 - chances[name] for name in names)
            for each in failing
        )
    )
    (short,) = asilkit.analyse(document, limits=asilkit.Limits(max_order=1)).hazards
    assert short.cut_set_count == sum(len(each) <= 1 for each in failures)

    allocation = asilkit.allocate(document)
    is_blocked = "hazard-without-failure" in {each.code for each in allocation.blocking}
    assert is_blocked == (frozenset() in failures)
    if frozenset() not in minimal:
        assert list(allocation.levels) == [f"C.{name}" for name in modes]
        assert allocation.cost == min(
            sum(COSTS[each] for each in levels)
            for levels in itertools.product(range(5), repeat=4)
            if all(
                sum(levels[modes.index(name)] for name in each) >= 4 for each in failures if each
            )
        )


def test_a_gap_in_coverage_is_no_partner_and_hides_no_single_point(cli, write):
    path = write(COVERAGE)
    write(MARK, "asilkit.toml")
    assert cli("allocate", path, "--write", "--json").json["allocation"] == {"C.Fault": "D"}
    assert cli("check", path, "--strict").code == 0
    assert "C.Fault alone causes H" in cli("check", path, "--no-single-point", "D").out


@pytest.mark.parametrize(
    "to", ["xmi", "eaxml", "papyrus", "hiphops", "hiphops-results", "open-psa", "yaml"]
)
def test_no_conversion_turns_a_condition_into_a_partner(load, tmp_path_factory, tmp_path, to):
    native = asilkit.save(load(COVERAGE, MARK), tmp_path_factory.mktemp("native") / "m.xmi").path
    output = asilkit.save(asilkit.load(native), native.with_name("out"), to=to)
    allocation = asilkit.allocate(asilkit.load(output.path))
    assert allocation.levels == {"C.Fault": Asil.D}
    is_held = to in ("xmi", "hiphops-results", "open-psa", "yaml")
    assert any("always true" in each.message for each in output.warnings) != is_held
    if is_held:
        assert allocation.analysis.hazards[0].probability == pytest.approx(0.004)


def test_a_negated_condition_is_not_written_where_it_would_become_false(load, tmp_path):
    text = hiphops.one_component("Fault AND NOT Undetected", ["Fault", "Undetected"])
    with pytest.raises(asilkit.OutputError, match="has no conditions"):
        asilkit.save(load(text, MARK), tmp_path / "out.eaxml")


def test_a_mark_in_the_settings_stays_out_of_the_models_own_file(load, write, tmp_path, cli):
    path = asilkit.save(load(COVERAGE), tmp_path / "m.xmi").path
    write(MARK + '\nsystematic = ["C"]', "asilkit.toml")
    assert cli("allocate", path, "--write").code == 0
    assert "nature" not in path.read_text()
    events = asilkit.analyse(asilkit.load(path)).architecture.basic_events
    assert [str(each.nature) for each in events.values()] == ["SYSTEMATIC", "CONDITION"]


def test_a_misspelt_mark_is_an_error(load):
    with pytest.raises(asilkit.InputError, match=r"Did you mean 'C\.Undetected'"):
        load(COVERAGE, 'conditions = ["C.Undetcted"]')


@pytest.mark.parametrize("name", ["r.html", "r.svg", "r.dot"])
def test_reports_show_conditions(load, tmp_path, name):
    asilkit.save_report(asilkit.report(load(COVERAGE, MARK)), tmp_path / name)
    assert "Undetected" in (tmp_path / name).read_text(encoding="utf-8")


def test_the_workbook_counts_no_condition_in_an_order(load, tmp_path):
    asilkit.save_report(asilkit.report(load(COVERAGE, MARK)), tmp_path / "r.xlsx")
    headings, row = openpyxl.load_workbook(tmp_path / "r.xlsx")["Cut sets"].values
    cells = dict(zip(headings, row, strict=True))
    assert (cells["Order"], cells["Conditions"]) == (1, "C.Undetected")
