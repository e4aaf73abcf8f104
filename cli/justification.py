"""What `--why`, `--claims` and their like add to the output of `allocate` and `check`."""

from dataclasses import asdict
from typing import TYPE_CHECKING, Annotated, Any, Protocol

import typer

from ..allocation.asil.results import Levels
from ..analysis.resources.limits import Limits
from ..metamodel.diagnostics import counted
from . import terminal
from .variants_view import show_each

if TYPE_CHECKING:
    from ..allocation.asil.argument.reasons import Reason

MOST_CLAIMS = 100_000

Decompositions = Annotated[
    bool, typer.Option("--decompositions", help="List the gates at which a level is decomposed.")
]
WithWorksheet = Annotated[
    bool,
    typer.Option(
        "--worksheet", help="List the claims by decomposition point, with their evidence."
    ),
]
PriceClaims = Annotated[
    bool,
    typer.Option("--price-claims", help="Add to the worksheet what losing each claim would cost."),
]


class _AskedView(Protocol):
    def as_json(self) -> dict[str, Any]: ...

    def show(self) -> None: ...


class Justification:
    """The reasons, claims and decomposition points that were asked for with some levels."""

    def __init__(
        self,
        result: Levels,
        why: list[str],
        limits: Limits,
        *,
        claims: bool,
        decompositions: bool,
        worksheet: bool,
        price_claims: bool,
    ) -> None:
        self._views: list[_AskedView] = []
        self.of_variants: dict[str, Justification] = {}
        """The claims and points of a product line, which are those of each variant."""
        if result.variants and (decompositions or claims or worksheet or price_claims):
            asked = {
                "decompositions": decompositions,
                "worksheet": worksheet,
                "price_claims": price_claims,
            }
            for name, each in result.variants.items():
                self.of_variants[name] = Justification(each, [], limits, claims=claims, **asked)
            decompositions = claims = worksheet = price_claims = False
        if not result.levels or not (why or decompositions or claims or worksheet or price_claims):
            return
        from .argument_view import DecompositionView, WorksheetView

        if why:
            self._views.append(_ReasonsView(result, why))
        if decompositions:
            self._views.append(DecompositionView(result))
        if claims:
            self._views.append(_ClaimsView(result))
        if worksheet or price_claims:
            prices = None
            if price_claims:
                prices = result.claim_prices(limits) if result.complete else {}
            self._views.append(WorksheetView(result, prices))

    def as_json(self) -> dict[str, Any]:
        return {key: value for view in self._views for key, value in view.as_json().items()}

    def json_of(self, variant: str) -> dict[str, Any]:
        return self.of_variants[variant].as_json() if self.of_variants else {}

    def show(self) -> None:
        for view in self._views:
            view.show()
        if self.of_variants:
            show_each(self.of_variants, self, Justification.show)


class _ReasonsView:
    def __init__(self, result: Levels, patterns: list[str]) -> None:
        self._level, self._is_complete = result.notation, result.complete
        self._reasons = {
            each.failure_mode: each for pattern in patterns for each in result.why(pattern)
        }

    def as_json(self) -> dict[str, Any]:
        return {
            "why": {
                name: _reason_json(each, self._is_complete) for name, each in self._reasons.items()
            }
        }

    def show(self) -> None:
        from ..exporters.reasons import reason_text

        terminal.table(
            ["Failure mode", "ASIL", "Why not lower"],
            [
                [name, self._level(name), reason_text(reason, self._is_complete)]
                for name, reason in self._reasons.items()
            ],
        )


class _ClaimsView:
    """The claims between pairs of failure modes."""

    def __init__(self, result: Levels) -> None:
        self._level, self._is_complete = result.notation, result.complete
        self._independence = result.independence_claims(MOST_CLAIMS + 1)
        self._interference = result.interference_claims(MOST_CLAIMS + 1)

    def as_json(self) -> dict[str, Any]:
        return {
            "independence_claims": [asdict(each) for each in self._independence[:MOST_CLAIMS]],
            "independence_claims_complete": self._is_complete
            and len(self._independence) <= MOST_CLAIMS,
            "interference_claims": self._interference[:MOST_CLAIMS],
            "interference_claims_complete": len(self._interference) <= MOST_CLAIMS,
        }

    def show(self) -> None:
        level = self._level
        _announce(len(self._independence), "independence claim")
        if self._independence:
            rows = [
                [
                    each.first,
                    level(each.first),
                    each.second,
                    level(each.second),
                    "yes" if each.same_component else "",
                    ", ".join(each.hazards),
                ]
                for each in self._independence[:MOST_CLAIMS]
            ]
            terminal.table(
                ["Failure mode", "ASIL", "Independent of", "ASIL", "Same component", "For hazards"],
                rows,
            )
        if self._interference:
            _announce(len(self._interference), "interference claim")
            rows = [
                [lower, level(lower), higher, level(higher)]
                for lower, higher in self._interference[:MOST_CLAIMS]
            ]
            terminal.table(["Failure mode", "ASIL", "Must not disturb", "ASIL"], rows)
        if not self._is_complete:
            terminal.say(
                "INCOMPLETE: the claims that longer cut sets need are missing.", "bold red"
            )


def _announce(count: int, noun: str) -> None:
    share = f"The first {MOST_CLAIMS:,} {noun}s" if count > MOST_CLAIMS else counted(count, noun)
    terminal.say(f"{share}, for the dependent failure analysis{':' if count else '.'}", "bold")


def _reason_json(reason: "Reason", is_complete: bool) -> dict[str, Any]:
    from ..exporters.reasons import is_unknown, reason_text

    return {
        "cause": "unknown" if is_unknown(reason, is_complete) else reason.cause,
        "hazard": reason.hazard,
        "cut_set": [name for name, _ in reason.cut_set],
        "constraint": reason.constraint and str(reason.constraint),
        "tied_to": reason.tied_to,
        "text": reason_text(reason, is_complete),
    }
