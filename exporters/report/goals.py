"""Each safety goal with all that it rests on, for the page and the workbook."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from ...allocation.report import Report
from ...analysis.goals import GoalAnalysis
from ...analysis.mechanisms import MechanismAnalysis, MechanismDuty
from ...metamodel.concept import duration_text
from ...metamodel.credits import Credit, CreditKind
from ...metamodel.safety import Asil, Hazard, HazardousEvent
from ..credits import TITLES


class EventRow(NamedTuple):
    name: str
    situation: str
    classes: tuple[str, ...]
    """Its severity, exposure and controllability, such as S3, E4 and C3; empty where not given."""
    asil: Asil | None


@dataclass(frozen=True)
class MechanismRow:
    """What one mechanism does for one goal."""

    mechanism: MechanismAnalysis
    duties: list[MechanismDuty]

    @property
    def covers(self) -> list[str]:
        return list(dict.fromkeys(map(_coverage_in_words, self.duties)))

    @property
    def times(self) -> tuple[str, ...]:
        """The detection time and the reaction time, as text."""
        own = self.mechanism.definition
        return tuple(map(time_text, (own.detection_time, own.reaction_time)))

    @property
    def is_late(self) -> bool:
        return any(each.in_time is False for each in self.duties)

    @property
    def timing(self) -> str:
        if not (outcomes := {each.in_time for each in self.duties if each.is_timed}):
            return "not timed"
        return "TOO SLOW" if self.is_late else "UNKNOWN" if None in outcomes else "in time"


@dataclass(frozen=True, eq=False)
class GoalAccount:
    goal: GoalAnalysis
    mechanisms: list[MechanismRow] = field(default_factory=list)
    assumed_levels: dict[str, Asil] = field(default_factory=dict)
    assumed_logic: list[str] = field(default_factory=list)
    conditions: list[str] = field(default_factory=list)
    credits: list[Credit] = field(default_factory=list)

    @property
    def title(self) -> str:
        return self.goal.identifier or self.goal.name

    @property
    def events(self) -> list[EventRow]:
        """The goal's hazardous events, and those of its hazards that have classes of their own."""
        rows = [
            EventRow(each.name, each.situation or each.description, _classes(each), level)
            for each, level in self.goal.events.items()
        ]
        own = (
            EventRow(each.name, "", _classes(each.hazard), each.hazard.asil)
            for each in self.goal.hazards
        )
        return rows + [each for each in own if any(each.classes)]

    @property
    def credit_counts(self) -> dict[str, tuple[int, int]]:
        """For each kind of credit, by title: how many there are, and how many have no reason."""
        reasons = defaultdict(list)
        for each in self.credits:
            reasons[TITLES[each.kind]].append(each.reason)
        return {title: (len(own), own.count(None)) for title, own in reasons.items()}


class GoalAccounts:
    """Sorts the mechanisms, assumptions and credits of a report by the goals that they bear on."""

    def __init__(self, report: Report) -> None:
        self.all = [GoalAccount(each) for each in report.goals]
        self.of_hazard = {hazard.name: each for each in self.all for hazard in each.goal.hazards}
        self._of_goal = {each.goal.name: each for each in self.all} | self.of_hazard
        self._of_cause: dict[str, dict[GoalAccount, None]] = defaultdict(dict)
        """The goals that each basic event leads to, by its name or that of a component around it."""
        self._add_causes(report)
        for name, level in report.assumed_levels.items():
            for each in self._of_cause[name]:
                each.assumed_levels[name] = level
        for name in report.analysis.assumed_logic:
            for each in self._of_cause[name]:
                each.assumed_logic.append(name)
        for name in report.analysis.architecture.conditions:
            for each in self._of_cause[name]:
                each.conditions.append(name)

        for mechanism in report.mechanisms:
            duties = defaultdict(list)
            for duty in mechanism.duties:
                duties[self.of_hazard[duty.goal.hazards[0].name]].append(duty)
            for each, own in duties.items():
                each.mechanisms.append(MechanismRow(mechanism, own))
        self.idle_mechanisms = [
            MechanismRow(each, []) for each in report.mechanisms if not each.duties
        ]
        """The mechanisms that protect no goal."""

        pairs = [] if report.rated is None else report.rated.worksheet.pairs
        self._pairs = {(each.first, each.second): each.hazards for each in pairs}
        self.general_credits: list[Credit] = []
        """The credits that belong to no particular goal, such as a failure that reaches none."""
        for credit in report.credits:
            lists = [each.credits for each in dict.fromkeys(self._taking(credit))]
            for listed in lists or [self.general_credits]:
                listed.append(credit)

    def _add_causes(self, report: Report) -> None:
        graph = report.analysis.trees.graph
        for hazard in report.analysis.hazards:
            account = self.of_hazard[hazard.name]
            for event in graph.events_below([hazard.top]):
                around = (each.name for each in hazard.owners_of(event)[0].with_ancestors())
                for name in (hazard.event_names[event], *around):
                    self._of_cause[name][account] = None

    def _taking(self, credit: Credit) -> Iterable[GoalAccount]:
        first, last = credit.subjects[0], credit.subjects[-1]
        if credit.kind is CreditKind.NO_HAZARD:
            return ()
        if credit.topic == "pair":
            return _found(self.of_hazard, self._pairs.get((first, last), ()))
        if credit.kind is CreditKind.LIMIT_MET:
            return _found(self._of_goal, credit.subjects)
        is_of_metrics = credit.kind in (CreditKind.COVERED, CreditKind.RATE_LEFT_OUT)
        if is_of_metrics and credit.subjects[1:] and last in self._of_goal:
            return [self._of_goal[last]]
        return self._of_cause.get(first, ())


def time_text(seconds: float | None) -> str:
    return "" if seconds is None else duration_text(seconds)


def _found(accounts: dict[str, GoalAccount], names: Iterable[str]) -> Iterator[GoalAccount]:
    return (accounts[each] for each in names if each in accounts)


def _classes(event: HazardousEvent | Hazard) -> tuple[str, ...]:
    classes = {
        "S": event.severity_class,
        "E": event.exposure_class,
        "C": event.controllability_class,
    }
    return tuple("" if each is None else f"{letter}{each}" for letter, each in classes.items())


def _coverage_in_words(duty: MechanismDuty) -> str:
    shares = {"": duty.protection.coverage, "latent ": duty.protection.latent_coverage}
    stated = [f"{kind}{each * 100:.10g} %" for kind, each in shares.items() if each is not None]
    return f"{duty.fault}: {', '.join(stated)}" if stated else duty.fault
