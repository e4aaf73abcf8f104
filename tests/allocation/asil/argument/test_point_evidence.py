"""The worksheet by decomposition point, and the evidence that closes a point."""

import itertools
import json
import random
from dataclasses import replace

import pytest

import asilkit
from asilkit.allocation.asil.argument.coverage import EvidenceSides
from asilkit.allocation.asil.argument.evidence import Evidence
from asilkit.documents.settings.evidence import EvidenceEntry
from tests.support.random_models import RandomModel


def point(*branches, shows="independence", more=""):
    return f'[[evidence]]\npoint = {json.dumps(branches)}\nshows = "{shows}"\nreference = "DFA"\n{more}'


def model(*causes, parts="abcx", **components):
    return json.dumps(
        {
            "asilkit": 1,
            "hazards": {f"H{at}": {"asil": "D", "cause": each} for at, each in enumerate(causes)},
            "components": {name: {"failure-modes": {"F": None}} for name in parts} | components,
        },
        indent=1,
    )


@pytest.fixture
def allocated(write):
    def run(text, settings="# None", **options):
        write(settings, "asilkit.toml")
        return asilkit.allocate(asilkit.load(write(text, "model.yaml")), **options)

    return run


def still_open(allocation):
    return [each.first + each.second for each in allocation.worksheet.open]


def test_one_entry_closes_every_pair_of_its_point(allocated):
    text = model("(b.F OR a.F) AND (c.F OR x.F)")
    assert still_open(allocated(text)) == ["ac", "ax", "bc", "bx"]
    assert still_open(allocated(text, point("c.F OR x.F", "a.F OR b.F"))) == []


def test_a_pair_that_another_point_rests_on_stays_open_for_that_one(allocated):
    text = model("(a.F OR b.F) AND c.F", "(a.F OR x.F) AND c.F")
    first, second = point("a.F OR b.F", "c.F"), point("a.F OR x.F", "c.F")
    allocation = allocated(text, first)
    assert still_open(allocation) == ["ac", "cx"]
    tasks = allocation.worksheet_by_point.tasks()
    assert {each.branches[0]: each.evidence for each in tasks} == {
        "a.F OR b.F": "DFA",
        "a.F OR x.F": "open",
    }
    assert still_open(allocated(text, first + second)) == []


def test_a_point_closes_no_claim_within_one_of_its_branches(allocated):
    text = model("x.F AND (a.F AND b.F OR c.F)")
    evidence = point("x.F", "(a.F AND b.F) OR c.F")
    assert still_open(allocated(text, evidence, fix={"x": "B", "a": "A"})) == ["ab"]


def test_a_point_closes_no_claim_that_a_gate_hidden_by_negation_needs(allocated):
    text = model("(a.F OR c.F) AND b.F OR NOT (NOT a.F OR NOT b.F)")
    assert "ab" in still_open(allocated(text, point("a.F OR c.F", "b.F")))


def test_a_point_closes_no_claim_of_freedom_from_interference(allocated):
    rule = '[[allocation.dependent]]\nmatch = ["a", "b"]\n'
    allocation = allocated(model("a.F AND b.F"), rule + point("a.F", "b.F"))
    (pair,) = allocation.worksheet_by_point.other_pairs
    assert (pair.needs, pair.evidence) == ("freedom-from-interference", "open")


@pytest.mark.parametrize("fix", [{}, {"a": "D"}, {"a": "A", "b": "A"}, dict.fromkeys("abc", "D")])
def test_the_evidence_outlasts_other_levels_and_unrelated_edits(allocated, fix):
    """The edit adds a point to the same expression, and turns the operands round."""
    edited = model("x.F AND y.F OR c.F AND (b.F OR a.F)", parts="abcxy")
    evidence = point("a.F OR b.F", "c.F")
    assert still_open(allocated(model("(a.F OR b.F) AND c.F"), evidence, fix=fix)) == []
    assert still_open(allocated(edited, evidence, fix=fix)) == ["xy"]


@pytest.mark.parametrize("name", ["a.First", "a.Second", "a.F OR a.G"])
def test_evidence_can_use_any_name_of_a_branch(allocated, name):
    gates = dict.fromkeys(("First", "Second"), "F OR G")
    a = {"failure-modes": {"F": None, "G": None}, "gates": gates}
    text = model("a.First AND b.F", "a.Second AND c.F", a=a)
    assert still_open(allocated(text, point(name, "b.F"))) == ["ac"]


def test_a_long_expression_has_a_short_name_that_tells_it_from_others(allocated):
    parts = [f"Part{number:03}" for number in range(40)]
    causes = [" OR ".join(f"{each}.F" for each in parts[:end]) for end in (39, 40)]
    text = model(*(f"({each}) AND a.F" for each in causes), parts=[*parts, "a"])
    tasks = allocated(text).worksheet_by_point.tasks()
    assert len({each.branches[0] for each in tasks}) == 2
    assert len(tasks[0].branches[0]) < 120
    tasks = allocated(text, point(*tasks[0].branches)).worksheet_by_point.tasks()
    assert [each.is_open for each in tasks] == [False, True]


@pytest.mark.parametrize(
    ("entry", "cause"),
    [
        (point("a.F"), "at least two branches"),
        (point("a.F", "b.F", shows="freedom-from-interference"), 'shows = "independence"'),
        (point("a.F", "b.F", more='between = ["a", "b"]'), "no `between`"),
        (point("a.F", "b.G"), "no fault tree has the branch 'b.G'"),
        (point("a.F", "b.F"), "no AND or vote has exactly"),
        (point("a.F", "a.F", "a.F"), "no AND or vote has exactly"),
        (point("x.F", "a.F AND b.F AND c.F"), "no AND or vote has exactly"),
    ],
)
def test_evidence_for_no_point_is_an_error_with_its_place(allocated, entry, cause):
    with pytest.raises(asilkit.InputError, match=rf"asilkit.toml:1.*{cause}"):
        allocated(model("a.F AND b.F AND c.F OR x.F"), entry)


@pytest.mark.parametrize("seed", range(40))
def test_closed_claims_cross_a_point_with_evidence_and_no_point_without(load, seed):
    drawn = RandomModel.draw(seed, negation=seed % 4 == 0)
    found = asilkit.allocate(load(drawn.text()))
    names, graph, level = found.problem.names, found.analysis.trees.graph, found.levels
    tasks = found.worksheet_by_point.tasks()
    entries = tuple(
        EvidenceEntry(point=tuple(each.branches), shows="independence", reference="DFA")
        for each in random.Random(seed).sample(tasks, max(len(tasks) - seed % 2, 0))
    )
    evidence = Evidence(entries, found.analysis, found.problem, list(level.values()))

    def needs(task, claim):
        first, second = names.index(claim.first), names.index(claim.second)
        return set(claim.hazards) & set(task.point.hazards) and any(
            first in graph.events_below([one.node]) and second in graph.events_below([other.node])
            for one, other in itertools.permutations(task.point.branches, 2)
            if one.required.level or other.required.level
        )

    shown = {each.subject for each in entries}
    covered = [EvidenceSides(found.analysis).of(each) for each in entries]
    for claim in found.independence_claims():
        pair = names.index(claim.first), names.index(claim.second)
        closed = evidence.closing([pair], "independence")
        assert closed == evidence.closing([pair[::-1]], "independence")
        if closed:
            needing = {tuple(sorted(each.branches)) for each in tasks if needs(each, claim)}
            assert needing
            assert needing <= shown
            sides = (both for each in covered for both in itertools.permutations(each, 2))
            assert any(pair[0] in one and pair[1] in other for one, other in sides)
    if not seed % 2:
        closed = replace(found, evidence=entries)
        assert list(map(str, closed.worksheet.open)) == list(
            map(str, closed.worksheet_by_point.other_pairs)
        )


def test_the_steer_by_wire_example_is_closed_by_under_a_hundred_lines(cli, example):
    path = example("steer-by-wire", "steer-by-wire.yaml")
    rules_and_evidence = path.with_name("asilkit.toml").read_text().partition("[[accept]]")[0]
    assert len(rules_and_evidence.splitlines()) < 100
    outcome = cli("check", path, "--strict", "--require-evidence", "--worksheet", columns=100)
    assert outcome.code == 0
    assert (
        max(map(len, outcome.out.partition("Settings:")[0].partition("\n\n")[2].splitlines()))
        <= 100
    )
    assert "CutOffStuck\n    develop to B(D) (share here: QM(D))" in outcome.out

    found = cli("check", path, "--worksheet", "--decompositions", "--json").json
    points = {each["branches"][0]["name"]: each for each in found["worksheet_points"]}
    monitor, channels = points["Value-chA.control.pwm"], points["Omission-chA.winding.torque"]
    assert monitor["coupling"]["resource"] == ["chA.mcu", "chA.os"]
    assert monitor["coupling"]["interface"] == ["within chA"]
    assert "chA.control feeds chA.monitor" in monitor["coupling"]["communication"]
    assert channels["coupling"]["type"] == ["AngleSensor", "Can"]
    assert channels["coupling"]["environment"] == ["esc.WrongSpeed"]
    assert "hwVoter" in channels["coupling"]["input"]
    assert ["chA", "chB"] in channels["pairs"]
    branches = [each for own in found["decompositions"] for each in own["branches"]]
    clamp = next(each for each in branches if each["name"] == "hwSupply.ClampOpen")
    assert (clamp["level"], clamp["lowest_allocated"]) == ("QM", "B")


def test_a_common_cause_group_across_branches_is_a_coupling_factor(allocated):
    rated = {name: {"failure-modes": {"F": {"probability": 0.1}}} for name in "ab"}
    group = '[[common-cause]]\nname = "Heat"\nmembers = ["a.F", "b.F"]\nfactors = [0.1]'
    (task,) = allocated(model("a.F AND b.F", **rated), group).worksheet_by_point.tasks()
    assert "common cause group Heat" in task.coupling["systematic coupling"]
