"""One allocation for all variants, against brute force over variants that the test expands itself."""

import json
from collections import Counter

import pytest

import asilkit
from asilkit import Asil
from tests.conftest import EXAMPLES
from tests.support.product_lines import ProductLine, least_cost


def against_brute_force(seed, folder):
    line, by_host = ProductLine.draw(seed), seed % 3 == 0
    rule = '[allocation]\ndependent-by = ["same-hardware"]' if by_host else "mission-time = 1"
    (folder / "rules.toml").write_text(rule)
    document = asilkit.from_dict(line.model(), config=folder / "rules.toml")
    story = f"seed {seed}: {json.dumps(line.model())}"

    analysis = asilkit.analyse(document)
    for name, own in analysis.variants.items():
        found = {each.name: set(map(frozenset, each.cut_sets())) for each in own.hazards}
        assert found == line.cut_sets(name), f"{name}, {story}"

    names = sorted(set().union(*map(line.names, line.variants)))
    valid = {name: line.valid(name, names, by_host=by_host) for name in line.variants}
    allocation = asilkit.allocate(document)
    levels = tuple(int(allocation.levels[name]) for name in names)
    assert all(levels in each for each in valid.values()), story
    assert allocation.cost == least_cost(set.intersection(*valid.values())), story
    for name, own in allocation.variants.items():
        assert own.cost_alone == least_cost(valid[name]), story

    # A level is forced by exactly the variants that break when it is lowered, and the check names them.
    for at, name in enumerate(names):
        lowered = (*levels[:at], levels[at] - 1, *levels[at + 1 :])
        broken = tuple(each for each in valid if levels[at] and lowered not in valid[each])
        assert allocation.forced_by.get(name, ()) == broken, story
    if not (name := next(iter(allocation.forced_by), None)):
        return "all QM"
    for own in analysis.products:
        if mode := own.architecture.failure_modes.get(name):
            mode.asil = Asil(allocation.levels[name] - 1)
    result = asilkit.check(document, optimum=False)
    failing = tuple(name for name, each in result.variants.items() if each.violations)
    assert failing == allocation.forced_by[name], story
    assert not result.ok
    return "dearer" if allocation.cost > allocation.variants["Full"].cost_alone else "as the whole"


def test_the_optimum_is_that_of_brute_force(tmp_path):
    outcomes = Counter(against_brute_force(seed, tmp_path) for seed in (*range(30), 170))
    assert min(outcomes["dearer"], outcomes["as the whole"]) >= 5


def test_the_tree_alone_gives_the_same_optimum(tmp_path, without_cut_sets):
    for seed in range(30, 42):
        against_brute_force(seed, tmp_path)


@pytest.mark.sweep
@pytest.mark.parametrize("start", [100, 250])
def test_the_optimum_is_that_of_brute_force_on_many_lines(start, tmp_path):
    outcomes = Counter(against_brute_force(seed, tmp_path) for seed in range(start, start + 150))
    assert outcomes["dearer"] >= 25


@pytest.mark.parametrize("seed", range(16))
def test_a_variant_written_as_a_model_has_the_same_cut_sets(seed, tmp_path):
    line, to = ProductLine.draw(seed), ["yaml", "xmi", "open-psa", "hiphops"][seed % 4 - 1]
    for name, variant in asilkit.from_dict(line.model()).variants.items():
        try:
            asilkit.save(variant, tmp_path / name, to=to)
        except asilkit.OutputError:
            assert to == "hiphops"
            assert seed % 5 == 0  # It has negation.
            continue
        hazards = asilkit.analyse(asilkit.load(tmp_path / name)).hazards
        found = {each.name: set(map(frozenset, each.cut_sets())) for each in hazards}
        expected = line.cut_sets(name)
        if to == "hiphops":  # The format has no conditions.
            expected = {key: {each - {"Moving"} for each in own} for key, own in expected.items()}
        assert found == expected


def channels(cause, **variants):
    parts = {
        name: {"failure-modes": {"F": "10 FIT"}, "outputs": {"Omission-out": "F"}}
        for name in "abcs"
    }
    parts["b"]["outputs"]["Omission-out"] = "F OR Omission-power"
    for name in "abc":
        cause = cause.replace(f"<{name}>", f"Omission-{name}.out")
    return {
        "mission-time": "1000 h",
        "components": parts,
        "connections": ["s.out -> b.power"],
        "hazards": {"H": {"asil": "D", "cause": cause}},
        "variants": {"Premium": {}} | variants,
    }


@pytest.mark.parametrize(
    ("cause", "cut_sets"),
    [
        ("<a> AND <b>", [("a.F",)]),
        ("<a> OR b.F", [("a.F",)]),
        ("ATLEAST(2, <a>, <b>, <c>)", [("a.F",), ("c.F",)]),
        ("(<a> OR b.F) AND (<c> OR b.F)", [("a.F", "c.F")]),
        ("<a> AND NOT <b>", [("a.F",)]),
        ("<a> OR <b>", [("a.F",), ("s.F",)]),
    ],
)
def test_an_absent_part_protects_nothing_and_causes_nothing(cause, cut_sets):
    document = asilkit.from_dict(channels(cause, Base={"without": ["b"]}))
    assert asilkit.analyse(document.variants["Base"]).hazards[0].cut_sets() == cut_sets


def test_the_only_channel_that_is_left_gets_the_hazards_level():
    allocation = asilkit.allocate(
        asilkit.from_dict(channels("<a> AND <b>", Base={"without": ["b"]}))
    )
    assert (allocation.levels["a.F"], allocation.levels["b.F"], allocation.cost) == (
        Asil.D,
        Asil.QM,
        50,
    )
    assert allocation.resting_on_absence == ["a.F"]
    assert allocation.variants["Base"].analysis.hazards[0].probability == pytest.approx(
        1e-5, rel=1e-4
    )


def test_a_level_that_an_absent_part_only_passed_on_does_not_rest_on_it():
    model = channels("<a> AND (<c> OR <b>) OR s.F", Base={"without": ["b"]})
    assert asilkit.allocate(asilkit.from_dict(model)).resting_on_absence == ["a.F"]


def test_parts_that_share_a_host_in_one_model_are_still_independent_in_another(write):
    """`a` and `b` are dependent in the first, and `b` and `c` in the second, but `a` and `c` never."""
    paths = []
    for name, guests in {"first": "ab", "second": "bc"}.items():
        parts = {each: {"failure-modes": {"F": "1 FIT"}} for each in "abc"} | {
            "mcu": {"kind": "hardware"}
        }
        parts |= {each: parts[each] | {"runs-on": "mcu"} for each in guests}
        hazards = {"H": {"asil": "D", "cause": "a.F AND c.F"}}
        paths.append(
            write(
                json.dumps({"asilkit": 1, "components": parts, "hazards": hazards}), f"{name}.yaml"
            )
        )
    write('[allocation]\ndependent-by = ["same-hardware"]', "asilkit.toml")
    allocation = asilkit.allocate(asilkit.load(*paths, as_variants=True))
    assert allocation.levels == {"a.F": Asil.B, "b.F": Asil.QM, "c.F": Asil.B}
    assert allocation.cost == 40


def test_the_two_real_brake_systems_cost_830_together(samples, real_brake_system):
    front = samples / "hiphops/hbs/front/model_v15Big_two_Whells_.xml"
    allocation = asilkit.allocate(asilkit.load(real_brake_system, front, as_variants=True))
    assert (allocation.cost, allocation.proven_optimal) == (830, True)
    assert [each.cost_alone for each in allocation.variants.values()] == [830, 740]


def reliances(model, without):
    """What the variant without this part is said to rely on. The whole model must raise no such gap."""

    def subjects(variant):
        notices = asilkit.analyse(variant).notices
        found = (each for each in notices if each.code == "relies-on-absent-part")
        return [str(subject) for each in found for subject in each.subjects]

    variants = {"Full": {}, "Base": {"without": [without]}}
    line = asilkit.from_dict(model | {"variants": variants}).variants
    assert not subjects(line["Full"])
    return subjects(line["Base"])


def guarded(outputs, cause="Value-guard.out", **further):
    sensor = {"failure-modes": {"F": None}, "outputs": {"Value-out": "F"}}
    guard = {"failure-modes": {"F": None, "Blind": None}, "outputs": outputs} | further
    hazards = {"H": {"asil": "D", "cause": cause}}
    if "Omission-out" in outputs:
        hazards["Loss"] = {"asil": "A", "cause": "Omission-guard.out"}
    return {
        "components": {"s": sensor, "t": sensor, "u": sensor, "guard": guard},
        "connections": ["s.out -> guard.a", "t.out -> guard.b"],
        "hazards": hazards,
    }


@pytest.mark.parametrize(
    ("model", "held_back"),
    [
        (guarded({"Value-out": "F OR Value-a AND Value-b"}), "ab"),
        (guarded({"Value-out": "ATLEAST(2, Value-a, Value-b, Value-a AND Value-b)"}), "ab"),
        (guarded({"Value-out": "F OR Value-a"}, ignores={"b": "Is clamped"}), "b"),
        (guarded({"Value-out": "F OR Value-a", "Omission-out": "Value-b"}), "b"),
        (guarded({"Value-out": "F OR Value-a OR Value-b"}), ""),
        (guarded({"Value-out": "F OR (Value-a OR Value-b) AND Blind"}), ""),
        (guarded({"Late-out": "Value-a OR Value-b"}, "Late-guard.out"), ""),
        (guarded({"Value-out": "Value-a AND Value-b"}, "Value-guard.out AND u.F"), ""),
    ],
)
def test_a_failure_that_an_absent_part_still_holds_back_is_a_gap(model, held_back):
    assert reliances(model, "guard") == [f"guard (Value-guard.{each})" for each in held_back]


def test_an_absent_part_of_an_overlay_is_not_left_to_vote(write):
    folder = EXAMPLES / "power-steering"
    write((folder / "power-steering.uml").read_text(), "power-steering.uml")
    text = (folder / "power-steering.safety.yaml").read_text()
    text += "variants: {Full: {}, NoAssist: {without: [assist]}, OneSensor: {without: [hall]}}\n"
    results = asilkit.analyse(asilkit.load(write(text, "line.yaml"))).variants
    doubted = [name for name, each in results.items() if "is absent, and" in str(each.warnings)]
    assert doubted == ["NoAssist"]


def test_a_coverage_that_outlives_the_faults_partner_is_a_gap():
    model = channels("a.F AND b.F")
    model["components"]["a"]["failure-modes"]["F"] = {"rate": "10 FIT", "coverage": "99%"}
    assert reliances(model, "b") == ["a.F"]
    assert not reliances(model | {"mechanisms": {"M": {"by": "c", "covers": {"a.F": "99%"}}}}, "b")


def test_a_mechanism_that_acts_through_an_absent_part_is_a_gap():
    model = channels("a.F") | {"mechanisms": {"M": {"by": "s", "covers": {"a.F": "99%"}}}}
    assert reliances(model, "b") == ["M (b)"]
    assert not reliances(model, "c")


def test_a_hazard_that_only_a_variant_rates_above_qm_is_questioned_there():
    model = {
        "components": {
            "mcu": {"failure-modes": {"Halt": "1 FIT"}},
            "app": {"runs-on": "mcu", "failure-modes": {"Bug": "1 FIT"}},
        },
        "hazards": {
            "H": {"asil": "QM", "cause": "app.Bug"},
            "K": {"asil": "A", "cause": "mcu.Halt"},
        },
        "variants": {"Base": {}, "Towing": {"hazards": {"H": {"asil": "D"}}}},
        "mission-time": "1000 h",
    }
    variants = asilkit.analyse(asilkit.from_dict(model)).variants
    gaps = {name: [gap.code for gap in each.gaps] for name, each in variants.items()}
    assert gaps == {"Base": [], "Towing": ["host-not-followed"]}
