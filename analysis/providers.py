"""What the provider of a safety mechanism relies on: its hosts, whatever can fail it, and what it acts on."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import networkx as nx

from ..metamodel.instances import Architecture, Instance
from ..metamodel.safety import Asil
from ..metamodel.wiring import PortSide
from .mechanisms import MechanismAnalysis, mechanisms_of
from .results import Analysis
from .synthesis.propagation import Signal


@dataclass(frozen=True)
class ProviderSupport:
    """The failure modes outside a mechanism's provider that can make it fail."""

    mechanism: MechanismAnalysis
    of_hosts: frozenset[int]
    upstream: frozenset[int]
    """Those that reach its outputs, and those of the components around it and around its hosts."""
    guests: tuple[str, ...]
    """What runs on the provider, and is no part of it."""
    absent: tuple[str, ...]
    """The components within, before or after the provider that the variant lacks."""

    def levels(self) -> dict[int, Asil]:
        """What the mechanism asks of them. Upstream, a goal's own cut sets decide where they can."""
        levels: dict[int, Asil] = {}
        asked = {(each.goal, each.asil) for each in self.mechanism.duties if each.asil}
        for goal, level in sorted(asked, key=lambda each: each[1]):
            unrated = self.upstream.difference(*(each.failure_modes for each in goal.hazards))
            levels |= dict.fromkeys(self.of_hosts | unrated, level)
        return dict(sorted(levels.items()))

    def possible_providers(self) -> tuple[str, ...]:
        """The guests that may do the work. Hardware that watches only itself needs none."""
        own = self.mechanism.events
        watches_others = any(each.asil and each.event not in own for each in self.mechanism.duties)
        return self.guests if watches_others else ()

    def defeating_faults(self) -> list[str]:
        """The faults that it is said to cover, though they may take it down with them.

        One that shares a cut set with the provider only reaches it to be detected.
        """
        faults = (
            each.fault
            for each in self.mechanism.duties
            if each.event in self.of_hosts or (each.event in self.upstream and not each.partners)
            if each.protection.controls and each.goal.asil is not Asil.QM
        )
        return list(dict.fromkeys(faults))


def supports_of(analysis: Analysis) -> Iterator[ProviderSupport]:
    """What the provider relies on, for each mechanism that protects a goal and has a provider."""
    mechanisms = [each for each in mechanisms_of(analysis) if each.duties and each.by is not None]
    if not mechanisms:
        return
    architecture, propagation = analysis.architecture, analysis.trees.propagation
    assert propagation is not None
    causes = propagation.graph.reverse(copy=False)
    outputs: dict[Instance, list[int]] = defaultdict(list)
    for signal, node in propagation.nodes.items():
        if isinstance(signal, Signal) and signal.side.outgoing:
            outputs[architecture.owner_of(signal.side)].append(node)
    for mechanism in mechanisms:
        parts = _parts_of(mechanism, architecture)
        hosts = {host for part in parts for host in architecture.hosts_below(part)}
        modes = (
            mode for host in hosts for part in host.with_parts() for mode in part.failure_modes
        )
        starts = {node for part in parts for node in outputs[part]}
        for part in (each for each in parts if each.failure_modes and not outputs[each]):
            # With no output, it has no logic that could say what it withstands.
            starts.update(*propagation.reaching(part).values())
        wholes = {
            each for own in (parts[0], *hosts) for each in own.with_ancestors() if each.parent
        }
        starts.update(propagation.nodes[mode] for each in wholes for mode in each.failure_modes)
        before = {at for layer in nx.bfs_layers(causes, list(starts)) for at in layer}
        upstream = (at for at in before if at < len(architecture.failure_modes))
        absent = {
            each
            for each, at in propagation.absent.items()
            if at in before and isinstance(each, Instance)
        }
        served = (part for part, _ in _served(mechanism, analysis))
        absent.update(each for each in (*parts, *served) if each.is_absent)
        guests = {
            architecture.instances[guest]
            for part in parts
            for guest in architecture.wiring.guests(part.component)
        }
        yield ProviderSupport(
            mechanism,
            frozenset(map(propagation.nodes.__getitem__, modes)).difference(mechanism.events),
            frozenset(upstream).difference(mechanism.events),
            tuple(sorted(each.name for each in guests.difference(parts) if not each.is_absent)),
            tuple(sorted(each.name for each in absent)),
        )


def own_faults(mechanism: MechanismAnalysis) -> list[str]:
    """The faults of its own provider that a mechanism keeps from a goal, and that may defeat it.

    Where such a fault shares a cut set with another of the provider, the model tells the two apart.
    """
    duties = (each for each in mechanism.duties if each.is_sole_defence)
    return list(dict.fromkeys(each.fault for each in duties if each.event in mechanism.events))


def weak_receivers(
    mechanism: MechanismAnalysis, analysis: Analysis, levels: Sequence[int]
) -> list[str]:
    """The components that a provider sends to, such as a relay, and that are below its mechanism's level."""
    weak = set[str]()
    for part, level in _served(mechanism, analysis):
        assert analysis.trees.propagation is not None
        numbers = analysis.trees.propagation.nodes
        weak.update(part.name for each in part.failure_modes if levels[numbers[each]] < level)
    return sorted(weak)


def _served(mechanism: MechanismAnalysis, analysis: Analysis) -> Iterator[tuple[Instance, Asil]]:
    """The components through which a mechanism may bring about the safe state, with the level for that.

    The search ends at a component in the goal's cut sets, since those decide its level.
    """
    goals = {each.goal: each.asil for each in mechanism.duties if each.is_sole_defence}
    if not goals or mechanism.by is None:
        return
    assert analysis.trees.propagation is not None
    architecture, numbers = analysis.architecture, analysis.trees.propagation.nodes
    for goal, level in goals.items():
        rated = frozenset[int]().union(*(each.failure_modes for each in goal.hazards))
        pending = _parts_of(mechanism, architecture)
        seen = set(pending)
        for sender in pending:
            for part in set(_receivers(sender, architecture)) - seen:
                seen.add(part)
                if rated.isdisjoint(numbers[each] for each in part.failure_modes):
                    pending.append(part)
                    yield part, level


def _parts_of(mechanism: MechanismAnalysis, architecture: Architecture) -> list[Instance]:
    """A mechanism's provider, and then the components within it."""
    assert mechanism.definition.provider is not None
    return architecture.instances[mechanism.definition.provider].with_parts()


def _receivers(sender: Instance, architecture: Architecture) -> Iterator[Instance]:
    """The components that take up what one sends, at an input that they do not ignore as a whole."""
    wiring = architecture.wiring
    for side in wiring.downstream(*(PortSide(each, True) for each in sender.component.ports)):
        if not (side.outgoing or wiring.receivers(side) or Signal(side, "").is_ignored):
            yield architecture.owner_of(side)
