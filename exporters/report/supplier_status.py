"""How settled the whole item is, in fixed words that give away neither names nor numbers."""

from collections.abc import Iterator

from ...allocation.asil.results import Allocation
from ...allocation.report import Report
from .requirements import NOT_VALID
from .verdicts import Tone, Verdict, verdicts

_UNRELIABLE = "The levels and duties here may be too low. Do not rely on them."
_MAY_CHANGE = "The levels and duties here may still change."
_GRAVITY = list(Tone).index


def status_of(report: Report) -> list[Verdict]:
    """The verdicts for a supplier, the gravest first. The first is as grave as the whole report's."""
    found = sorted(_reservations(report), key=lambda each: _GRAVITY(each.tone))
    worst = min(verdicts(report)[0].tone, Tone.GOOD, key=_GRAVITY)
    if not found and worst is Tone.GOOD:
        detail = "They were verified against the fault trees of the whole item."
        return [Verdict(Tone.GOOD, "The levels are valid", detail)]
    if not found or _GRAVITY(worst) < _GRAVITY(found[0].tone):
        detail = _UNRELIABLE if worst is Tone.BAD else _MAY_CHANGE
        found.insert(0, Verdict(worst, "The report of the whole item has reservations", detail))
    return found


def status_in_short(found: list[Verdict]) -> str:
    words = {Tone.GOOD: "valid", Tone.CAUTION: "provisional: see the verdict"}
    return words.get(found[0].tone, NOT_VALID)


def _reservations(report: Report) -> Iterator[Verdict]:
    rated, approval = report.rated, report.since_approval
    sheets = [] if rated is None else [each.worksheet for each in rated.products]
    faults = {
        "NO LEVELS: none are allocated in the item": rated is None,
        "NOT VALID: the whole item fails its check": not report.ok,
        "NOT VALID: levels are missing in the item": bool(report.missing),
        "BLOCKED: part of the item's safety concept was not analysed": bool(report.blocking),
        "INCOMPLETE: longer cut sets were left out": not report.complete,
    }
    doubts = {
        "Only one variant of the product line is covered": bool(report.document.names_in_line),
        "Gaps are open in the analysis of the item": bool(report.gaps),
        "Provisional: the levels were computed, and are not stored in the model": (
            isinstance(rated, Allocation)
        ),
        "Claims of independence or of freedom from interference lack evidence in the item": (
            any(each.open or each.is_full for each in sheets)
        ),
        "The item's hardware metrics are not shown to meet their targets": (
            report.hardware is not None and not report.hardware.ok
        ),
        "The safety concept has changed since its approval": bool(approval and approval.changes),
    }
    yield from (Verdict(Tone.BAD, words, _UNRELIABLE) for words, holds in faults.items() if holds)
    yield from (
        Verdict(Tone.CAUTION, words, _MAY_CHANGE) for words, holds in doubts.items() if holds
    )
