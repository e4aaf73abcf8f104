"""The verdicts at the top of a report: what a reader must know before anything else."""

import enum
from collections.abc import Iterator
from dataclasses import dataclass

from ...allocation.asil.check_result import CheckResult, failure_under_strict
from ...allocation.asil.findings import Rule
from ...allocation.asil.results import Allocation
from ...allocation.asil.verification.conflict import Conflict
from ...allocation.report import Report
from ...allocation.versions.front.results import Selection
from ...metamodel.diagnostics import abridged, counted
from ..product_line import ON_ABSENCE, variant_verdict
from . import provenance
from .text import number

_MOST_POINTS = 10


class Tone(enum.StrEnum):
    BAD = "bad"
    CAUTION = "caution"
    GOOD = "good"
    NOTE = "note"


@dataclass(frozen=True)
class Verdict:
    tone: Tone
    headline: str
    detail: str
    points: tuple[str, ...] = ()


def verdicts(report: Report) -> list[Verdict]:
    """A report's verdicts, the gravest first. There is at least one."""
    return sorted(_verdicts(report), key=lambda each: list(Tone).index(each.tone))


def cost_verdict(report: Report) -> str:
    """A text on whether the levels are the cheapest. It has no banner, as it is not about safety."""
    if (result := report.rated) is None:
        return ""
    cost = f"The levels cost {number(result.cost)}"
    if not (report.levels_hold and report.complete) or report.blocking:
        return f"{cost}, but cannot be relied on."
    if report.line is not None:
        alone = (
            ""
            if result.cost_alone is None
            else f" Alone, it would cost {number(result.cost_alone)}."
        )
        return f"{cost} in this variant, and are shared with the others.{alone}"
    if report.proven_optimal:
        return f"{report.with_doubts(f'{cost}, and are proven to be the cheapest')}."
    if isinstance(result, CheckResult) and result.excess_cost:
        return f"{cost}, which is {number(result.excess_cost)} more than the optimum of {number(result.optimum)}."
    words = f"{cost}, and are NOT PROVEN to be the cheapest."
    if isinstance(result, Allocation) and result.lower_bound is not None:
        words += f" No valid allocation costs less than {number(result.lower_bound)}."
    return words


def _verdicts(report: Report) -> Iterator[Verdict]:
    result = report.result
    if not report.complete:
        names = list(
            dict.fromkeys(each.name for each in report.analysis.hazards if not each.complete)
        )
        yield Verdict(
            Tone.BAD,
            "INCOMPLETE: longer cut sets were left out",
            f"The levels, costs and claims here cover only the cut sets that were found for {abridged(names)}.",
        )
    if result is not None and report.levels_hold:
        yield _valid(report, result)
    yield from _of_notices(report)
    yield from _of_variants(report)
    if names := report.analysis.without_cut_sets:
        yield Verdict(
            Tone.NOTE,
            f"The cut sets of {abridged(names)} were not computed",
            "Levels and single points of failure are exact, since they come from the fault tree itself. Counts and probabilities are unknown. Origins, claims and the FMEA's combinations cover all that the tree allows, which may be more than is needed.",
        )
    if assumed := report.analysis.assumed_logic:
        yield Verdict(
            Tone.NOTE,
            f"The logic of {counted(len(assumed), 'component')} is assumed",
            f"Whatever is not stated of them is taken to fail all their outputs. That makes no level too low, if the architecture has every path. They are {', '.join(assumed)}.",
        )
    if (hardware := report.hardware) is not None:
        tone = Tone.NOTE if hardware.ok else Tone.CAUTION
        detail = "They are about random faults, and do not depend on the allocation."
        yield Verdict(tone, f"Hardware metrics: {hardware.verdict}", detail)
    if report.designs and (selection := report.designs.selection):
        yield from _of_front(selection)
    if not report.analysis.hazards:
        yield Verdict(
            Tone.NOTE,
            "The model has no hazards",
            "This report has its versions, but no fault trees and no levels.",
        )
    elif result is None:
        names = list(
            dict.fromkeys(each.name for each in report.analysis.hazards if each.asil is None)
        )
        yield Verdict(
            Tone.CAUTION,
            f"No allocation: there is no ASIL for {counted(len(names), 'hazard')}",
            f"This report has fault trees and cut sets, but no levels. Give {abridged(names)} an ASIL in the model, or use --asil LEVEL.",
        )
    elif isinstance(result, CheckResult) and not report.levels_hold:
        yield from _failed(report, result)
    if report.conflict:
        yield _infeasible(report.conflict)
    elif isinstance(result, Allocation) and report.has_levels:
        yield Verdict(
            Tone.NOTE,
            "The levels were computed for this report",
            "The model holds no allocation. 'asilkit allocate --write' stores one.",
        )


def outcome(product: Report) -> str:
    """How one variant of a product line fares, in a few words."""
    if product.result is None:
        return "no levels"
    if isinstance(product.result, CheckResult) or not product.has_levels:
        return variant_verdict(product.result)
    return product.with_doubts("valid") if product.is_valid else "NOT VALID: see its report"


def _of_variants(report: Report) -> Iterator[Verdict]:
    """The verdicts on a product line as a whole, which its overview and each variant's report have."""
    line = report.line or report
    if not line.products:
        if report.document.names_in_line:
            detail = "The other variants of the product line were not examined, and may need higher levels."
            yield Verdict(Tone.CAUTION, "The levels hold for this variant only", detail)
        return
    points = tuple(f"{name}: {outcome(each)}" for name, each in line.products.items())
    if line.result is not None and not line.is_valid:
        # With no valid allocation, a variant that has one alone is not the one to blame.
        failing = [
            name
            for name, each in line.products.items()
            if (not each.is_valid if line.has_levels else each.conflict)
        ]
        where = f" in {abridged(failing)}" if failing else ", though no variant fails by itself"
        detail = "The variants share their levels, so those of none are settled."
        yield Verdict(Tone.BAD, f"THE PRODUCT LINE FAILS{where}", detail, points)
    elif report.line is not None:
        tone = Tone.CAUTION if line.gaps else Tone.NOTE
        headline = f"{report.variant} is one of {counted(len(points), 'variant')}"
        yield Verdict(tone, headline, "They share their levels.", points)
    resting = [] if line.rated is None else line.rated.resting_on_absence
    if names := [
        each for each in resting if report.rated is not None and each in report.rated.levels
    ]:
        detail = f"{ON_ABSENCE}: {abridged(names)}."
        yield Verdict(Tone.NOTE, "Some levels may be higher than needed", detail)


def _of_notices(report: Report) -> Iterator[Verdict]:
    if report.blocking:
        yield Verdict(
            Tone.BAD,
            f"{'CHECK FAILED: ' if isinstance(report.result, CheckResult) else 'BLOCKED: '}{counted(len(report.blocking), 'blocking notice')} open",
            "Part of the safety concept was not analysed, or not under its own rules. Levels may be too low.",
            tuple(each.message for each in report.blocking[:_MOST_POINTS]),
        )
    if report.strict and report.warnings and not report.blocking:
        yield Verdict(
            Tone.BAD,
            f"{'CHECK ' if isinstance(report.result, CheckResult) else ''}{failure_under_strict(report)}",
            f"Every notice must be fixed or accepted: {abridged(list(dict.fromkeys(each.code for each in report.warnings)))}.",
        )
    if report.gaps:
        yield Verdict(
            Tone.CAUTION,
            f"{counted(len(report.gaps), 'gap')} open",
            f"Each might hide a cause, until it is fixed or accepted: {abridged(list(dict.fromkeys(each.code for each in report.gaps)))}.",
        )


def _valid(report: Report, result: CheckResult | Allocation) -> Verdict:
    cut_sets = report.analysis.cut_set_count
    noun = "minimal cut set" if cut_sets == 1 else "minimal cut sets"
    scope = (
        counted(len(report.products), "variant")
        if report.products
        else counted(len(report.analysis.hazards), "hazard")
    )
    covered = f"{'all' if cut_sets is None else number(cut_sets)} {noun} of {scope}"
    if constraints := provenance.constraints(report):
        covered += f", and {counted(len(constraints), 'constraint')}"
    detail = f"Verified against {covered}."
    if result.variants:
        if lacking := [name for name, each in result.variants.items() if each.worksheet.open]:
            detail += f" It rests on claims that still lack evidence in {abridged(lacking)}."
    elif result.worksheet.pairs or not report.complete:
        detail += f" It rests on {result.worksheet}."
    subject = "The allocation"
    if isinstance(result, CheckResult):
        subject = "Check passed: the stored allocation" if report.ok else "The stored allocation"
    if not report.complete:
        return Verdict(Tone.CAUTION, f"{subject} holds for the cut sets that were found", detail)
    if report.blocking:
        return Verdict(Tone.CAUTION, f"{subject} holds only for what was analysed", detail)
    tone = Tone.GOOD if report.is_valid and not report.gaps else Tone.CAUTION
    return Verdict(tone, report.with_doubts(f"{subject} is valid"), detail)


def _failed(report: Report, result: CheckResult) -> Iterator[Verdict]:
    others = sum(each.rule not in (Rule.CUT_SET, Rule.MISSING_LEVEL) for each in result.findings)
    counts = {
        "violated cut set": result.violation_count or len(result.violations),
        "missing level": len(report.missing),
        "other finding" if result.violations or report.missing else "finding": others,
    }
    yield Verdict(
        Tone.BAD,
        f"CHECK FAILED: {'over ' if result.violation_count is None else ''}{', '.join(counted(count, noun) for noun, count in counts.items() if count)}",
        "The allocation stored in the model must not be relied on until the findings are settled.",
    )
    if report.missing:
        yield Verdict(
            Tone.BAD,
            f"No level is stored for {counted(len(report.missing), 'failure mode')}",
            f"The check counts each as QM: {abridged(sorted(report.missing))}.",
        )


def _of_front(selection: Selection) -> Iterator[Verdict]:
    if not selection.exact:
        yield Verdict(Tone.CAUTION, "The Pareto front is approximate", "Better designs may exist.")
    if selection.chosen is None:
        yield Verdict(Tone.CAUTION, "No design can be chosen", f"The reason: {selection.reason}.")


def _infeasible(conflict: Conflict) -> Verdict:
    cut_sets = (
        f"the cut set {{{abridged(each.cut_set, 20)}}} of {each.hazard} needs {each.required}, and can reach only {each.achieved}"
        for each in conflict.cut_sets
    )
    return Verdict(
        Tone.BAD,
        "INFEASIBLE: no allocation is valid",
        "These cannot all hold:",
        (*cut_sets, *dict.fromkeys(map(str, conflict.constraints))),
    )
