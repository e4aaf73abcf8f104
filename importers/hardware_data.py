"""Put the rates and coverages of the settings, and of suppliers' tables, in a model of any format."""

import math
from collections import defaultdict
from collections.abc import Iterator

from ..documents.document import Document
from ..documents.settings.hardware import FailureModeData
from ..files.text_or_workbook import read_any
from ..metamodel.codes import Code
from ..metamodel.diagnostics import InputError, Location, suggestion
from ..metamodel.ecore import ModelObject
from ..metamodel.instances import Architecture, Instance, is_systematic
from ..metamodel.notices import NoticeLog
from ..metamodel.patterns import as_tuple, fits, matching
from ..metamodel.safety import (
    ConstantRate,
    DormantFailure,
    FailureMode,
    GoalCoverage,
    Hazard,
    PeriodicTest,
)
from .supplier_table import SupplierRow, read_supplier_table

_PLAIN_FEATURES = ("latent_coverage", "mechanism", "time_to_repair")


def add_hardware_data(document: Document) -> None:
    """Apply the failure data of the suppliers' tables, and then that of the settings.

    Tables replace the model's values, and each entry of the settings replaces earlier values. An
    alternative is other hardware, so a name means the current implementation, or else a variant's.
    """
    settings = document.settings.hardware
    filler = _Filler(document)
    for name in as_tuple(settings.table):
        source = read_any(document.settings_folder / name, filler.log, document.settings.encoding)
        document.sources.append(source)
        for row in read_supplier_table(source, settings, filler.modes_of, filler.log):
            filler.add_row(row)
    for entry in settings.failure_modes:
        filler.add_entry(entry)
    document.warnings += filler.log.notices()


class _Filler:
    def __init__(self, document: Document) -> None:
        self._document, self.log = document, NoticeLog()
        choosing = (each for each in document.model.variants if each.implementations)
        architectures = [
            Architecture(document.model, with_versions=False, variant=each)
            for each in (None, *choosing)
        ]
        self._names = {
            mode: name for each in architectures for name, mode in each.failure_modes.items()
        }
        self._modes: dict[str, FailureMode] = {}
        self._in_several = {
            name
            for mode, name in self._names.items()
            if self._modes.setdefault(name, mode) is not mode
        }
        self._own: dict[tuple[str, ...], dict[str, FailureMode]] = defaultdict(dict)
        instances: dict[tuple[str, ...], Instance] = {}
        for instance in (each for own in architectures for each in own.instances.values()):
            instances.setdefault(instance.path, instance)
            for mode in instance.failure_modes:
                self._own[instance.path].setdefault(mode.name, mode)
        self._tabled: dict[FailureMode, Location | None] = {}
        self._of_mechanisms = {
            (each.failure_mode, feature)
            for mechanism in document.model.mechanisms
            for each in mechanism.coverages
            for feature in ("coverage", "latent_coverage")
            if getattr(each, feature)
        }
        self._hazards: dict[str, list[Hazard]] = defaultdict(list)
        for hazard in document.model.hazards:
            for name in filter(None, (hazard.name, hazard.identifier)):
                self._hazards[name].append(hazard)
        self._parts: dict[str, list[Instance]] = defaultdict(list)
        for instance in instances.values():
            if instance.component.design:
                self._parts[instance.component.design].append(instance)
        self._parts |= {each.name: [each] for each in instances.values() if each.path}

    def add_row(self, row: SupplierRow) -> None:
        location = row.data.location
        for mode in row.modes:
            name = self._names[mode]
            if mode in self._tabled:
                raise InputError(
                    f"'{name}' has two rows (the first is at {self._tabled[mode]})",
                    location,
                    hint="Join them into one.",
                )
            if row.data.rate and is_systematic(mode):
                raise InputError(
                    f"'{name}' is systematic, so the rate that the table gives it would not be counted",
                    location,
                    hint="Give the random fault a failure mode of its own.",
                )
            self._tabled[mode] = location
            if row.violates_alone:
                self._document.said_to_act_alone[mode] = location
            self._fill(mode, row.data)
            for feature in row.disclaimed:
                if getattr(mode, feature) or (mode, feature) in self._of_mechanisms:
                    self._set(mode, feature, 0.0, location)
                elif feature == "coverage":
                    self._cap_goal_coverages(mode, 0.0, location)

    def add_entry(self, entry: FailureModeData) -> None:
        if entry.goal and entry.coverage is None:
            raise InputError(
                "'goal' says which goal a coverage is for, but no coverage is given", entry.location
            )
        modes = self._modes
        for pattern in as_tuple(entry.match):
            for name in matching(pattern, modes, "failure mode", entry.location):
                self._fill(modes[name], entry)

    def modes_of(self, part: str, wanted: str, location: Location) -> Iterator[FailureMode]:
        """Yield the failure modes that a table row names by part and mode.

        A part is a component or a type. In a model with neither, only failure mode names are matched.
        """
        if not (part and self._parts):
            modes = self._modes
            name = f"{part}.{wanted}" if f"{part}.{wanted}" in modes else wanted
            yield from (modes[each] for each in matching(name, modes, "failure mode", location))
            return
        parts = matching(part, self._parts, "component or type", location)
        for instance in dict.fromkeys(each for name in parts for each in self._parts[name]):
            own = self._own[instance.path]
            fitting = (mode for name, mode in own.items() if fits(wanted, name))
            if not (found := [own[wanted]] if wanted in own else list(fitting)):
                raise InputError(
                    f"'{instance.name}' has no failure mode '{wanted}'",
                    location,
                    hint=f"{suggestion(wanted, own)} The model needs the harmless ones too.".strip(),
                )
            if len(found) > 1:
                raise InputError(
                    f"'{wanted}' matches several failure modes, but has only one row", location
                )
            yield found[0]

    def _fill(self, mode: FailureMode, data: FailureModeData) -> None:
        if (name := self._names[mode]) in self._in_several:
            lead = "failure data goes to one alternative, and another that a variant chooses keeps its own"
            self.log.add(Code.ELEMENT_IGNORED, lead, name, data.location)
        if data.rate is not None:
            self._set_rate(mode, data.rate, data.location)
        if data.coverage is not None and data.goal:
            self._set_goal_coverage(mode, data, data.coverage)
        for feature in _PLAIN_FEATURES if data.goal else ("coverage", *_PLAIN_FEATURES):
            if (value := getattr(data, feature)) is not None:
                self._set(mode, feature, value, data.location)

    def _set(
        self, mode: FailureMode, feature: str, value: object, location: Location | None
    ) -> None:
        if getattr(mode, feature) not in (None, "", value):
            self._replaces(mode, mode, feature, location)
        self._document.impose(mode, feature, value, location)
        if feature == "coverage":
            self._cap_goal_coverages(mode, mode.coverage or 0.0, location)

    def _cap_goal_coverages(
        self, mode: FailureMode, share: float, location: Location | None
    ) -> None:
        """Lower each goal-specific coverage, whoever gave it, to at most the overall coverage `share`."""
        for own in mode.goal_coverages:
            if own.coverage > share:
                self._replaces(mode, own, "coverage", location)
                self._document.impose(own, "coverage", share, location)

    def _set_rate(self, mode: FailureMode, rate: float, location: Location | None) -> None:
        """Set a failure mode's rate, keeping the model's repair and test data."""
        old = mode.unavailability
        if isinstance(old, ConstantRate | DormantFailure | PeriodicTest):
            if not math.isclose(old.failure_rate, rate):
                self._replaces(mode, old, "failure_rate", location)
            self._document.impose(old, "failure_rate", rate, location)
            return
        if old is not None:
            self._replaces(mode, mode, "unavailability", location)
        new = ConstantRate(source=location)
        self._document.impose(new, "failure_rate", rate, location)
        self._document.impose(mode, "unavailability", new, location)

    def _set_goal_coverage(self, mode: FailureMode, data: FailureModeData, share: float) -> None:
        for pattern in as_tuple(data.goal):
            names = matching(pattern, self._hazards, "hazard", data.location)
            for hazard in dict.fromkeys(each for name in names for each in self._hazards[name]):
                new = GoalCoverage(source=data.location)
                self._document.impose(new, "hazard", hazard)
                self._document.impose(new, "coverage", share)
                others = [each for each in mode.goal_coverages if each.hazard is not new.hazard]
                self._document.impose(mode, "goal_coverages", (*others, new), data.location)

    def _replaces(
        self, mode: FailureMode, owner: ModelObject, feature: str, location: Location | None
    ) -> None:
        if (owner, feature) not in self._document.imposed:
            lead = "the settings or a supplier's table replace the model's own values"
            what = feature.replace("_", " ")
            self.log.add(Code.FAILURE_DATA_REPLACED, lead, self._names[mode], location, what)
