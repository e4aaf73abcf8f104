"""Interference claims, the gaps, the worksheet and its evidence."""

import itertools
import json
import random
from collections import Counter

import pytest

import asilkit
from asilkit.allocation.asil.argument.evidence import Evidence
from asilkit.allocation.asil.argument.worksheet import ClaimSheet
from tests.support import hiphops
from tests.support.channels import ON_ECU, channels, codes, give_types
from tests.support.hiphops import one_component
from tests.support.random_models import RandomModel

DEPENDENT = '[[allocation.dependent]]\nmatch = ["Left", "Right"]\n'
FREEDOM = "freedom-from-interference"


def evidence(*between, shows="independence", reference="DFA-12"):
    return f'[[evidence]]\nbetween = {json.dumps(between)}\nshows = "{shows}"\nreference = "{reference}"\n'


def test_declaring_a_dependence_leaves_a_claim_and_a_gap(cli, write):
    model = write(channels())
    write(DEPENDENT, "asilkit.toml")
    found = cli("allocate", model, "--claims", "--fix", "Left=QM", "--json").json
    assert (found["independence_claims"], found["cost"]) == ([], 50)
    assert found["interference_claims"] == [["Left.f", "Right.f"]]
    assert [(each["code"], each["kind"]) for each in found["notices"]] == [
        ("below-dependent-group", "gap")
    ]
    assert "Must not disturb" in cli("allocate", model, "--claims").out


def test_a_level_beside_a_higher_one_is_a_claim_until_the_advised_rule_is_set(load):
    text = channels(extra=ON_ECU)
    assert codes(asilkit.allocate(load(text))) == ["decomposed-on-one-host"]
    mixed = asilkit.allocate(load(text), fix={"Left": "A"})
    assert (codes(mixed), mixed.interference_claims()) == (
        ["decomposed-on-one-host", "beside-higher-level"],
        [("Left.f", "Right.f")],
    )
    assert mixed.worksheet.shared_by(mixed.worksheet.pairs[0]).hardware == ("Ecu",)
    ruled = asilkit.allocate(load(text, '[allocation]\ninterfering-by = ["same-hardware"]'))
    assert (codes(ruled), ruled.worksheet.pairs) == ([], [])


@pytest.mark.parametrize(
    ("text", "code"),
    [
        (one_component("a AND b", ["a", "b"]), "decomposed-within-component"),
        (channels(), "decomposed-between-copies"),
    ],
)
def test_the_rule_that_a_gap_advises_removes_every_doubt(load, text, code):
    types = {"Left": "Channel", "Right": "Channel"}
    (gap,) = asilkit.allocate(give_types(load(text), types)).warnings
    assert (gap.code, gap.kind) == (code, "gap")
    advice = gap.message.partition("set ")[2].partition(")")[0]
    ruled = asilkit.allocate(give_types(load(text, f"[allocation]\n{advice}"), types))
    assert (ruled.warnings, ruled.worksheet.pairs, ruled.cost) == ([], [], 100)


def test_types_are_kept_through_xmi(load, tmp_path):
    document = give_types(load(channels()), {"Left": "Channel", "Right": "Channel"})
    allocation = asilkit.allocate(asilkit.load(asilkit.save(document, tmp_path / "kept.xmi").path))
    assert codes(allocation) == ["decomposed-between-copies"]
    assert allocation.worksheet.shared_by(allocation.worksheet.pairs[0]).designs == ("Channel",)


@pytest.mark.parametrize("seed", range(60))
def test_the_worksheet_has_the_claims_that_the_cut_sets_and_groups_give(load, seed):
    rng, drawn = random.Random(seed), RandomModel.draw(seed)
    names = sorted(drawn.events)
    group, shown = rng.sample(names, 3), [each.split(".")[0] for each in rng.sample(names, 2)]
    shows = rng.choice(["independence", FREEDOM])
    settings = f"[[allocation.dependent]]\nmatch = {json.dumps(group)}\n"
    document = load(drawn.text(), settings + evidence(*shown, shows=shows))
    allocation = asilkit.allocate(document)
    level = allocation.levels
    claims = {
        ("independence", *pair)
        for _, required, cut_set in drawn.requirements()
        for pair in itertools.combinations(sorted(cut_set), 2)
        if min(map(level.get, pair)) < required and max(map(level.get, pair)) > 0
        if not set(pair) <= set(group)
    }
    disturbing = [
        (a, b) for a, b in itertools.permutations(sorted(group), 2) if level[a] < level[b]
    ]
    assert allocation.interference_claims() == disturbing
    claims |= {(FREEDOM, *pair) for pair in disturbing}
    expected = Counter((kind, *sorted(each[:2] for each in pair)) for kind, *pair in claims)
    still_open = {
        key: count
        for key, count in expected.items()
        if list(key[1:]) != sorted(shown) or shows not in ("independence", key[0])
    }
    for field, counts in (("claims", expected), ("open_claims", still_open)):
        assert counts == {
            (kind, pair.first, pair.second): count
            for pair in allocation.worksheet.pairs
            for kind, count in getattr(pair, field).items()
        }
    findings = asilkit.check(document, require_evidence=True).findings
    assert len(findings) == len({key[1:] for key in still_open})


def test_the_brake_systems_claims_are_gathered_by_whole_wheel_units(example):
    allocation = asilkit.allocate(asilkit.load(example("brake-system")))
    pairs = {(each.first, each.second): each for each in allocation.worksheet.pairs}
    counted = sum(each.claims["independence"] for each in pairs.values())
    assert counted == len(allocation.independence_claims()) > 5 * len(pairs)
    wheels = pairs["FrontLeft", "FrontRight"]
    assert str(allocation.worksheet.shared_by(wheels)) == (
        "inputs and supplies: AuxiliaryBattery, Bus1, Bus2, PowertrainBattery"
    )
    assert "NoBrakingFront" in wheels.hazards & {
        each.gate for each in allocation.points_needing(wheels)
    }
    assert len(allocation.points_needing(pairs["Bus1", "Bus2"])) >= 1


@pytest.mark.parametrize(
    ("rules", "shows", "code"),
    [
        ("", None, 1),
        ("", FREEDOM, 1),
        ("", "independence", 0),
        (DEPENDENT, None, 1),
        (DEPENDENT, FREEDOM, 0),
        (DEPENDENT, "independence", 0),
    ],
)
def test_a_check_can_require_evidence_whatever_the_levels_become(cli, write, rules, shows, code):
    model = write(channels())
    write(rules + (evidence("Right", "L*", shows=shows) if shows else "# None"), "asilkit.toml")
    for options in ([], ["--fix", "Left=D", "--fix", "Right=A"]):
        assert cli("allocate", model, "--write", *options).code == 0
        assert cli("check", model).code == 0
        outcome = cli("check", model, "--require-evidence")
        assert outcome.code == code
        assert ("there is no evidence of" in outcome.out) == bool(code)


def test_the_settings_can_require_evidence(load):
    document = load(channels(), "[check]\nrequire-evidence = true")
    asilkit.allocate(document)
    (finding,) = asilkit.check(document).findings
    assert finding.message == "there is no evidence of independence between Left and Right"
    assert document.model.asil_allocation.rules == "check.require-evidence"


def test_evidence_for_some_failure_modes_leaves_their_pair_open(load):
    document = load(channels(first=["f", "g"]), evidence("Left.f", "Right"))
    (pair,) = asilkit.allocate(document).worksheet.pairs
    assert pair.evidence == "open; in part DFA-12"


def test_evidence_closes_the_gap_of_its_claims_and_changes_no_level(load):
    allocation = asilkit.allocate(load(one_component("a AND b", ["a", "b"]), evidence("C", "C")))
    assert (allocation.cost, allocation.warnings) == (40, [])
    assert [each.accepted for each in allocation.accepted] == ["Evidence: DFA-12"]


def test_claims_that_cannot_be_known_fail_the_check(load):
    document = load(one_component("a OR b AND c", list("abc")))
    asilkit.allocate(document)
    result = asilkit.check(document, require_evidence=True, limits=asilkit.Limits(max_order=1))
    assert "the claims of H are unknown" in result.findings[-1].message


@pytest.mark.parametrize("seed", range(20))
def test_without_cut_sets_no_claim_is_missed(load, without_cut_sets, seed):
    document = load(RandomModel.draw(seed).text())
    asilkit.allocate(document)
    results = (
        asilkit.check(document, require_evidence=True, analysis=each)
        for each in (asilkit.analyse(document), None)
    )
    with_cut_sets, without = ({each.message for each in own.findings} for own in results)
    assert with_cut_sets <= without


def test_a_worksheet_that_is_cut_short_keeps_the_open_pairs(example, write):
    write(evidence("AuxiliaryBattery", "*"), "asilkit.toml")
    found = asilkit.allocate(asilkit.load(example("brake-system")))
    architecture = found.analysis.architecture
    levels = list(found.levels.values())
    known = Evidence(found.evidence, found.analysis, found.problem, levels)
    sheet = ClaimSheet(found.problem, levels, architecture, known, most=2)
    assert (sheet.complete, len(sheet.open)) == (False, 2)


@pytest.mark.parametrize(
    ("entry", "cause"),
    [
        (evidence("Left"), "at least two names"),
        (evidence("Left", "Rihgt"), "matches 'Rihgt'"),
        (evidence("Left", "Right", reference=" "), "names the analysis"),
        (evidence("Left", "Right", shows="diversity"), "'independence' or"),
    ],
)
def test_bad_evidence_is_an_error_with_its_place(load, entry, cause):
    with pytest.raises(asilkit.InputError, match=rf"asilkit.toml:\d.*{cause}"):
        asilkit.allocate(load(channels(), entry))


@pytest.mark.parametrize("line", [("Supply.Out", "A.In"), ("A.In", "Supply.Out")])
def test_a_line_with_swapped_ends_couples_what_the_right_one_does(load, line):
    twins = [
        hiphops.component(name, inputs=["In"], events=["f"], outputs={"O-Out": "f OR O-In"})
        for name in "AB"
    ]
    supply = hiphops.component("Supply", events=["f"], outputs={"O-Out": "f"})
    lines = [line, ("Supply.Out", "B.In")]
    text = hiphops.model([*twins, supply], {"H": (4, "O-A.Out AND O-B.Out")}, lines)
    sheet = asilkit.allocate(load(text)).worksheet
    (pair,) = sheet.pairs
    assert str(sheet.shared_by(pair)) == "inputs and supplies: Supply"
