"""The random hardware faults that count for a safety goal, with their rates and coverages."""

import math
from dataclasses import dataclass, replace

from ...metamodel.codes import Code
from ...metamodel.diagnostics import InputError, Location
from ...metamodel.instances import Instance, is_systematic
from ...metamodel.notices import NoticeLog
from ...metamodel.safety import (
    ComponentKind,
    ConstantRate,
    DormantFailure,
    FailureMode,
    FailureModeKind,
    Hazard,
    PeriodicTest,
)
from ...reliability.unavailability import mission_time_of
from ...reliability.units import FIT
from ..results import HazardAnalysis
from ..synthesis.common_causes import JointEvent


@dataclass(frozen=True, kw_only=True)
class HardwareFault:
    """A failure mode, or a joint event of a common cause group, with what the model says of it."""

    name: str
    component: str
    location: Location | None
    fit: float | None
    """Its rate; None where the model has no constant one."""
    coverage: float | None
    latent_coverage: float
    mechanism: str = ""
    time_to_repair: float | None = None
    lifetime: float | None = None
    is_joint: bool = False
    is_hardware: bool = True
    """False for a fault of software or of the environment that has a rate all the same.

    What it costs is counted, and its rate is kept out of the total, where it would flatter a figure.
    """


def hardware_faults(
    hazard: HazardAnalysis, orders: dict[int, int], mission_time: float | None, log: NoticeLog
) -> dict[int, HardwareFault]:
    """By event: the random failure modes of the safety-related components, and their common causes."""
    architecture = hazard.architecture
    faults: dict[int, HardwareFault] = {}
    parts: dict[int, Instance | int] = {}
    for event, (name, mode) in enumerate(architecture.failure_modes.items()):
        if is_systematic(mode):
            if event in orders and isinstance(mode.unavailability, ConstantRate):
                lead = "faults that are marked as systematic are left out of the hardware metrics, though they have a rate"
                log.add(Code.NOT_COUNTED_AS_HARDWARE, lead, name, mode.location)
            continue
        owner = architecture.owners[mode]
        fault = _fault(name, mode, owner, hazard, mission_time)
        if not fault.is_hardware and event not in orders:
            continue
        if not fault.is_hardware and fault.fit is None:
            lead = "faults of software or of the environment that have no rate are left out of the hardware metrics"
            log.add(Code.NOT_COUNTED_AS_HARDWARE, lead, name, mode.location)
            continue
        faults[event] = fault
        # Nothing shows that two events outside all components belong to one part.
        parts[event] = owner if owner.parent and fault.is_hardware else event
    related = {part for event, part in parts.items() if event in orders}
    counted = {event: fault for event, fault in faults.items() if parts[event] in related}
    joints = hazard.trees.common_causes.joint_events
    for event, joint in joints.items():
        if orders.get(event, math.inf) <= 2:
            _split_off(event, joint, orders[event], faults, counted)
    return counted


def _fault(
    name: str, mode: FailureMode, owner: Instance, hazard: HazardAnalysis, default: float | None
) -> HardwareFault:
    rate = _rate(mode)
    kinds = (each.component.kind for each in owner.with_ancestors())
    kind = next((each for each in kinds if each is not ComponentKind.UNSPECIFIED), None)
    fault = HardwareFault(
        name=name,
        component=owner.name,
        location=mode.location,
        fit=None if rate is None else tidy(rate / FIT),
        coverage=_coverage(mode, hazard.hazard),
        latent_coverage=mode.latent_coverage or 0.0,
        mechanism=mode.mechanism,
        time_to_repair=_time_to_repair(mode),
        lifetime=mission_time_of(hazard.architecture, mode, default),
        is_hardware=kind is not ComponentKind.SOFTWARE
        and mode.kind is not FailureModeKind.ENVIRONMENT,
    )
    for what, value, highest in (
        ("rate", fault.fit, math.inf),
        ("coverage", fault.coverage, 1),
        ("latent coverage", fault.latent_coverage, 1),
        ("time to repair", fault.time_to_repair, math.inf),
    ):
        if value is not None and not (0 <= value <= highest and math.isfinite(value)):
            allowed = "between 0 and 1" if highest == 1 else "zero or more"
            raise InputError(
                f"the {what} of '{name}' is {value:g}, but must be {allowed}", mode.location
            )
    return fault


def _time_to_repair(mode: FailureMode) -> float | None:
    """How long a fault that is found stays, on average: as stated, or as its failure data implies."""
    if mode.time_to_repair is not None:
        return mode.time_to_repair
    match data := mode.unavailability:
        case DormantFailure():
            return data.inspection_interval / 2 + data.repair_time
        case PeriodicTest():
            return data.test_interval / 2 + (1 / data.repair_rate if data.repair_rate else 0.0)
        case ConstantRate() if data.repair_rate:
            return 1 / data.repair_rate
    return None


def _rate(mode: FailureMode) -> float | None:
    """Tests and repairs earn no credit. No one rate stands for wear, or for failing from the start."""
    match data := mode.unavailability:
        case ConstantRate() if data.initial_probability:
            return None
        case ConstantRate() | DormantFailure() | PeriodicTest():
            return data.failure_rate
    return None


def _coverage(mode: FailureMode, goal: Hazard) -> float | None:
    own = (each.coverage for each in mode.goal_coverages if each.hazard is goal)
    return min(own, default=mode.coverage)


def _split_off(
    event: int,
    joint: JointEvent,
    order: int,
    faults: dict[int, HardwareFault],
    counted: dict[int, HardwareFault],
) -> None:
    """Give a joint event a fault of its own, and take its share from the rates of its members.

    No coverage is credited where it violates the goal alone, since it may fail the mechanism too.
    """
    members = {each.event: faults[each.event] for each in joint.members if each.event in faults}
    if not members:
        return
    rates = [each.fit for each in members.values()]
    coverages = [each.coverage for each in members.values() if each.coverage is not None]
    repairs = [each.time_to_repair for each in members.values() if each.time_to_repair]
    counted[event] = HardwareFault(
        name=joint.name,
        component=joint.group.definition.name,
        location=joint.group.definition.location,
        fit=None if None in rates else tidy(joint.share * max(filter(None, rates), default=0)),
        coverage=None if order == 1 else min(coverages, default=None),
        latent_coverage=min(each.latent_coverage for each in members.values()),
        time_to_repair=max(repairs, default=None),
        lifetime=max(filter(None, (each.lifetime for each in members.values())), default=None),
        is_joint=True,
        is_hardware=all(each.is_hardware for each in members.values()),
    )
    for member, whole in members.items():
        if member in counted and whole.fit and (left := counted[member].fit):
            own = max(left - joint.share * whole.fit, joint.group.shares[1] * whole.fit)
            counted[member] = replace(whole, fit=tidy(own))


def tidy(number: float) -> float:
    """Without the last digits of floating point, so that a coverage of 99 % meets a target of 99 %."""
    return float(f"{number:.12g}")
