"""The sheets of an architecture, ready to be drawn."""

import itertools
from dataclasses import dataclass

from ....analysis.results import Analysis
from ....metamodel.diagnostics import abridged
from ....metamodel.safety import Asil
from .contents import PartBox, PartLevels, SheetComposer
from .division import PartsSheet
from .placing import Placement, place


@dataclass(frozen=True)
class SheetPicture:
    number: int
    title: str
    hazards: int
    """A bit for each hazard that something on it reaches."""
    placement: Placement
    undrawn_arrows: int


@dataclass(frozen=True)
class Pictures:
    sheets: list[SheetPicture]
    undrawn: int
    """How many more sheets the architecture has."""

    @property
    def boxes(self) -> list[PartBox]:
        return [box for sheet in self.sheets for box, _ in sheet.placement.boxes]

    @property
    def levels(self) -> list[Asil | None]:
        """The levels that the boxes show, the highest first. None stands for a missing level."""
        shown = {box.level for box in self.boxes if box.notation}
        return [each for each in (*reversed(Asil), None) if each in shown]


def pictures(
    analysis: Analysis,
    levels: PartLevels,
    *,
    most_boxes: int | None = None,
    hazard: int | None = None,
) -> Pictures:
    """Lay out the architecture's sheets, from the outside in, up to `most_boxes` boxes in all.

    With `hazard`, the index of one, only the sheets that reach it are laid out.
    """
    composer = SheetComposer(analysis, levels)
    sheets = every = composer.division.sheets
    if hazard is not None:
        sheets = [each for each in every if composer.hazards_of(each) >> hazard & 1] or every[:1]
    if most_boxes is not None:
        totals = itertools.accumulate(len(each.boxes) for each in sheets)
        sheets = sheets[: sum(total <= most_boxes for total in totals)]
    return Pictures([_picture(each, composer) for each in sheets], len(every) - len(sheets))


def _picture(sheet: PartsSheet, composer: SheetComposer) -> SheetPicture:
    title, parts = sheet.whole.name, [each for each in sheet.parts if each is not sheet.whole]
    if len(parts) < len(sheet.whole.children) and parts:
        title += f" ({abridged([each.path[-1] for each in parts], 2)})"
    own = composer.of(sheet)
    return SheetPicture(
        sheet.number, title, composer.hazards_of(sheet), place(own), own.undrawn_arrows
    )
