"""The rows that the page and the workbook share."""

import functools
from collections import Counter, defaultdict
from dataclasses import dataclass

from ...allocation.asil.argument.independence import IndependenceClaim
from ...allocation.asil.argument.points import DecompositionPoint, RequiredLevel
from ...allocation.asil.argument.reasons import Cause, Reasons
from ...allocation.asil.argument.what_if import cautious_rules_in_words
from ...allocation.asil.check import CheckResult
from ...allocation.asil.findings import Finding
from ...allocation.report import Report
from ...analysis.results import FmeaRow, HazardAnalysis
from ...metamodel.asil import plain_number
from ...metamodel.diagnostics import counted
from ...metamodel.safety import Asil
from ...reliability.versions import describe
from ..product_line import forced_by
from ..reasons import reason_text

MOST_CLAIMS = 50_000
MISSING = "none"
NEEDED_ELSEWHERE = "another variant needs this level"


@dataclass(frozen=True)
class FailureModeRow:
    name: str
    component: str
    """The component's name; empty for a failure mode of the system as a whole."""
    description: str
    requirement: str
    """The identifier of the engineer's requirement, and its text if there is one."""
    probability: float | None
    alone: list[str]
    in_combination: list[str]
    level: Asil | None
    origin: Asil | None
    notation: str
    """The level as text, such as `B(D)`; MISSING if none is stored; empty if the report has none."""

    @property
    def own_name(self) -> str:
        return self.name.removeprefix(f"{self.component}.") if self.component else self.name


@dataclass(frozen=True)
class CutSetRow:
    members: list[FailureModeRow]
    conditions: list[str]
    achieved: Asil | None
    """What the levels add up to."""
    falls_short: bool
    joint_events: list[str]
    """The joint events of common cause groups. Each counts with the levels of its members."""

    @property
    def order(self) -> int:
        return len(self.members) + len(self.joint_events)


@dataclass(frozen=True)
class ChoiceRow:
    module: str
    scheme: str
    versions: str
    cost: float | None
    reliability: float | None


class Tables:
    """The tables of a report, each computed when it is first used."""

    def __init__(self, report: Report) -> None:
        self._report, self._rated = report, report.rated

    @functools.cached_property
    def failure_modes(self) -> dict[str, FailureModeRow]:
        rated, architecture = self._rated, self._report.analysis.architecture
        rows = {}
        for effects in self._report.analysis.fmea():
            name = effects.failure_mode
            mode, is_missing = architecture.failure_modes[name], name in self._report.missing
            shown = rated.notation(name) if rated is not None else ""
            rows[name] = FailureModeRow(
                name=name,
                component=effects.component if architecture.owners[mode].parent else "",
                description=mode.description,
                requirement=": ".join(filter(None, (mode.requirement, mode.requirement_text))),
                probability=effects.probability,
                alone=effects.alone,
                in_combination=effects.in_combination,
                level=rated.levels[name] if rated is not None and not is_missing else None,
                origin=rated.origins[name] if rated is not None else None,
                notation=MISSING if is_missing else shown,
            )
        return rows

    @functools.cached_property
    def single_points(self) -> list[FailureModeRow]:
        """The single points of failure, with those of the highest-rated hazards first."""
        levels = {hazard.name: hazard.asil or 0 for hazard in self._report.analysis.hazards}
        rows = (row for row in self.failure_modes.values() if row.alone)
        return sorted(rows, key=lambda row: -max(levels[name] for name in row.alone))

    @functools.cached_property
    def joint_single_points(self) -> list[FmeaRow]:
        return [row for row in self._report.analysis.joint_fmea() if row.alone]

    @property
    def single_point_count(self) -> int:
        return len(self.single_points) + len(self.joint_single_points)

    @functools.cached_property
    def level_counts(self) -> Counter[Asil | None]:
        return Counter(row.level for row in self.failure_modes.values())

    @functools.cached_property
    def component_levels(self) -> dict[str, tuple[Asil | None, str]]:
        """The highest level in each component, and its notation; none if a level is missing."""
        members = defaultdict(list)
        for row in self.failure_modes.values():
            members[row.component].append(row)
        levels: dict[str, tuple[Asil | None, str]] = {}
        for component, rows in members.items():
            level = max(row.level or Asil.QM for row in rows)
            if self._rated is None or any(row.level is None for row in rows):
                levels[component] = None, MISSING
            else:
                levels[component] = level, self._rated.joint_notation([row.name for row in rows])
        return levels

    @property
    def part_levels(self) -> dict[str, tuple[Asil | None, str]]:
        """`component_levels`, or an empty mapping if the report has no levels."""
        return self.component_levels if self._report.has_levels else {}

    @functools.cached_property
    def costs(self) -> dict[str, float]:
        """The cost of each failure mode. A component that is paid for once has its cost on its first."""
        assert self._rated is not None
        names, levels = self._rated.problem.names, self._rated.levels
        return {
            names[item.events[0]]: plain_number(
                item.costs[max(levels[names[event]] for event in item.events)]
            )
            for item in self._rated.problem.items
        }

    @property
    def saving(self) -> float | None:
        """The cost saved against having everything at its hazard's level.

        It is None unless the levels meet every cut set.
        """
        rated, report = self._rated, self._report
        if rated is None or rated.cost is None or not (report.levels_hold and report.complete):
            return None
        return plain_number(round(rated.undecomposed_cost - rated.cost, 9))

    @property
    def findings(self) -> list[Finding]:
        return self._rated.findings if isinstance(self._rated, CheckResult) else []

    @property
    def finding_count(self) -> int:
        """The number of findings, with the violated cut sets that the check counts but does not list."""
        if not isinstance(self._rated, CheckResult):
            return 0
        listed = len(self._rated.violations)
        return len(self.findings) + (self._rated.violation_count or listed) - listed

    @functools.cached_property
    def in_violations(self) -> dict[str, str]:
        """For each member of a listed cut set that falls short, the hazard of the first."""
        violations = self._rated.violations if isinstance(self._rated, CheckResult) else []
        return {name: each.hazard for each in reversed(violations) for name in each.cut_set}

    @property
    def claims(self) -> list[IndependenceClaim]:
        return self._claims[:MOST_CLAIMS]

    @property
    def has_more_claims(self) -> bool:
        return len(self._claims) > MOST_CLAIMS

    @functools.cached_property
    def interference_claims(self) -> list[tuple[FailureModeRow, FailureModeRow]]:
        """The first MOST_CLAIMS interference claims, each as the lower and the higher failure mode."""
        claims = [] if self._rated is None else self._rated.interference_claims(MOST_CLAIMS)
        return [(self.failure_modes[lower], self.failure_modes[higher]) for lower, higher in claims]

    def other_levels(self, row: FailureModeRow) -> tuple[Asil, ...]:
        """The levels that a failure mode has in other optima of the same cost."""
        return self._report.ties.other_levels.get(row.name, ()) if self._report.ties else ()

    @property
    def ties(self) -> str:
        """A text on which levels a tie-break decided; empty if the allocation is not an optimum."""
        if (ties := self._report.ties) is None:
            return ""
        if not ties.other_levels and ties.complete:
            return "No other allocation has the same cost."
        found = f"Other allocations of the same cost differ in {counted(len(ties.other_levels), 'level')}, so a tie-break decided {'that one' if len(ties.other_levels) == 1 else 'those'}. A tied level can change only as part of such an allocation."
        stopped = "The search for ties did not end within its limits (see --time-limit), so a level that is not marked may be tied too."
        return " ".join([found] * bool(ties.other_levels) + [stopped] * (not ties.complete))

    def required(self, node: int | None) -> RequiredLevel | None:
        """The level that is required of a node of the fault trees."""
        if self._rated is None or node is None:
            return None
        return self._rated.decomposition.required.get(node)

    def point_at(self, node: int | None) -> DecompositionPoint | None:
        if self._rated is None or node is None:
            return None
        return self._rated.decomposition.point_at.get(node)

    @property
    def cautious_rules(self) -> str:
        return cautious_rules_in_words(self._report.analysis.architecture)

    @functools.cached_property
    def choices(self) -> list[ChoiceRow]:
        """A row for each module whose chosen versions the model holds."""
        return [
            ChoiceRow(
                module.name,
                describe(choice.scheme),
                ", ".join(
                    each.name if each.tests is None else f"{each.name} ({each.tests} tests)"
                    for each in choice.versions
                ),
                choice.cost,
                choice.reliability,
            )
            for module in self._report.document.model.modules
            if (choice := module.choice)
        ]

    def reason(self, row: FailureModeRow) -> str:
        if row.level is None:
            return "no level is stored, so the check counts it as QM"
        if row.name in self.in_violations:
            return f"in a cut set of {self.in_violations[row.name]} that falls short"
        if row.level is Asil.QM and not self._report.complete:
            return "no cut set that was found needs a higher level, but a longer one may"
        if row.level is Asil.QM and row.origin is None:
            return "in no cut set"
        if row.level is Asil.QM and row.origin and self._report.levels_hold:
            return "the other members of each of its cut sets meet the hazard's level"
        reason = self._reasons.of(self._events[row.name])
        line = None if self._report.line is None else self._report.line.rated
        if reason.cause is Cause.NOTHING and line is not None and line.forced_by.get(row.name):
            return f"{NEEDED_ELSEWHERE}: {forced_by(line, [row.name])}"
        if reason.cause is Cause.NOTHING and not self._report.levels_hold:
            return "no cut set or constraint was found that needs this level"
        return reason_text(reason, self._report.complete)

    def cut_sets(self, hazard: HazardAnalysis, most: int) -> list[CutSetRow]:
        rows, joints = (
            [],
            {each.name: each for each in hazard.trees.common_causes.joint_events.values()},
        )
        for cut_set in hazard.cut_sets(most) if hazard.family else ():
            names = [name for name in cut_set if name in self.failure_modes]
            joint = [name for name in cut_set if name in joints]
            achieved, falls_short = None, False
            if self._rated is not None and hazard.asil is not None:
                events = [self._events[name] for name in names]
                events += (event for name in joint for event in joints[name].failure_modes)
                total = self._rated.problem.achieved(events, self._levels)
                achieved, falls_short = Asil(min(total, Asil.D)), total < hazard.asil
            rows.append(
                CutSetRow(
                    [self.failure_modes[name] for name in names],
                    list(cut_set[len(names) + len(joint) :]),
                    achieved,
                    falls_short,
                    joint,
                )
            )
        return rows

    @functools.cached_property
    def _claims(self) -> list[IndependenceClaim]:
        return self._rated.independence_claims(MOST_CLAIMS + 1) if self._rated is not None else []

    @functools.cached_property
    def _reasons(self) -> Reasons:
        assert self._rated is not None
        return Reasons(self._rated.problem, self._levels)

    @functools.cached_property
    def _events(self) -> dict[str, int]:
        return {name: event for event, name in enumerate(self.failure_modes)}

    @functools.cached_property
    def _levels(self) -> list[int]:
        return [row.level or 0 for row in self.failure_modes.values()]
