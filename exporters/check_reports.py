"""The result of a check in the two forms that build pipelines show: JUnit XML and SARIF."""

import json
from collections import defaultdict
from importlib import metadata
from pathlib import Path
from typing import Any
from urllib.parse import quote

from ..allocation.asil.check import CheckResult
from ..allocation.asil.findings import Finding, Rule
from ..metamodel.diagnostics import Location, Notice, counted
from .xml_tags import Tag

_DESCRIPTIONS = {
    Rule.CUT_SET: "The levels in each minimal cut set add up to the hazard's ASIL.",
    Rule.CONSTRAINT: "The levels meet the engineer's constraints.",
    Rule.MISSING_LEVEL: "Every failure mode in a cut set has a level.",
    Rule.OPTIMAL_COST: "No valid allocation is cheaper.",
    Rule.SINGLE_POINT: "No single failure mode causes the hazard.",
    Rule.PROBABILITY: "The hazard's probability is known, and within its bound.",
    "warning": "Something was ignored, assumed, cut short or not proven.",
}


def junit(result: CheckResult, *, strict: bool = False) -> bytes:
    """One test case for each hazard and constraint that was checked."""
    findings: dict[tuple[Rule, str], list[Finding]] = defaultdict(list)
    for finding in result.findings:
        findings[finding.rule, finding.subject].append(finding)
    outcomes = {
        (str(rule), subject): [
            Notice(each.message, each.location) for each in findings[rule, subject]
        ]
        for rule, subject in result.checked
    }
    if strict:
        outcomes["warning", "there are no warnings"] = result.warnings
    cases = [
        Tag("testcase", _failure(rule, problems), {"classname": f"asilkit.{rule}", "name": subject})
        for (rule, subject), problems in outcomes.items()
    ]
    totals = {
        "tests": str(len(cases)),
        "failures": str(sum(map(bool, outcomes.values()))),
        "errors": "0",
    }
    warnings = Tag("system-err", "\n".join(map(str, result.warnings))) if result.warnings else None
    suite = Tag(
        "testsuite", [*cases, warnings], {"name": result.analysis.architecture.model.name} | totals
    )
    return Tag("testsuites", [suite], {"name": "asilkit check"} | totals).as_file()


def sarif(result: CheckResult) -> bytes:
    """SARIF 2.1.0, with paths relative to the working directory where they are below it."""
    model = result.analysis.architecture.model.location
    entries = [(str(each.rule), "error", each.message, each.location) for each in result.findings]
    entries += [("warning", "warning", each.message, each.location) for each in result.warnings]
    rules = [
        {"id": str(rule), "shortDescription": {"text": text}}
        for rule, text in _DESCRIPTIONS.items()
    ]
    run = {
        "tool": {
            "driver": {"name": "asilkit", "version": metadata.version("asilkit"), "rules": rules}
        },
        "results": [
            {
                "ruleId": rule,
                "level": level,
                "message": {"text": message},
                "locations": _places(location or model),
            }
            for rule, level, message, location in entries
        ],
    }
    log = {
        "$schema": "https://json.schemastore.org/sarif-2.1.0.json",
        "version": "2.1.0",
        "runs": [run],
    }
    return (json.dumps(log, indent=2) + "\n").encode()


def _failure(rule: str, problems: list[Notice]) -> list[Tag]:
    if not problems:
        return []
    summary = problems[0].message
    if len(problems) > 1:
        summary = f"{counted(len(problems), 'finding')}; the first: {summary}"
    return [Tag("failure", "\n".join(map(str, problems)), {"type": rule, "message": summary})]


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
