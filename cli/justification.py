"""What `--why` and `--claims` add to the output of `allocate` and `check`."""

from dataclasses import asdict
from typing import Any

from ..allocation.asil.reasons import Reason
from ..allocation.asil.results import Levels
from ..metamodel.diagnostics import counted
from . import terminal

MOST_CLAIMS = 100_000


class Justification:
    """The reasons and independence claims that were asked for with some levels."""

    def __init__(self, result: Levels, why: list[str], with_claims: bool) -> None:
        patterns = why if result.levels else []
        self._result = result
        self._reasons = {
            each.failure_mode: each for pattern in patterns for each in result.why(pattern)
        }
        self._claims = (
            result.independence_claims(MOST_CLAIMS + 1) if with_claims and result.levels else None
        )

    def as_json(self) -> dict[str, Any]:
        result: dict[str, Any] = {}
        if self._reasons:
            result["why"] = {name: _reason_json(reason) for name, reason in self._reasons.items()}
        if self._claims is not None:
            result["independence_claims"] = [asdict(claim) for claim in self._claims[:MOST_CLAIMS]]
            result["independence_claims_complete"] = len(self._claims) <= MOST_CLAIMS
        return result

    def show(self) -> None:
        level = self._result.notation
        if self._reasons:
            terminal.table(
                ["Failure mode", "ASIL", "Why not lower"],
                [[name, level(name), reason] for name, reason in self._reasons.items()],
            )
        if self._claims is not None:
            shown = self._claims[:MOST_CLAIMS]
            share = (
                f"The first {MOST_CLAIMS:,} independence claims"
                if len(self._claims) > MOST_CLAIMS
                else counted(len(shown), "independence claim")
            )
            terminal.say(f"{share}, for the dependent failure analysis:", "bold")
            rows = [
                [
                    each.first,
                    level(each.first),
                    each.second,
                    level(each.second),
                    "yes" if each.same_component else "",
                    ", ".join(each.hazards),
                ]
                for each in shown
            ]
            terminal.table(
                ["Failure mode", "ASIL", "Independent of", "ASIL", "Same component", "For hazards"],
                rows,
            )


def _reason_json(reason: Reason) -> dict[str, Any]:
    return {
        "cause": reason.cause,
        "hazard": reason.hazard,
        "cut_set": [name for name, _ in reason.cut_set],
        "constraint": reason.constraint and str(reason.constraint),
        "tied_to": reason.tied_to,
        "text": str(reason),
    }
