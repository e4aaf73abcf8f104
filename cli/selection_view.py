"""A Pareto front and the choice from it, for the terminal and as JSON."""

import functools
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..allocation.versions.front import measures
from ..allocation.versions.front.measures import Measure
from ..allocation.versions.front.results import Design, Selection, parts_of
from ..metamodel.diagnostics import counted
from . import terminal

MOST_ROWS = 120
SAMPLE_ROWS = 40
MOST_PART_COLUMNS = 6


@dataclass(frozen=True)
class SelectionView:
    selection: Selection

    def as_json(self) -> dict[str, Any]:
        selection = self.selection
        singled_out = {
            "chosen": selection.chosen,
            "nearest": selection.nearest,
            "stored": selection.stored,
        }
        return {
            "exact": selection.exact,
            "solver": selection.solver,
            "solve_seconds": selection.solve_seconds,
            "objectives": list(dict.fromkeys(each.key for each in selection.objectives)),
            "front": list(map(_design_as_json, selection.front)),
            **{key: design and _design_as_json(design) for key, design in singled_out.items()},
            "reason": selection.reason,
            "assumptions": selection.assumptions,
        }

    def show(self) -> None:
        selection = self.selection
        if selection.chosen:
            terminal.say(f"Chosen: design {selection.chosen.number}, {selection.reason}.", "bold")
        else:
            terminal.say(f"Nothing is chosen: {selection.reason}.", "bold red")
        if nearest := selection.nearest:
            number = f" is design {nearest.number}" if nearest.number else " design"
            terminal.say(f"The nearest{number}:", "bold")
        if design := selection.chosen or nearest:
            terminal.facts(
                *((f"  {each.title}", self._text(design, each)) for each in self._figures),
                *((f"  {part}", design.listed(part)) for part in design.versions),
            )
            for module, alone in design.precise_alone.items():
                terminal.say(
                    f"Alone, the precise version of {module} has the reliability {1 - alone['failure_probability']:.8g} and the error {alone['error']:g}."
                )
        if stored := selection.stored:
            figures = ", ".join(
                f"{each.title} {self._text(stored, each)}" for each in self._figures
            )
            place = f"design {stored.number}" if stored.number else f"another design ({figures})"
            terminal.say(f"As it was read, the model has {place}.")
        terminal.say()
        if selection.front:
            self._show_front()
        for assumption in selection.assumptions:
            terminal.say(assumption)

    @functools.cached_property
    def _figures(self) -> dict[Measure, str]:
        """The measures that are worth a column, with their number formats."""
        selection = self.selection
        apart = [each for each in (selection.nearest, selection.stored) if each]
        columns = {
            measure: np.append(values, [design.value(measure) for design in apart])
            for measure, values in selection.front.values.items()
        }
        return {
            measure: measure.number_format(values)
            for measure, values in columns.items()
            if measure != measures.FAILURE_PROBABILITY
            and (measure != measures.WEIGHT or values.any())
        }

    def _text(self, design: Design, measure: Measure) -> str:
        return format(design.value(measure), self._figures[measure])

    def _show_front(self) -> None:
        selection, count = self.selection, len(self.selection.front)
        rows = SAMPLE_ROWS if count > MOST_ROWS else count
        designs = selection.front.spread(rows, selection.chosen, selection.nearest)
        parts = parts_of(designs)
        if len(parts) > MOST_PART_COLUMNS:
            parts = []
        titles = ["Design", *(measure.title for measure in self._figures)]
        terminal.table(
            [*titles, *parts],
            [
                [
                    f"* {design.number}" if design == selection.chosen else str(design.number),
                    *(self._text(design, measure) for measure in self._figures),
                    *map(design.listed, parts),
                ]
                for design in designs
            ],
            right=titles,
        )
        found = counted(count, "design")
        terminal.say(
            f"The exact Pareto front has {found}."
            if selection.exact
            else f"The front has {found}. It is not proven: better ones may exist."
        )
        if len(designs) < count or not parts:
            terminal.say("The table is abridged; --csv FILE and --json give all of it.")


def _design_as_json(design: Design) -> dict[str, Any]:
    """A design as JSON, with the figures that apply. A design of versions has a time, even if null."""
    kept = {"number", "time" if design.reliability is not None else "hazard_probability"}
    figures = {
        key: each for key, each in vars(design).items() if key in kept or each not in (None, {})
    }
    return figures | {"versions": design.versions}
