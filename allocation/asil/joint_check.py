"""Join the checks of a product line's variants into one result, which names those that fail."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import replace

from ...analysis.results import Analysis
from ...documents.document import Document
from ...documents.variants import holders, in_variants, joint_notices
from ...metamodel.codes import Stage
from ...metamodel.diagnostics import abridged
from ...metamodel.safety import Asil
from .baseline_check import joint_since
from .check_result import CheckResult
from .findings import Finding, Rule
from .problem.joint import JointProblem

_ONE_LEVEL = "a part has one level in all variants"


def joint_check(
    document: Document, analysis: Analysis, joint: JointProblem, results: Mapping[str, CheckResult]
) -> CheckResult:
    """The result for a product line. What several variants have in common is in it once."""
    problem, first = joint.problem, next(iter(results.values()))
    levels: dict[str, Asil] = {}
    for name, level in zip(problem.names, problem.previous, strict=True):
        levels[name] = max(level or Asil.QM, levels.get(name, Asil.QM))
    findings = [
        replace(each, message=in_variants(each.message, names, results), variants=names)
        for each, names in holders({name: own.findings for name, own in results.items()}).items()
    ]
    violations = holders({name: each.violations for name, each in results.items()})
    is_listed = all(each.violation_count == len(each.violations) for each in results.values())
    checked = dict.fromkeys(each for own in results.values() for each in own.checked)
    return CheckResult(
        levels=levels,
        cost_table=first.cost_table,
        per_component=first.per_component,
        notices=joint_notices(document, results, Stage.CHECK),
        analysis=analysis,
        problem=problem,
        joint=joint,
        variants=results,
        checked=[*checked, (Rule.CONSTRAINT, _ONE_LEVEL)],
        findings=[*findings, *_differing_levels(results)],
        violations=[replace(each, variants=names) for each, names in violations.items()],
        violation_count=len(violations) if is_listed else None,
        optimum=None,
        solver=None,
        strict=first.strict,
        since_approval=joint_since({name: each.since_approval for name, each in results.items()}),
    )


def _differing_levels(results: Mapping[str, CheckResult]) -> Iterator[Finding]:
    """A finding for each failure mode that two models, or two alternatives, store different levels for."""
    stored: dict[str, dict[Asil, list[str]]] = defaultdict(lambda: defaultdict(list))
    for variant, result in results.items():
        for name, level in zip(result.problem.names, result.problem.previous, strict=True):
            if level is not None:
                stored[name][level].append(variant)
    for name, by_level in stored.items():
        if len(by_level) > 1:
            levels = " and ".join(f"{each} in {abridged(own)}" for each, own in by_level.items())
            lowest = by_level[min(by_level)]
            mode = results[lowest[0]].analysis.architecture.failure_modes[name]
            message = f"{name} is developed once, but is {levels}"
            yield Finding(Rule.CONSTRAINT, _ONE_LEVEL, message, mode.location, tuple(lowest))
