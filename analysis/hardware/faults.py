"""The random hardware faults that count for a safety goal, with their rates and coverages."""

import functools
import math
from dataclasses import dataclass, replace

from ...metamodel.codes import Code
from ...metamodel.concept import latent_coverage_of, protections
from ...metamodel.credits import Credit, CreditKind, Doubt
from ...metamodel.diagnostics import InputError, Location
from ...metamodel.instances import Instance, is_systematic
from ...metamodel.safety import (
    ComponentKind,
    ConstantRate,
    DormantFailure,
    FailureMode,
    FailureModeKind,
    PeriodicTest,
)
from ...reliability.unavailability import is_never_repaired, mission_time_of, states_rate
from ...reliability.units import FIT, SECONDS_PER_HOUR
from ..goals import GoalAnalysis
from ..results import Analysis
from ..synthesis.common_causes import JointEvent
from .classification import Classification
from .coverage import AssumedCoverage, stated_coverage
from .misspelt import behind_misspelt_classes


@dataclass(frozen=True, kw_only=True)
class HardwareFault:
    """A failure mode, or a joint event of a common cause group, with what the model says of it."""

    name: str
    component: str
    location: Location | None
    fit: float | None
    """Its rate; None where the model has no constant one."""
    hardware_fit: float
    """The part of its rate that belongs to safety-related hardware, and so counts in the total."""
    coverage: float | None = None
    """Its diagnostic coverage for one goal, stated or assumed; None if it is in no cut set."""
    assumed: AssumedCoverage | None = None
    latent_coverage: float
    mechanism: str = ""
    time_to_detection: float = 0.0
    """The hours that its slowest mechanism for latent faults takes to find it."""
    time_to_repair: float | None = None
    """The mean hours until a detected fault is repaired; infinite if it never is."""
    lifetime: float | None = None
    is_joint: bool = False
    is_hardware: bool = True
    """Whether it is a fault of hardware, not one of software or the environment that has a rate.

    What it costs is counted, and its rate is kept out of the total, where it would flatter a figure.
    """


class FaultInventory:
    """The faults of a model. Each is read once, however many goals it counts for."""

    def __init__(self, analysis: Analysis, mission_time: float | None) -> None:
        self._architecture, self._mission_time = analysis.architecture, mission_time
        self._names, self._joints = analysis.event_names, analysis.trees.common_causes.joint_events
        self._modes = list(self._architecture.failure_modes.values())
        self._events = {mode: event for event, mode in enumerate(self._modes)}
        self._protections = protections(self._architecture)
        self._fault = functools.cache(self._read)
        self.misspelt = behind_misspelt_classes(analysis)
        """The events that count as violating each goal of their part alone, until the gap is closed."""
        self.left_out: dict[int, Credit] = {}
        """The failure modes in cut sets that the metrics do not count."""
        self.in_cut_sets: dict[FailureMode, None] = {}
        """The failure modes in the cut sets of the goals read so far."""

    def of_goal(
        self, goal: GoalAnalysis, classes: list[Classification]
    ) -> dict[int, HardwareFault]:
        """By event: the random failure modes of the safety-related components, and their common causes.

        `classes` has those of each of the goal's hazards.
        """
        in_cut_sets = sorted(set().union(*(each.orders for each in classes)))
        own = [event for event in in_cut_sets if event not in self._joints]
        self.in_cut_sets |= dict.fromkeys(self._modes[event] for event in own)
        faults = {event: self._fault(event) for event in own if self._counts(event)}
        owners = (self._owner(event) for event, each in faults.items() if each.is_hardware)
        # Nothing shows that two events outside all components belong to one part.
        for part in dict.fromkeys(owner for owner in owners if owner.parent):
            random = (self._events[each] for each in part.failure_modes if not is_systematic(each))
            faults |= {at: self._fault(at) for at in random if self._fault(at).is_hardware}
        for event in filter(self._joints.__contains__, in_cut_sets):
            self._split_off(event, self._joints[event], faults)
        for event in filter(faults.__contains__, in_cut_sets):
            faults[event] = _with_coverage(faults[event], event, goal, classes)
        for event in self.misspelt.intersection(faults):
            stated = [stated_coverage(each, event) for each in goal.hazards]
            assumed = AssumedCoverage.MISSPELT if None in stated else None
            coverage = min(each or 0.0 for each in stated)
            faults[event] = replace(faults[event], coverage=coverage, assumed=assumed)
        return faults

    def _owner(self, event: int) -> Instance:
        return self._architecture.owners[self._modes[event]]

    def _counts(self, event: int) -> bool:
        """Whether a failure mode in a cut set is a random fault. The others are noted as left out."""
        if self._is_random(event):
            return True
        mode, name = self._modes[event], self._names[event]
        credit = Credit(CreditKind.RATE_LEFT_OUT, "systematic", (name,), location=mode.location)
        if not is_systematic(mode):
            lead = "faults of software or of the environment that have no rate are left out of the hardware metrics"
            credit = replace(
                credit, topic="no-hardware", doubt=Doubt(Code.NOT_COUNTED_AS_HARDWARE, lead)
            )
        elif states_rate(mode.unavailability):
            lead = "faults that are marked as systematic are left out of the hardware metrics, though they have a rate"
            credit = replace(credit, doubt=Doubt(Code.NOT_COUNTED_AS_HARDWARE, lead))
        else:
            credit = replace(credit, reason="it is marked as systematic, and has no rate")
        self.left_out[event] = credit
        return False

    def _is_random(self, event: int) -> bool:
        mode = self._modes[event]
        return not is_systematic(mode) and (
            self._fault(event).is_hardware or states_rate(mode.unavailability)
        )

    def _read(self, event: int) -> HardwareFault:
        mode, name, owner = self._modes[event], self._names[event], self._owner(event)
        fit = None if (rate := _rate(mode)) is None else tidy(rate / FIT)
        protected = self._protections.get(mode, ())
        for what, value, highest in (
            ("rate", fit, math.inf),
            ("coverage", mode.coverage, 1),
            *(("coverage", each.coverage, 1) for each in mode.goal_coverages),
            *(("coverage", each.coverage, 1) for each in protected),
            *(("latent coverage", each.latent_coverage, 1) for each in protected),
            ("latent coverage", mode.latent_coverage, 1),
            ("time to repair", mode.time_to_repair, math.inf),
        ):
            if value is not None and not (0 <= value <= highest and math.isfinite(value)):
                allowed = "between 0 and 1" if highest == 1 else "zero or more"
                raise InputError(
                    f"the {what} of '{name}' is {value:g}, but must be {allowed}", mode.location
                )
        kinds = (each.component.kind for each in owner.with_ancestors())
        kind = next((each for each in kinds if each is not ComponentKind.UNSPECIFIED), None)
        is_hardware = (
            kind is not ComponentKind.SOFTWARE and mode.kind is not FailureModeKind.ENVIRONMENT
        )
        names = (mode.mechanism, *(each.mechanism.name for each in protected))
        lifetime = mission_time_of(self._architecture, mode, self._mission_time)
        waits = (each.mechanism.detection_time or 0.0 for each in protected if each.latent_coverage)
        wait = max(waits, default=0.0) / SECONDS_PER_HOUR
        is_found = not (lifetime and wait >= lifetime)
        return HardwareFault(
            name=name,
            component=owner.name,
            location=mode.location,
            fit=fit,
            hardware_fit=(fit or 0.0) if is_hardware else 0.0,
            latent_coverage=(latent_coverage_of(mode, protected) or 0.0) * is_found,
            mechanism=", ".join(dict.fromkeys(filter(None, names))),
            time_to_detection=wait,
            time_to_repair=_time_to_repair(mode),
            lifetime=lifetime,
            is_hardware=is_hardware,
        )

    def _split_off(self, event: int, joint: JointEvent, counted: dict[int, HardwareFault]) -> None:
        """Give a joint event a fault of its own, and take its share from the rates of its members.

        It is as frequent as its likeliest member makes it. A member that is not safety-related
        must not pad the total, so that gets only the share of those that are.
        """
        events = (each.event for each in joint.members if each.event is not None)
        members = {at: self._fault(at) for at in events if self._is_random(at)}
        if not members:
            return
        faults = members.values()
        rates = [each.fit for each in faults]
        related = (each.hardware_fit for at, each in members.items() if at in counted)
        is_hardware = all(each.is_hardware for each in faults)
        counted[event] = HardwareFault(
            name=joint.name,
            component=joint.group.definition.name,
            location=joint.group.definition.location,
            fit=None if None in rates else tidy(joint.share * max(filter(None, rates), default=0)),
            hardware_fit=tidy(joint.share * max(related, default=0)) if is_hardware else 0.0,
            latent_coverage=min(each.latent_coverage for each in faults),
            time_to_detection=max(each.time_to_detection for each in faults),
            time_to_repair=max(
                filter(None, (each.time_to_repair for each in faults)), default=None
            ),
            lifetime=max(filter(None, (each.lifetime for each in faults)), default=None),
            is_joint=True,
            is_hardware=is_hardware,
        )
        for member, whole in members.items():
            if member in counted and whole.fit and (left := counted[member].fit):
                own = tidy(max(left - joint.share * whole.fit, joint.group.shares[1] * whole.fit))
                counted[member] = replace(whole, fit=own, hardware_fit=own * whole.is_hardware)


def _with_coverage(
    fault: HardwareFault, event: int, goal: GoalAnalysis, classes: list[Classification]
) -> HardwareFault:
    """The fault with the lowest coverage that it has under any hazard of the goal."""
    found: list[tuple[float, AssumedCoverage | None]] = []
    for hazard, own in zip(goal.hazards, classes, strict=True):
        if (order := own.orders.get(event)) is None:
            continue
        stated = stated_coverage(hazard, event)
        if order == 1 and fault.is_joint:
            assumed = AssumedCoverage.COMMON_CAUSE
        elif stated is not None:
            found.append((stated, None))
            continue
        elif event in own.only_with_guests:
            assumed = AssumedCoverage.OWN_GUESTS
        else:
            assumed = AssumedCoverage.ALONE if order == 1 else AssumedCoverage.WITH_PARTNERS
        found.append((assumed.share, assumed))
    coverage, reason = min(found, key=lambda each: each[0])
    return replace(fault, coverage=coverage, assumed=reason)


def _time_to_repair(mode: FailureMode) -> float | None:
    """How long a fault that is found stays, on average: the longer of the stated and the implied time."""
    times = (mode.time_to_repair, _implied_time_to_repair(mode))
    return max((each for each in times if each is not None), default=None)


def _implied_time_to_repair(mode: FailureMode) -> float | None:
    match data := mode.unavailability:
        case DormantFailure():
            return data.inspection_interval / 2 + data.repair_time
        case PeriodicTest():
            until_test = max(data.test_interval, data.first_test) / 2
            if data.repair_rate is None:
                return until_test
            return until_test + 1 / data.repair_rate if data.repair_rate else math.inf
        case ConstantRate() if data.repair_rate:
            return 1 / data.repair_rate
        case ConstantRate() if is_never_repaired(data):
            return math.inf
    return None


def _rate(mode: FailureMode) -> float | None:
    """The constant failure rate of a failure mode, per hour, or None if it has none.

    Tests and repairs earn no credit. No one rate stands for wear, or for failing from the start.
    """
    match data := mode.unavailability:
        case ConstantRate() if data.initial_probability:
            return None
        case ConstantRate() | DormantFailure() | PeriodicTest():
            return data.failure_rate
    return None


def tidy(number: float) -> float:
    """Round to 12 significant digits, so that a coverage of 99 % meets a target of 99 %."""
    return float(f"{number:.12g}")
