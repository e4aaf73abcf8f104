"""Gather listed cut sets, and make a model of them in which each hazard is the OR of its sets."""

import unicodedata
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

from ...documents.document import Document
from ...files.source import SourceFile
from ...metamodel.codes import Code
from ...metamodel.diagnostics import InputError, Location, counted, located, suggestion
from ...metamodel.expressions import Event, all_of, any_of
from ...metamodel.notices import NoticeLog
from ...metamodel.patterns import fits
from ...metamodel.safety import (
    Asil,
    Component,
    FailureMode,
    Hazard,
    Implementation,
    Nature,
    SafetyModel,
)
from ..component_tree import ComponentTree
from .settings import CutSetSettings
from .slips import note_misplaced_separators, note_odd_partners, note_slips
from .vocabulary.names import can_be_listed, path_of_event, refuse_long_name
from .vocabulary.origin import ListOrigin


@dataclass
class ListedHazard:
    """A hazard with its cut sets. A set that is listed again, in any order, is kept once."""

    name: str
    location: Location
    asil: Asil | None = None
    sets: dict[frozenset[Event], tuple[Event, ...]] = field(default_factory=dict)
    cut_short: str = ""
    """The evidence that its list was truncated, or empty if there is none."""

    def rate(self, level: Asil) -> None:
        if self.asil not in (None, level):
            raise InputError(
                f"hazard '{self.name}' has the level {level} here, and {self.asil} above",
                hint="Give each hazard one level.",
            )
        self.asil = level

    def add(self, events: Iterable[Event]) -> None:
        members = tuple(dict.fromkeys(events))
        self.sets.setdefault(frozenset(members), members)


class Listing:
    """The hazards and events of one or more lists. Events of one name are one event."""

    def __init__(self, sources: Sequence[SourceFile]) -> None:
        path, self._origin = sources[0].path, ListOrigin(is_one_file=len(sources) == 1)
        self.log = NoticeLog()
        top = Implementation(name=path.stem)
        system = Component(name=path.stem, implementations=[top])
        self.model = SafetyModel(name=path.stem, source=Location(str(path)), system=system)
        self._components = ComponentTree(top)
        self._hazards: dict[str, ListedHazard] = {}
        self._events: dict[str, FailureMode] = {}
        self._operands: dict[str, Event] = {}
        self._places: dict[str, Location] = {}

    def hazard(self, name: str, location: Location) -> ListedHazard:
        """The hazard of this name, created if new. Nearly identical spellings mean one hazard.

        That is safe, since hazards that are merged by mistake demand no lower levels.
        """
        with located(location):
            refuse_long_name(name)
        key = unicodedata.normalize("NFKC", name).casefold().removesuffix(".")
        hazard = self._hazards.setdefault(key, ListedHazard(name, location))
        if hazard.name != name:
            lead = "names that are spelt nearly alike are treated as one hazard"
            self.log.add(Code.WIDER_READING, lead, name, location, f"as '{hazard.name}'")
        return hazard

    def event(self, name: str, location: Location, nature: Nature = Nature.RANDOM) -> Event:
        """The operand for a member of a set."""
        name = unicodedata.normalize("NFC", name)
        if name not in self._events:
            with located(location):
                refuse_long_name(name)
        if self.basic_event(name, location, nature).nature is not nature:
            raise InputError(
                f"'{name}' is listed both as a condition and as a failure (first at {self._places[name]})",
                location,
            )
        return self._operands[name]

    def basic_event(
        self, name: str, location: Location, nature: Nature = Nature.RANDOM
    ) -> FailureMode:
        """The event of that name, which is made where it is first listed."""
        if name not in self._events:
            if not can_be_listed(name):
                raise InputError(
                    f"the name {name[:60]!r} is empty, or has a hidden character", location
                )
            path, own_name = path_of_event(name)
            self._events[name] = FailureMode(name=own_name, source=location, nature=nature)
            self._operands[name], self._places[name] = Event(own_name, path), location
            with located(location):
                self._components.at(path).failure_modes.append(self._events[name])
        return self._events[name]

    def has_event(self, name: str) -> bool:
        return name in self._events

    def note_success(self, name: str, location: Location) -> None:
        lead = "successes are dropped from their cut sets"
        self.log.add(Code.CONSERVATIVE_CUT_SETS, lead, name, location)

    def note_odd_partners(self) -> None:
        """Warn of members that look like prose, in a list that people may have typed in.

        Conditions are exempt, since they take no share of a level.
        """
        places = {
            name: place
            for name, place in self._places.items()
            if self._events[name].nature is not Nature.CONDITION
        }
        sets = (each for hazard in self._hazards.values() for each in hazard.sets if len(each) > 1)
        members = set[Event]().union(*sets)
        note_odd_partners(
            places, {name for name in places if self._operands[name] in members}, self.log
        )

    def document(self, settings: CutSetSettings) -> Document:
        self.model.hazards = [
            Hazard(
                name=each.name,
                source=each.location,
                asil=each.asil,
                logic=any_of(map(all_of, each.sets.values())),
            )
            for each in self._hazards.values()
        ]
        document = Document(self.model, native=self._origin)
        self._take_levels(document, settings)
        self._note_slips()
        self._note_cut_off(settings.complete)
        document.warnings = self.log.notices()
        return document

    def _take_levels(self, document: Document, settings: CutSetSettings) -> None:
        listed = {each.name: each.asil for each in self.model.hazards}
        for pattern, level in settings.asil.items():
            hazards = [each for each in self.model.hazards if fits(pattern, each.name)]
            if not hazards:
                code = Code.GOAL_NOT_ANALYSED if level else Code.UNUSED_OPTION
                lead = "the settings give a level to a hazard that none of these lists has"
                self.log.add(code, lead, pattern, settings.location, suggestion(pattern, listed))
            for hazard in hazards:
                if listed[hazard.name] not in (None, level):
                    lead = "the list and the settings give a hazard different levels, and the higher one is used"
                    self.log.add(Code.WIDER_READING, lead, hazard.name, hazard.location)
                if hazard.asil is None or hazard.asil < level:
                    document.impose(hazard, "asil", level, settings.location)

    def _note_slips(self) -> None:
        components: dict[str, Location] = {}
        for name, operand in self._operands.items():
            if operand.path:
                components.setdefault(".".join(operand.path), self._places[name])
        note_slips("events", self._places, self.log)
        note_slips("components", components, self.log)
        note_misplaced_separators(self._places, components, self.log)
        # A set that has its level beside it demands the same under any hazard's name.
        if any(each.asil is None for each in self._hazards.values()):
            places = {each.name: each.location for each in self._hazards.values()}
            note_slips("hazards", places, self.log)

    def _note_cut_off(self, is_declared_complete: bool) -> None:
        for each in self._hazards.values():
            if each.cut_short:
                lead = "the result holds for the listed cut sets only, and the list shows that it was cut short; export it whole"
                self.log.add(Code.LISTED_SETS_ONLY, lead, each.name, each.location, each.cut_short)
            elif not is_declared_complete:
                lead = "the result holds for the listed cut sets only; if the export left none out, set complete = true under [cut-sets]"
                longest = max(map(len, each.sets), default=0)
                detail = f"up to {counted(longest, 'event')}" if each.sets else "none listed"
                self.log.add(Code.LISTED_SETS_ONLY, lead, each.name, each.location, detail)
