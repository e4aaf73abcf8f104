"""The result of a check in the two forms that build pipelines show: JUnit XML and SARIF."""

import itertools
import json
from collections import defaultdict
from collections.abc import Iterator, Sequence
from importlib import metadata
from pathlib import Path
from typing import Any
from urllib.parse import quote

from ..allocation.asil.check import CheckResult
from ..allocation.asil.findings import Finding, Rule
from ..files.xml_tags import Tag
from ..metamodel.codes import NoticeKind
from ..metamodel.diagnostics import Location, counted
from ..metamodel.notices import Notice

_DESCRIPTIONS = {
    Rule.CUT_SET: "The levels in each minimal cut set add up to the hazard's ASIL.",
    Rule.CONSTRAINT: "The levels meet the engineer's constraints.",
    Rule.MISSING_LEVEL: "Every failure mode in a cut set has a level.",
    Rule.OPTIMAL_COST: "No valid allocation is cheaper.",
    Rule.SINGLE_POINT: "No single failure mode causes the hazard.",
    Rule.HARDWARE_METRIC: "The goal's SPFM, LFM and PMHF are known, and meet their targets.",
    Rule.PROBABILITY: "The hazard's probability is known, and within its bound.",
    Rule.MECHANISM_TIME: "Detection and reaction fit in the fault tolerant time interval of each goal.",
    Rule.EVIDENCE: "Every claim of independence or of freedom from interference has evidence.",
    Rule.STALE_EVIDENCE: "No pair of components has changed since its evidence was approved.",
    Rule.BASELINE: "Nothing is worse than in the approved baseline.",
}
_ALLOCATE = "Run `asilkit allocate --write`, and review the levels that change."
_REMEDIES = {
    Rule.CUT_SET: _ALLOCATE,
    Rule.CONSTRAINT: _ALLOCATE,
    Rule.MISSING_LEVEL: _ALLOCATE,
    Rule.OPTIMAL_COST: _ALLOCATE,
    Rule.SINGLE_POINT: "Add redundancy, or accept this one with a reason under [[accept]].",
    Rule.HARDWARE_METRIC: "Run `asilkit metrics` to see which faults weigh most, or lack data.",
    Rule.PROBABILITY: "Run `asilkit analyse` to see which cut sets weigh most, or lack data.",
    Rule.MECHANISM_TIME: "Make the mechanism quicker, or claim no coverage for it.",
    Rule.EVIDENCE: "Add an [[evidence]] entry to asilkit.toml.",
    Rule.STALE_EVIDENCE: "Repeat the analysis. Then change its reference, or name it in `asilkit approve --renew`.",
    Rule.BASELINE: "Undo the change, or review it and run `asilkit approve`.",
}
_READ_ON = "Run `asilkit check` for the details."
MOST_SARIF_RESULTS = 5000
"""The most results in a SARIF file. GitHub keeps no more, and rejects a file with over 25,000."""
_SARIF_LEVELS = {NoticeKind.BLOCKING: "error", NoticeKind.GAP: "warning", NoticeKind.REMARK: "note"}


def junit(result: CheckResult) -> bytes:
    """JUnit XML with a test case for each checked hazard and constraint, and for each notice."""
    findings: dict[tuple[Rule, str], list[Finding]] = defaultdict(list)
    for finding in result.findings:
        findings[finding.rule, finding.subject].append(finding)
    cases = [
        _case(rule, subject, _failure(rule, findings[rule, subject]))
        for rule, subject in result.checked
    ]
    cases += _cases_of_notices(result.notices, result.strict)
    if result.strict and not result.warnings:
        cases.append(_case("warning", "there are no warnings", None))
    outcomes = [each.name for case in cases for each in case.children]
    totals = {"tests": str(len(cases)), "failures": str(outcomes.count("failure")), "errors": "0"}
    warnings = Tag("system-err", "\n".join(map(str, result.warnings))) if result.warnings else None
    name = result.analysis.model.name
    own = {"name": name, **totals, "skipped": str(outcomes.count("skipped"))}
    suite = Tag("testsuite", [*cases, warnings], own)
    return Tag("testsuites", [suite], {"name": "asilkit check"} | totals).as_file()


def sarif(result: CheckResult) -> bytes:
    """SARIF 2.1.0, with paths relative to the working directory where they are below it."""
    model = result.analysis.model.location
    rules = [
        _rule(rule, text, _REMEDIES.get(rule, _READ_ON)) for rule, text in _DESCRIPTIONS.items()
    ]
    codes = dict.fromkeys(each.code for each in result.notices if each.code.value not in set(Rule))
    rules += (_rule(code, code.meaning, code.remedy) for code in codes)
    results = [_result(each.rule, "error", each, model) for each in in_turns(result.findings)]
    still_open = [each for each in result.notices if each.accepted is None]
    for notice in still_open:
        level = "error" if result.strict else _SARIF_LEVELS[notice.kind]
        results.append(_result(notice.code, level, notice, model))
    if len(results) > MOST_SARIF_RESULTS:
        results = _shortened(results, room_for_notices=len(still_open))
    driver = {"name": "asilkit", "version": metadata.version("asilkit"), "rules": rules}
    # GitHub ignores suppressions, and would open an alert for each of these if it were a result.
    accepted = [
        {"ruleId": each.code, "message": each.message, "justification": each.accepted}
        for each in result.notices
        if each.accepted is not None
    ]
    log = {
        "$schema": "https://json.schemastore.org/sarif-2.1.0.json",
        "version": "2.1.0",
        "runs": [
            {"tool": {"driver": driver}, "results": results, "properties": {"accepted": accepted}}
        ],
    }
    return (json.dumps(log, indent=2) + "\n").encode()


def _rule(name: str, description: str, remedy: str) -> dict[str, Any]:
    """A SARIF rule, with all three texts, since GitHub demands them."""
    return {
        "id": str(name),
        "shortDescription": {"text": description},
        "fullDescription": {"text": description},
        "help": {"text": remedy},
    }


def in_turns(findings: list[Finding]) -> list[Finding]:
    """The findings interleaved: the first of each hazard or constraint, then the second, and so on.

    A list that is cut short then still covers as many of them as it can.
    """
    turns: dict[tuple[Rule, str], Iterator[int]] = defaultdict(itertools.count)
    return sorted(findings, key=lambda each: next(turns[each.rule, each.subject]))


def _shortened(results: list[dict[str, Any]], room_for_notices: int) -> list[dict[str, Any]]:
    """The results cut to the limit, with one more that counts those left out.

    The notices are at the end of the list, and room is kept for them.
    """
    tail = min(room_for_notices, MOST_SARIF_RESULTS // 2)
    head = MOST_SARIF_RESULTS - tail - 1
    left_out = results[head : len(results) - tail]
    text = f"{len(left_out):,} more results like this are left out; --json has them all"
    return [
        *results[:head],
        left_out[0] | {"message": {"text": text}},
        *results[len(results) - tail :],
    ]


def _cases_of_notices(notices: list[Notice], strict: bool) -> Iterator[Tag]:
    for notice in notices:
        if notice.accepted is not None:
            outcome = Tag("skipped", attributes={"message": f"accepted: {notice.accepted}"})
            yield _case(notice.code, notice.message, outcome)
        else:
            fails = strict or notice.kind is NoticeKind.BLOCKING
            yield _case(
                notice.code, notice.message, _failure(notice.code, [notice] if fails else [])
            )


def _case(rule: str, subject: str, outcome: Tag | None) -> Tag:
    return Tag("testcase", [outcome], {"classname": f"asilkit.{rule}", "name": subject})


def _failure(rule: str, problems: Sequence[Finding | Notice]) -> Tag | None:
    if not problems:
        return None
    summary = problems[0].message
    if len(problems) > 1:
        summary = f"{counted(len(problems), 'finding')}; the first: {summary}"
    return Tag("failure", "\n".join(map(str, problems)), {"type": rule, "message": summary})


def _result(
    rule: str, level: str, problem: Finding | Notice, model: Location | None
) -> dict[str, Any]:
    return {
        "ruleId": rule,
        "level": level,
        # A single brace would start a placeholder.
        "message": {"text": problem.message.replace("{", "{{").replace("}", "}}")},
        "locations": _places(problem.location or model),
    }


def _places(location: Location | None) -> list[dict[str, Any]]:
    if location is None:
        return []
    path = Path(location.file).resolve()
    here = Path.cwd().resolve()
    uri = (
        quote(path.relative_to(here).as_posix(), errors="surrogateescape")
        if path.is_relative_to(here)
        else path.as_uri()
    )
    return [
        {
            "physicalLocation": {
                "artifactLocation": {"uri": uri},
                "region": {"startLine": location.line or 1},
            }
        }
    ]
