"""Decomposition points and the worksheet, as a person reads them and as JSON."""

from collections.abc import Mapping
from dataclasses import asdict
from typing import Any

from ..allocation.asil.argument.points import DecompositionPoint
from ..allocation.asil.argument.what_if import ClaimPrice
from ..allocation.asil.argument.worksheet import ComponentPair
from ..allocation.asil.results import Levels
from ..metamodel.diagnostics import abridged, counted
from . import terminal
from .levels_view import levels_json

_MOST_NAMES = 12


class DecompositionView:
    def __init__(self, result: Levels) -> None:
        self._decomposition = result.decomposition

    def as_json(self) -> dict[str, Any]:
        return {
            "decompositions": [_point_json(each) for each in self._decomposition.points],
            "unexplained_gates": self._decomposition.unexplained,
        }

    def show(self) -> None:
        points, unexplained = self._decomposition.points, self._decomposition.unexplained
        terminal.say(
            f"{counted(len(points), 'decomposition point')}{':' if points else '.'}", "bold"
        )
        listed: dict[str, int] = {}
        for point in points:
            vote = f", for {point.vote}" if point.vote else ""
            terminal.say(f"{point.number}. {point.gate}: {', then '.join(point.steps)}{vote}")
            for branch in point.branches:
                terminal.say(f"    {branch.required!s:6} {branch.name}")
            if shared := [f"{name} ({level})" for name, level in point.shared.items()]:
                first = listed.setdefault(str(shared), point.number)
                words = abridged(shared, _MOST_NAMES) if first == point.number else f"as at {first}"
                terminal.say(f"    shared: {words}")
            if point.dependent:
                terminal.say(f"    dependent: {abridged(point.dependent, _MOST_NAMES)}")
        if unexplained:
            terminal.say(
                f"The inputs of these gates do not add up one by one: {abridged(unexplained)}"
            )
        terminal.say("")


def _point_json(point: DecompositionPoint) -> dict[str, Any]:
    return {
        "number": point.number,
        "gate": point.gate,
        "required": str(point.required.level),
        "origin": str(point.required.origin),
        "branches": [
            {"name": each.name, "level": str(each.required.level)} for each in point.branches
        ],
        "needed": point.needed,
        "steps": point.steps,
        "shared": list(point.shared),
        "shared_levels": levels_json(point.shared),
        "dependent": point.dependent,
        "hazards": point.hazards,
    }


class WorksheetView:
    def __init__(self, result: Levels, prices: Mapping[ComponentPair, ClaimPrice] | None) -> None:
        self._result, self._sheet, self._prices = result, result.worksheet, prices

    def as_json(self) -> dict[str, Any]:
        return {
            "worksheet": [self._pair_json(each) for each in self._sheet.pairs],
            "worksheet_complete": self._sheet.complete,
        }

    def show(self) -> None:
        sheet = self._sheet
        terminal.say(f"The levels rest on {sheet}.", "bold")
        if not sheet.pairs:
            return
        headers = ["Between", "And", "Must show", "Evidence", "Points", "Hazards", "They share"]
        of_prices = [] if self._prices is None else ["If dependent", "If interfering"]
        headers[4:4] = of_prices
        terminal.table(headers, [self._row(each) for each in sheet.pairs], right=of_prices)

    def _row(self, pair: ComponentPair) -> list[str]:
        row = [
            pair.first,
            "itself" if pair.is_within else pair.second,
            pair.needs_in_words,
            pair.evidence,
        ]
        if self._prices is not None:
            row += self._prices.get(pair, ClaimPrice()).in_words()
        return [
            *row,
            abridged([str(each.number) for each in self._result.points_needing(pair)], _MOST_NAMES),
            abridged(sorted(pair.hazards), 2),
            str(self._sheet.shared_by(pair)),
        ]

    def _pair_json(self, pair: ComponentPair) -> dict[str, Any]:
        found = {
            "between": [pair.first, pair.second],
            "needs": pair.needs,
            "claims": pair.claims,
            "open": bool(pair.open_claims),
            "evidence": sorted(pair.references),
            "hazards": sorted(pair.hazards),
            "points": [each.number for each in self._result.points_needing(pair)],
            "shared": asdict(self._sheet.shared_by(pair)),
        }
        if self._prices is None:
            return found
        return found | {"price": asdict(self._prices.get(pair, ClaimPrice()))}
