"""Find where a chain of causes breaks off, since a cause that is lost comes back as a saving.

A chain can lack its start (a deviation dangles) or its continuation (a failure mode or deviation
causes nothing). Either may be on purpose, so each is a gap, unless it looks like a slip.
"""

from collections import defaultdict
from collections.abc import Iterator

import networkx as nx

from ...metamodel.codes import Code
from ...metamodel.expressions import Constant
from ...metamodel.instances import Architecture
from ...metamodel.naming import differ_by_a_slip
from ...metamodel.notices import NoticeLog
from ...metamodel.safety import FailureMode, Gate, Refinement
from ...metamodel.wiring import PortSide, Wiring
from .propagation import DanglingDeviation, Propagation, Signal

_NEVER = Constant(False)


def note_loose_ends(
    propagation: Propagation, dangling: list[DanglingDeviation], log: NoticeLog
) -> None:
    """Note each place where a chain breaks off. `dangling` are the dangling deviations that a hazard depends on."""
    architecture = propagation.architecture
    sent: dict[PortSide, list[str]] = defaultdict(list)
    for signal, equations in propagation.equations.items():
        if any(each.logic != _NEVER for each in equations):
            sent[signal.side].append(signal.failure_class)
    for deviation in dangling:
        _note_dangling(deviation, sent, architecture, log)
    for side, classes in sent.items():
        _note_unheard(propagation, side, classes, log)
    for connection, ends in propagation.wiring.turned.items():
        name = " to ".join(map(architecture.name_of, ends))
        lead = "a connection that is drawn against the direction of both its ports is turned round"
        log.add(Code.LINK_TURNED, lead, name, connection.location)
    _note_unused(propagation, log)
    _note_not_passed_on(propagation, log)
    _note_switched_off(architecture, log)


def _note_dangling(
    deviation: DanglingDeviation,
    sent: dict[PortSide, list[str]],
    architecture: Architecture,
    log: NoticeLog,
) -> None:
    if meant := next(_alike(deviation.signal, sent), None):
        lead = "a failure class looks misspelt, and so never occurs"
        hint = f"did you mean '{meant.name_in(architecture)}'?"
        log.add(Code.MISSPELT_CLASS, lead, deviation.name, deviation.location, hint)
    else:
        lead = f"dangling deviations are taken never to occur, since {deviation.cause}"
        log.add(Code.DANGLING_DEVIATION, lead, deviation.name, deviation.location)


def _alike(signal: Signal | None, sent: dict[PortSide, list[str]]) -> Iterator[Signal]:
    if signal is not None:
        for other in sent.get(signal.side, ()):
            if differ_by_a_slip(signal.failure_class, other):
                yield Signal(signal.side, other)


def _inputs_reached(wiring: Wiring, side: PortSide) -> list[PortSide]:
    """The inputs at which the way ends for what leaves by a port."""
    inputs = (each for each in wiring.downstream(side) if not each.outgoing)
    return [each for each in inputs if not wiring.receivers(each)]


def _note_unheard(
    propagation: Propagation, side: PortSide, classes: list[str], log: NoticeLog
) -> None:
    """Note the failure classes that leave by a port, and lead nowhere or to no logic."""
    architecture, inputs = propagation.architecture, _inputs_reached(propagation.wiring, side)
    signals = [Signal(side, each) for each in classes]
    if not inputs and not any(_has_effect(propagation, each) for each in signals):
        lead = "failures leave by a port that leads nowhere, and that no hazard names"
        log.add(Code.UNCONNECTED_OUTPUT, lead, architecture.name_of(side), side.port.location)
    for signal in signals:
        awaited = propagation.nodes
        if deaf := [each for each in inputs if Signal(each, signal.failure_class) not in awaited]:
            log.add(
                Code.UNHANDLED_DEVIATION,
                "a deviation reaches an input, and no logic there takes it up",
                signal.name_in(architecture),
                propagation.equations[signal][0].location,
                f"at {', '.join(map(architecture.name_of, deaf))}",
            )


def _note_unused(propagation: Propagation, log: NoticeLog) -> None:
    architecture = propagation.architecture
    for name, mode in architecture.failure_modes.items():
        if not _has_effect(propagation, mode):
            lead = "no logic names a failure mode, so it causes nothing"
            log.add(Code.UNUSED_FAILURE_MODE, lead, name, mode.location)
    for instance in architecture.instances.values():
        own = instance.implementation
        for gate in own.gates if instance.parent else ():
            # Some tools export every output deviation once more, under its own name.
            copies = (f"{each.failure_class}-{each.port.name}" for each in own.output_deviations)
            if not _has_effect(propagation, gate) and gate.name not in copies:
                lead = "no logic takes up a gate or an exported failure"
                log.add(
                    Code.UNCONNECTED_OUTPUT, lead, f"{instance.name}.{gate.name}", gate.location
                )


def _has_effect(propagation: Propagation, cause: Signal | FailureMode | Gate) -> bool:
    node = propagation.nodes[cause]
    return next(propagation.graph.successors(node), None) is not None or node in propagation.tops


def _note_not_passed_on(propagation: Propagation, log: NoticeLog) -> None:
    """What stops a processor stops a virtual machine on it, but only where logic says so."""
    instances = propagation.architecture.instances
    for (guest, owner), taken in propagation.taken_from.items():
        hosts = (each for each in owner.with_ancestors() if each.component in guest.hosts())
        if (host := next(hosts, None)) is None:  # The failures come from what runs on it.
            continue
        beneath = {
            propagation.nodes[mode]
            for hardware in filter(None, map(instances.get, host.hosts()))
            for part in hardware.with_parts()
            for mode in part.failure_modes
        }
        causes = nx.bfs_layers(propagation.graph.reverse(copy=False), taken)
        if beneath and all(map(beneath.isdisjoint, causes)):
            lead = (
                "logic takes failures from a host, but none of the hardware that the host runs on"
            )
            detail = f"on {host.name}"
            log.add(Code.HARDWARE_NOT_PASSED_ON, lead, guest.name, guest.component.location, detail)


def _note_switched_off(architecture: Architecture, log: NoticeLog) -> None:
    for instance in sorted(architecture.instances.values(), key=lambda each: each.name):
        own, location = instance.implementation, instance.component.location
        if own.refinement is Refinement.OWN_LOGIC and any(
            inner.output_deviations or inner.components
            for component in own.components
            for inner in component.implementations
        ):
            lead = "the subsystem is ignored, and own logic used, where a component is not refined"
            log.add(Code.LOGIC_SWITCHED_OFF, lead, instance.name, location)
        if own.refinement is Refinement.SUBSYSTEM and own.output_deviations:
            lead = "own logic is ignored, and the subsystem used, where a component is refined"
            log.add(Code.LOGIC_SWITCHED_OFF, lead, instance.name, location)
