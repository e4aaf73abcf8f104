"""Decomposition points and the worksheet, as a person reads them and as JSON."""

from collections.abc import Mapping
from dataclasses import asdict
from typing import Any

from ..allocation.asil.argument.point_sheet import PointTask
from ..allocation.asil.argument.points import Branch, DecompositionPoint
from ..allocation.asil.argument.what_if import ClaimPrice
from ..allocation.asil.argument.worksheet import ComponentPair
from ..allocation.asil.results import Levels
from ..metamodel.diagnostics import abridged, counted
from . import terminal
from .levels_view import levels_json

_MOST_NAMES = 12
_HOW_TO_CLOSE = 'To close a point, show that its branches are independent for every class of coupling factor, including those that are not in the model. Then give their names as point = ["...", "..."] under [[evidence]].'


class DecompositionView:
    def __init__(self, result: Levels) -> None:
        self._result, self._decomposition = result, result.decomposition

    def as_json(self) -> dict[str, Any]:
        return {
            "decompositions": [
                _point_json(self._result, each) for each in self._decomposition.points
            ],
            "unexplained_gates": self._decomposition.unexplained,
        }

    def show(self) -> None:
        points, unexplained = self._decomposition.points, self._decomposition.unexplained
        terminal.say(
            f"{counted(len(points), 'decomposition point')}{':' if points else '.'}", "bold"
        )
        listed: dict[str, int] = {}
        for point in points:
            terminal.say(_headline(point))
            for branch in point.branches:
                terminal.say(f"    {branch.name}: {_share_words(self._result, branch)}")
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


def _headline(point: DecompositionPoint) -> str:
    vote = f", for {point.vote}" if point.vote else ""
    return f"{point.number}. {point.gate}: {', then '.join(point.steps)}{vote}"


def _share_words(result: Levels, branch: Branch) -> str:
    """Words for a branch's level and share. The level is first, so nobody develops to a lower share."""
    allocated, share = " to ".join(result.develop_to(branch).values()), str(branch.required)
    if allocated == share:
        return f"develop to {allocated}"
    if branch.events.bit_count() > 1:
        return f"develop each failure mode to its own level, {allocated} (share here: {share})"
    return f"develop to {allocated} (share here: {share})"


def _develop_to_json(result: Levels, branch: Branch) -> dict[str, str | None]:
    levels = [str(each) for each in result.develop_to(branch)]
    return {
        "lowest_allocated": next(iter(levels), None),
        "highest_allocated": next(reversed(levels), None),
    }


def _point_json(result: Levels, point: DecompositionPoint) -> dict[str, Any]:
    return {
        "number": point.number,
        "gate": point.gate,
        "required": str(point.required.level),
        "origin": str(point.required.origin),
        "branches": [
            {"name": each.name, "level": str(each.required.level)} | _develop_to_json(result, each)
            for each in point.branches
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
        by_point = self._result.worksheet_by_point
        return {
            "worksheet_points": list(map(self._task_json, by_point.tasks())),
            "worksheet_other_pairs": list(map(_claims_json, by_point.other_pairs)),
            "worksheet": [self._pair_json(each) for each in self._sheet.pairs],
            "worksheet_complete": self._sheet.complete,
        }

    def show(self) -> None:
        sheet, by_point = self._sheet, self._result.worksheet_by_point
        terminal.say(f"The levels rest on {sheet}.", "bold")
        tasks = by_point.tasks()
        for task in tasks:
            self._show_task(task)
        if tasks:
            terminal.say(f"\n{_HOW_TO_CLOSE}")
        if by_point.other_pairs:
            terminal.say("\nClaims that need evidence for their own pair:", "bold")
        for pair in by_point.other_pairs:
            terminal.say(f"  {pair.needs_in_words} {pair}: {pair.evidence}")
            if shared := str(sheet.shared_by(pair)):
                terminal.say(f"    {shared}")
        terminal.say("")
        if self._prices is not None and sheet.pairs:
            prices = ["If dependent", "If interfering"]
            rows = [self._price_row(each, self._prices) for each in sheet.pairs]
            terminal.table(["Between", "And", *prices, "Points"], rows, right=prices)

    def _show_task(self, task: PointTask) -> None:
        point = task.point
        terminal.say(f"\n{_headline(point)}", "bold")
        terminal.say(f"  Evidence: {task.evidence}")
        hazards = abridged(point.hazards, 4)
        terminal.say(f"  Rests on: {counted(len(task.pairs), 'pair')}, for {hazards}")
        for branch, name, parts in zip(point.branches, task.branches, task.parts, strict=True):
            terminal.say(f"  Branch: {name}")
            terminal.say(f"    {_share_words(self._result, branch)}")
            if parts:
                terminal.say(f"    its own parts: {abridged(parts, _MOST_NAMES)}")
        for kind, names in task.coupling.items():
            if names:
                terminal.say(f"  {kind.capitalize()}: {abridged(names, _MOST_NAMES)}")
        if unknown := [kind for kind, names in task.coupling.items() if not names]:
            terminal.say(f"  Not in the model: {', '.join(unknown)}")

    def _price_row(
        self, pair: ComponentPair, prices: Mapping[ComponentPair, ClaimPrice]
    ) -> list[str]:
        return [
            pair.first,
            "itself" if pair.is_within else pair.second,
            *prices.get(pair, ClaimPrice()).in_words(),
            abridged([str(each.number) for each in self._result.points_needing(pair)]),
        ]

    def _task_json(self, task: PointTask) -> dict[str, Any]:
        branches = zip(task.point.branches, task.branches, task.parts, strict=True)
        return {
            "number": task.point.number,
            "gate": task.point.gate,
            "hazards": task.point.hazards,
            "branches": [
                {"name": name, "share": str(branch.required.level), "parts": parts}
                | _develop_to_json(self._result, branch)
                for branch, name, parts in branches
            ],
            "coupling": {kind.name.lower(): names for kind, names in task.coupling.items()},
            "pairs": [[each.first, each.second] for each in task.pairs],
            "open": task.is_open,
            "evidence": task.references,
        }

    def _pair_json(self, pair: ComponentPair) -> dict[str, Any]:
        found = _claims_json(pair) | {
            "points": [each.number for each in self._result.points_needing(pair)],
            "shared": asdict(self._sheet.shared_by(pair)),
        }
        if self._prices is None:
            return found
        return found | {"price": asdict(self._prices.get(pair, ClaimPrice()))}


def _claims_json(pair: ComponentPair) -> dict[str, Any]:
    return {
        "between": [pair.first, pair.second],
        "needs": pair.needs,
        "claims": pair.claims,
        "open": bool(pair.open_claims),
        "evidence": sorted(pair.references),
        "hazards": sorted(pair.hazards),
    }
