"""The credits that a model gets where a chain of causes breaks off, since a lost cause is a saving.

A chain can lack its start: a deviation dangles. Or it ends before a hazard, at a sink of the
propagation graph. Each such place is a credit, which is in doubt until the engineer gives a reason.
"""

import functools
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import replace

import networkx as nx

from ...metamodel.codes import Code
from ...metamodel.concept import hazard_levels
from ...metamodel.credits import Credit, CreditKind, Doubt
from ...metamodel.diagnostics import Location
from ...metamodel.expressions import Constant, Deviation, Operator
from ...metamodel.graphs import closure
from ...metamodel.instances import Architecture, Instance
from ...metamodel.naming import differ_by_a_slip
from ...metamodel.safety import Asil, FailureMode, Gate, Hazard, Refinement
from ...metamodel.wiring import PortSide
from .propagation import DanglingDeviation, Propagation, Signal
from .stated_chains import StatedChains

_NEVER = Constant(False)
_ASSUMED = "Its logic is the worst case, and the architecture has no path from it to a hazard."


class LooseEnds:
    """The places where the chains of one propagation graph break off."""

    def __init__(
        self, propagation: Propagation, traced: set[int], dangling: list[DanglingDeviation]
    ) -> None:
        """`traced` are the nodes, and `dangling` the dangling deviations, that a hazard depends on."""
        self._propagation, self._traced, self._dangling = propagation, traced, dangling
        self._architecture = propagation.architecture
        self._assumed_ends: set[int] = set()
        self._sent: dict[PortSide, list[str]] = defaultdict(list)
        for signal, equations in propagation.equations.items():
            if any(each.logic != _NEVER for each in equations):
                self._sent[signal.side].append(signal.failure_class)

    def credits(self) -> Iterator[Credit]:
        yield from map(self._without_start, self._dangling)
        for side, classes in self._sent.items():
            yield from self._ends_after(side, classes)
        yield from self._unused()
        yield from self._closed_loops()
        yield from self._through_stated_logic()
        yield from self._not_passed_on()
        yield from self._deaf_to_hosts()
        if self._has_assumed_logic():
            yield from self._past_a_named_fault()
            yield from self._behind_a_host()
        yield from _switched_off(self._architecture)

    def _without_start(self, deviation: DanglingDeviation) -> Credit:
        if hint := deviation.signal and self._hint(deviation.signal):
            lead = "a failure class looks misspelt, and so never occurs"
            return _credit(Code.MISSPELT_CLASS, lead, deviation.name, deviation.location, hint)
        lead = f"dangling deviations are taken never to occur, since {deviation.cause}"
        return _credit(Code.DANGLING_DEVIATION, lead, deviation.name, deviation.location)

    def _hint(self, signal: Signal) -> str:
        """Words for a class at the same port that is spelt almost alike, if there is one."""
        for other in self._sent.get(signal.side, ()):
            if differ_by_a_slip(signal.failure_class, other):
                return f"did you mean '{Signal(signal.side, other).name_in(self._architecture)}'?"
        return ""

    def _ends_after(self, side: PortSide, classes: list[str]) -> Iterator[Credit]:
        """Where the classes that leave by a port lead nowhere, or to no logic."""
        architecture, inputs = self._architecture, self._inputs_reached(side)
        signals = [Signal(side, each) for each in classes]
        if not inputs and not any(map(self._has_effect, signals)):
            lead = "failures leave by a port that leads nowhere, and that no hazard names"
            name = architecture.name_of(side)
            credit = _credit(Code.UNCONNECTED_OUTPUT, lead, name, side.port.location)
            yield self._end(credit, signals)
            return
        for signal in signals:
            if deaf := [each for each in self._deaf(signal, inputs) if not each.is_ignored]:
                code = Code.UNHANDLED_DEVIATION
                lead = "a deviation reaches an input, and no logic there uses it"
                detail = f"at {', '.join(architecture.name_of(each.side) for each in deaf)}"
            elif inputs or self._has_effect(signal) or self._is_worst_case(signal):
                continue
            else:
                code, detail = Code.UNCONNECTED_OUTPUT, self._hint(signal)
                lead = "a deviation leaves by a port that leads nowhere, and the hazards name only other classes there"
            location = self._propagation.location_of(signal)
            credit = _credit(code, lead, signal.name_in(architecture), location, detail)
            yield self._end(credit, [signal])

    def _end(self, credit: Credit, signals: list[Signal]) -> Credit:
        if not all(map(self._is_assumed, signals)):
            return credit
        return self._excused(credit, (self._propagation.nodes[each] for each in signals))

    def _excused(self, credit: Credit, ends: Iterable[int]) -> Credit:
        """Give a credit a reason in place of its doubt, since its chain ends in assumed logic.

        Logic that asilkit supplied cannot hold a mistake. Stated logic before it is checked in
        turn.
        """
        self._assumed_ends.update(ends)
        return replace(credit, reason=_ASSUMED, doubt=None)

    def _through_stated_logic(self) -> Iterator[Credit]:
        chains = StatedChains(self._propagation)
        for signal in chains.last_before(self._assumed_ends, self._traced):
            if not self._is_worst_case(signal):
                lead = "a deviation from stated logic propagates through assumed logic, but reaches no hazard"
                name = signal.name_in(self._architecture)
                yield _credit(
                    Code.UNCONNECTED_OUTPUT, lead, name, self._propagation.location_of(signal)
                )
        yield from chains.credits()

    def _is_assumed(self, signal: Signal) -> bool:
        return all(each.is_assumed for each in self._propagation.equations[signal])

    def _inputs_reached(self, side: PortSide) -> list[PortSide]:
        """The inputs at which the way ends for what leaves by a port."""
        wiring = self._propagation.wiring
        inputs = (each for each in wiring.downstream(side) if not each.outgoing)
        return [each for each in inputs if not wiring.receivers(each)]

    def _deaf(self, sent: Signal, inputs: Iterable[PortSide]) -> list[Signal]:
        """The deviation at each of these inputs at which no logic waits for it."""
        arrivals = (Signal(each, sent.failure_class) for each in inputs)
        return [each for each in arrivals if each not in self._propagation.nodes]

    def _unused(self) -> Iterator[Credit]:
        for name, mode in self._architecture.failure_modes.items():
            if not self._has_effect(mode):
                lead = "no logic names a failure mode, so it causes nothing"
                credit = _credit(Code.UNUSED_FAILURE_MODE, lead, name, mode.location)
                yield self._excused(credit, ()) if self._may_be_idle(mode) else credit
        for instance in self._architecture.instances.values():
            for gate in instance.implementation.gates:
                if not self._has_effect(gate) and not _repeats_an_output(gate, instance):
                    lead = "no logic uses a gate or an exported failure"
                    name = f"{instance.name}.{gate.name}" if instance.parent else gate.name
                    yield _credit(Code.UNCONNECTED_OUTPUT, lead, name, gate.location)

    def _may_be_idle(self, mode: FailureMode) -> bool:
        """Whether asilkit could have supplied a failure mode that no logic names.

        It joins one to each output of its part, unless that one only holds a mechanism's level.
        """
        if not mode.is_assumed:
            return False
        owner = self._architecture.owners[mode]
        providers = (each.provider for each in self._architecture.model.mechanisms)
        return not owner.implementation.output_deviations or owner.component in providers

    def _has_effect(self, cause: Signal | FailureMode | Gate) -> bool:
        node = self._propagation.nodes[cause]
        successors = self._propagation.graph.successors(node)
        return node in self._traced or next(successors, None) is not None

    def _is_worst_case(self, signal: Signal) -> bool:
        """Whether each failure behind it causes every hazard anyway."""
        propagation = self._propagation
        causes = nx.dfs_preorder_nodes(
            propagation.graph.reverse(copy=False), propagation.nodes[signal]
        )
        return all(each in propagation.effects or each in self._causing_all for each in causes)

    @functools.cached_property
    def _through_or(self) -> "nx.DiGraph[int]":
        """The graph from each effect to the causes that bring it about alone."""
        effects = self._propagation.effects
        view: nx.DiGraph[int] = nx.subgraph_view(
            self._propagation.graph.reverse(copy=False),
            filter_edge=lambda effect, _: effects[effect].operator is Operator.OR,
        )
        return view

    @functools.cached_property
    def _causing_all(self) -> set[int]:
        """The nodes from which OR gates alone lead to every hazard."""
        common = set(self._traced)
        for top in self._propagation.tops:
            if common:
                common.intersection_update(nx.dfs_preorder_nodes(self._through_or, top))
        return common

    def _closed_loops(self) -> Iterator[Credit]:
        """A credit for each loop with no way out, which is a sink though each of its nodes has an effect."""
        propagation, graph = self._propagation, self._propagation.graph
        rest = graph.subgraph(each for each in propagation.effects if each not in self._traced)
        loops = [each for each in nx.attracting_components(rest) if graph.out_degree(min(each))]
        if not loops:
            return
        ending_elsewhere = {
            propagation.nodes[signal]
            for signal in propagation.equations
            if self._deaf(signal, self._inputs_reached(signal.side))
        }
        stated = {
            propagation.nodes[each] for each in propagation.equations if not self._is_assumed(each)
        }
        assumed = {propagation.nodes[each] for each in propagation.equations} - stated
        for loop in sorted(filter(ending_elsewhere.isdisjoint, loops), key=min):
            named = (propagation.effects[each] for each in loop if propagation.effects[each].label)
            first = min(named, key=lambda each: each.label)
            lead = "failures go round in a loop that leads to no hazard"
            credit = _credit(Code.UNCONNECTED_OUTPUT, lead, first.label, first.location)
            is_assumed = stated.isdisjoint(loop) and not assumed.isdisjoint(loop)
            yield self._excused(credit, loop) if is_assumed else credit

    def _not_passed_on(self) -> Iterator[Credit]:
        """A credit for each guest that takes failures from its host, but none from the host's hardware.

        What stops a processor stops a virtual machine on it, but only where logic says so.
        """
        propagation, instances = self._propagation, self._architecture.instances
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
                lead = "logic uses the failures of a host, but not those of the hardware that the host runs on"
                code, location = Code.HARDWARE_NOT_PASSED_ON, guest.component.location
                yield _credit(code, lead, guest.name, location, f"on {host.name}")

    def _deaf_to_hosts(self) -> Iterator[Credit]:
        """A credit for each guest that leads to a hazard, and takes nothing there from its hardware.

        Other logic may use the hardware's failure modes, and then their chains end nowhere else.
        Hardware that causes the hazard alone has the worst case already.
        """
        propagation, instances = self._propagation, self._architecture.instances
        causes = propagation.graph.reverse(copy=False)
        taken: dict[tuple[Instance, Instance], set[int]] = defaultdict(set)
        for (guest, owner), some in propagation.taken_from.items():
            for each in owner.with_ancestors():
                taken[guest, each] |= some
        guests = self._guests_by_node(passing_on={host for _, host in taken})
        hardware_under = functools.cache(self._hardware_under)
        lead = "a component can cause a hazard, and its logic uses no failure of its host"
        for _, top in self._hazards_above_qm() if guests else ():
            traced = set(nx.dfs_preorder_nodes(causes, top))
            alone = set(nx.dfs_preorder_nodes(self._through_or, top))
            involved = dict.fromkeys(guests[at] for at in sorted(traced) if at in guests)
            hosted = (
                (guest, instances[host])
                for guest in involved
                for host in guest.hosts()
                if host in instances
            )
            for guest, host in hosted:
                is_heard = not traced.isdisjoint(taken[guest, host])
                for hardware, faults in hardware_under(host, is_heard).items():
                    if faults and faults.isdisjoint(traced if is_heard else alone):
                        code, location = Code.HOST_NOT_FOLLOWED, guest.component.location
                        yield _credit(code, lead, guest.name, location, f"on {hardware.name}")

    def _guests_by_node(self, passing_on: set[Instance]) -> dict[int, Instance]:
        """The components that run on a host, by the nodes of their failure modes and outputs.

        A part with no output has a question of its own beside assumed logic, and as one of the
        hosts that are `passing_on` failures.
        """
        propagation, architecture = self._propagation, self._architecture
        hosted = {each for each in architecture.instances.values() if each.hosts()}
        if not hosted:
            return {}
        is_assumed = self._has_assumed_logic()
        guests = {
            propagation.nodes[mode]: each
            for each in hosted
            if each.implementation.output_deviations or not (is_assumed or each in passing_on)
            for mode in each.failure_modes
        }
        for signal, equations in () if is_assumed else propagation.equations.items():
            sender = architecture.owner_of(signal.side)
            if sender in hosted and any(each.logic != _NEVER for each in equations):
                guests[propagation.nodes[signal]] = sender
        return guests

    def _hardware_under(self, host: Instance, is_heard: bool) -> dict[Instance, set[int]]:
        """The hardware that a guest of `host` may have forgotten, with the nodes of its faults.

        That is what encloses the host. If the guest takes no failure from the host, it is also the
        host and what that runs on.
        """
        around = [each for each in host.with_ancestors() if each.parent][1:]
        found = {each: self._effective_faults([each]) for each in around}
        if not is_heard:
            below = sorted(self._architecture.hosts_below(host), key=lambda each: each.name)
            found |= {each: self._effective_faults(each.with_parts()) for each in (host, *below)}
        return found

    def _effective_faults(self, parts: Iterable[Instance]) -> set[int]:
        """The nodes of these components' failure modes that some logic uses."""
        modes = (mode for each in parts for mode in each.failure_modes)
        return {self._propagation.nodes[each] for each in modes if self._has_effect(each)}

    def _hazards_above_qm(self) -> list[tuple[Hazard, int]]:
        """The variant's hazards that have a level or may yet get one, each with its node."""
        architecture = self._architecture
        levels = hazard_levels(architecture.model, Asil.D, architecture.variant)
        tops = dict(zip(architecture.model.hazards, self._propagation.tops, strict=True))
        return [(each, tops[each]) for each in architecture.hazards if levels[each]]

    def _has_assumed_logic(self) -> bool:
        equations = (each for some in self._propagation.equations.values() for each in some)
        modes = self._architecture.failure_modes.values()
        return any(each.is_assumed for each in equations) or any(m.is_assumed for m in modes)

    def _past_a_named_fault(self) -> Iterator[Credit]:
        """A credit for each input and host that a hazard misses by naming a part's failure mode.

        Assumed logic leads them to the part's outputs only, and an actuator may have none.
        """
        propagation, architecture = self._propagation, self._architecture
        modes = list(architecture.failure_modes.values())
        causes = propagation.graph.reverse(copy=False)
        for hazard, top in self._hazards_above_qm():
            traced = set(nx.dfs_preorder_nodes(causes, top))
            named = (architecture.owners[modes[at]] for at in sorted(traced) if at < len(modes))
            sending = {
                architecture.owner_of(each.side)
                for each in propagation.equations
                if propagation.nodes[each] in traced
            }
            for part in dict.fromkeys(each for each in named if each not in sending):
                for name, nodes in propagation.reaching(part).items():
                    if not nodes <= traced:
                        lead = "a hazard names a failure mode of a part, and misses what else can fail that part"
                        detail = f"{hazard.name}; write ANY({part.name})"
                        yield _credit(Code.PART_NAMED_BY_FAULT, lead, name, hazard.location, detail)

    def _behind_a_host(self) -> Iterator[Credit]:
        """A credit for each guest that a hazard misses, though it depends on what the host puts out.

        Assumed logic leads from a host to its guests and never back, but software drives the pins.
        """
        propagation, architecture = self._propagation, self._architecture
        nodes, causes = propagation.nodes, propagation.graph.reverse(copy=False)
        hosts = {
            nodes[each]: architecture.owner_of(each.side)
            for each in propagation.equations
            if self._is_assumed(each)
        }
        for part in architecture.instances.values():
            hosts |= {nodes[each]: part for each in part.implementation.gates}
        hosts = {at: part for at, part in hosts.items() if architecture.guests(part)}
        through_guests = {at for taken in propagation.taken_from.values() for at in taken}
        by_wires = nx.restricted_view(causes, through_guests, ())
        for hazard, top in self._hazards_above_qm() if hosts else ():
            if top in through_guests:
                continue
            sending = [hosts[at] for at in nx.dfs_preorder_nodes(by_wires, top) if at in hosts]
            traced = set(nx.dfs_preorder_nodes(causes, top)) if sending else set()
            direct = (guest for host in sending for guest in architecture.guests(host))
            for guest in closure(direct, architecture.guests):
                modes = [nodes[mode] for each in guest.with_parts() for mode in each.failure_modes]
                if modes and traced.isdisjoint(modes) and not guest.is_absent:
                    lead = "a hazard depends on what a host puts out, and misses what runs there"
                    code = Code.GUEST_NOT_FOLLOWED
                    yield _credit(code, lead, guest.name, hazard.location, hazard.name)


def _repeats_an_output(gate: Gate, owner: Instance) -> bool:
    """Whether a gate only repeats an output deviation, and so is no further path.

    Some tools export every output deviation once more, under its own name.
    """
    return any(
        gate.name == f"{each.failure_class}-{each.port.name}"
        and gate.logic in (each.logic, Deviation(each.failure_class, each.port.name))
        for each in owner.implementation.output_deviations
    )


def _switched_off(architecture: Architecture) -> Iterator[Credit]:
    instances = architecture.instances.values()
    one_sided = (
        each for each in instances if each.implementation.refinement is not Refinement.BOTH
    )
    for instance in sorted(one_sided, key=lambda each: each.name):
        own, location = instance.implementation, instance.component.location
        if own.refinement is Refinement.OWN_LOGIC and any(
            inner.output_deviations or inner.components
            for component in own.components
            for inner in component.implementations
        ):
            lead = "the subsystem is ignored, and the component's own logic is used, where a component is not refined"
            yield _credit(Code.LOGIC_SWITCHED_OFF, lead, instance.name, location)
        if own.refinement is Refinement.SUBSYSTEM and own.output_deviations:
            lead = (
                "a component's own logic is ignored, and its subsystem is used, where it is refined"
            )
            yield _credit(Code.LOGIC_SWITCHED_OFF, lead, instance.name, location)


def _credit(
    code: Code, lead: str, name: str, location: Location | None, detail: str = ""
) -> Credit:
    return Credit(CreditKind.NO_HAZARD, code, (name,), None, location, Doubt(code, lead, detail))
