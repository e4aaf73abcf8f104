"""The boxes, frames and arrows of one sheet, before they have places."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, field

from ....analysis.results import Analysis
from ....analysis.trees.masks import union
from ....metamodel.diagnostics import abridged, counted
from ....metamodel.instances import Instance
from ....metamodel.safety import Asil
from ...lettering import width, wrapped
from .division import Division, PartsSheet
from .structure import PartGraph, PartLink

PartLevels = Mapping[str, tuple[Asil | None, str]]
"""The level of each component with its notation. None is a level that is missing."""

NAME_SIZE, NOTE_SIZE, LINE = 12, 10.5, 14
"""The sizes of the fonts and the height of a line, in pixels."""
_WIDEST_NAME, _WIDEST_NOTE = 10.5, 13
"""The greatest widths of a name and of a note, in ems."""
_MOST_LINES, _PADDING, _NARROWEST = 3, 11, 64
_MOST_NEIGHBOURS, _MOST_ARROWS = 12, 150


@dataclass(eq=False)
class PartBox:
    """A part, a folded composite, or what stands for parts on another sheet."""

    name: str
    """The full name, for the tooltip."""
    lines: list[str]
    notes: list[str]
    style: str
    """The part's kind, "folded", "elsewhere" or "absent"."""
    hazards: int = 0
    """A bit for each hazard that it reaches."""
    alone: int = 0
    """A bit for each hazard that one of its failure modes causes alone."""
    level: Asil | None = None
    notation: str = ""
    """The level as text; empty if the part has nothing that takes a level."""
    is_assumed: bool = False
    leads_to: int | None = None
    """The number of the sheet that the box links to."""

    @property
    def size(self) -> tuple[int, int]:
        # Bold letters are a tenth wider.
        widths = [width(each) * NAME_SIZE * 1.1 for each in self.lines]
        widths += (width(each) * NOTE_SIZE for each in self.notes)
        rows = len(self.lines) + len(self.notes)
        return max(round(max(widths)) + 2 * _PADDING, _NARROWEST), rows * LINE + _PADDING


@dataclass(eq=False)
class PartFrame:
    """The frame of a composite component, drawn around its parts."""

    name: str
    caption: str
    members: list["PartBox | PartFrame"]


@dataclass(eq=False)
class Arrow:
    """All links of one kind between two boxes."""

    start: PartBox
    finish: PartBox
    is_hosting: bool
    is_two_way: bool = False
    hazards: int = 0
    words: dict[str, None] = field(default_factory=dict)


@dataclass(frozen=True)
class SheetContents:
    members: list[PartBox | PartFrame]
    arrows: list[Arrow]
    undrawn_arrows: int


class SheetComposer:
    """Makes the boxes, frames and arrows of each sheet of one report, with their texts."""

    def __init__(self, analysis: Analysis, levels: PartLevels) -> None:
        self.division = Division(analysis.architecture)
        self._structure = PartGraph(analysis.architecture)
        self._levels = levels
        self._assumed = set(analysis.assumed_logic)
        self._guaranteed = {
            analysis.architecture.failure_modes[name] for name in analysis.assumed_levels
        }
        self._alone: dict[Instance, int] = defaultdict(int)
        for at, hazard in enumerate(analysis.hazards):
            for event in hazard.single_points:
                self._alone[hazard.owners_of(event)[0]] |= 1 << at

    def hazards_of(self, sheet: PartsSheet) -> int:
        """A bit for each hazard that something on a sheet reaches."""
        parts = (each for box in sheet.boxes for each in _stood_for(box, sheet))
        return union(map(self._structure.reach.of_component, parts))

    def of(self, sheet: PartsSheet) -> SheetContents:
        boxes = {part: self._box(part, sheet) for part in sheet.boxes}
        members = [
            boxes[part] if part is sheet.whole else self._nested(part, sheet, boxes)
            for part in sheet.parts
        ]
        boxes = {each: box for part, box in boxes.items() for each in _stood_for(part, sheet)}
        links = [
            link
            for link in dict.fromkeys(
                link for part in boxes for link in self._structure.links(part)
            )
            # A box names its host, so one that is elsewhere needs no arrow.
            if not link.is_hosting or link.sender in boxes
            if not (link.sender.is_absent or link.receiver.is_absent)
        ]
        neighbours = self._neighbours(links, boxes)
        arrows = _arrows(links, boxes | neighbours)
        members += dict.fromkeys(neighbours.values())
        return SheetContents(members, arrows[:_MOST_ARROWS], len(arrows[_MOST_ARROWS:]))

    def _nested(
        self, part: Instance, sheet: PartsSheet, boxes: dict[Instance, PartBox]
    ) -> PartBox | PartFrame:
        """A part's box, or its frame with all inside. It recurses only as deep as frames may nest."""
        if part in sheet.folded or not part.children:
            return boxes[part]
        members: list[PartBox | PartFrame] = [boxes[part]] if part in boxes else []
        members += (self._nested(each, sheet, boxes) for each in part.children.values())
        return PartFrame(part.name, " ".join([part.path[-1], *self._runs_on(part)]), members)

    def _box(self, part: Instance, sheet: PartsSheet) -> PartBox:
        parts = _stood_for(part, sheet)
        levels = [
            self._levels[each.name if each.parent else ""]
            for each in parts
            if self._levels and each.failure_modes
        ]
        level, notation = max(levels, key=_gravity, default=(None, ""))
        notes = ["no level" if level is None else notation] if notation else []
        style, leads_to = part.component.kind.name.lower(), None
        if part in sheet.folded:
            style, leads_to = "folded", self.division.inside[part].number
            notes = [f"up to {each}" if level is not None else each for each in notes]
            notes.append(f"{counted(len(parts) - 1, 'part')} on sheet A{leads_to}")
        elif part.children:
            notes.append("its own failures")
        if part.is_absent:
            style, notes = "absent", ["not in this variant"]
        if self._guaranteed.intersection(part.failure_modes):
            notes.append("guaranteed outside")
        if guests := [
            each.name
            for each in self._structure.guests[part]
            if self.division.sheet_of.get(each) is not sheet and not each.is_absent
        ]:
            notes += _lines(f"hosts {abridged(guests, 2)}", _WIDEST_NOTE)
        return PartBox(
            name=part.name,
            lines=_lines(part.path[-1] if part.path else part.name),
            notes=[*notes, *self._runs_on(part)],
            style=style,
            hazards=union(map(self._structure.reach.of_component, parts)),
            alone=union(self._alone.get(each, 0) for each in parts),
            level=level,
            notation=notation,
            is_assumed=any(each.name in self._assumed for each in parts),
            leads_to=leads_to,
        )

    def _runs_on(self, part: Instance) -> list[str]:
        names = [
            host.path[-1] if host.path and host.parent is part.parent else host.name
            for host in self._structure.hosts(part)
        ]
        return _lines(f"on {abridged(names, 3)}", _WIDEST_NOTE) if names else []

    def _neighbours(
        self, links: list[PartLink], boxes: dict[Instance, PartBox]
    ) -> dict[Instance, PartBox]:
        """Boxes for the connected parts of other sheets: one each, or if many, one for each sheet."""
        reached: dict[Instance, int] = defaultdict(int)
        for link in links:
            for end in (link.sender, link.receiver):
                if end not in boxes:
                    reached[end] |= link.hazards
        groups: dict[object, list[Instance]] = defaultdict(list)
        sheet_of = self.division.sheet_of
        is_crowded = len({sheet_of[each] for each in reached}) > _MOST_NEIGHBOURS
        for part in reached:
            key = (
                part if len(reached) <= _MOST_NEIGHBOURS else None if is_crowded else sheet_of[part]
            )
            groups[key].append(part)
        neighbours: dict[Instance, PartBox] = {}
        for parts in groups.values():
            names, number = [each.name for each in parts], sheet_of[parts[0]].number
            box = PartBox(
                name=abridged(names, 20),
                lines=_lines(counted(len(names), "part") if names[1:] else names[0]),
                notes=["on other sheets" if is_crowded else f"on sheet A{number}"],
                style="elsewhere",
                hazards=union(reached[each] for each in parts),
                leads_to=None if is_crowded else number,
            )
            neighbours |= dict.fromkeys(parts, box)
        return neighbours


def _arrows(links: list[PartLink], boxes: dict[Instance, PartBox]) -> list[Arrow]:
    arrows: dict[tuple[PartBox, PartBox, bool], Arrow] = {}
    for link in links:
        start, finish = boxes[link.sender], boxes[link.receiver]
        if start is finish:
            continue
        if not link.is_hosting and (arrow := arrows.get((finish, start, False))):
            arrow.is_two_way = True
        else:
            key = start, finish, link.is_hosting
            arrow = arrows.setdefault(key, Arrow(*key))
        arrow.hazards |= link.hazards
        arrow.words[link.words] = None
    return list(arrows.values())


def _stood_for(part: Instance, sheet: PartsSheet) -> list[Instance]:
    return part.with_parts() if part in sheet.folded else [part]


def _gravity(rating: tuple[Asil | None, str]) -> tuple[bool, int, str]:
    """A sort key for levels: a missing one is highest, and B(D) is above B(C)."""
    level, notation = rating
    return level is None, level or 0, notation


def _lines(name: str, ems: float = _WIDEST_NAME) -> list[str]:
    return wrapped(name, ems, _MOST_LINES)
