"""What the provider of a safety mechanism relies on: its hosts, and whatever can fail it."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass

import networkx as nx

from ..metamodel.instances import Instance
from ..metamodel.safety import Asil
from .mechanisms import MechanismAnalysis, mechanisms_of
from .results import Analysis
from .synthesis.propagation import Propagation, Signal


@dataclass(frozen=True)
class ProviderSupport:
    """The failure modes outside a mechanism's provider that can make it fail."""

    mechanism: MechanismAnalysis
    of_hosts: frozenset[int]
    upstream: frozenset[int]
    guests: tuple[str, ...]
    """What runs on the provider, and is no part of it."""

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
    """For each mechanism that protects a goal and has a provider."""
    mechanisms = [each for each in mechanisms_of(analysis) if each.duties and each.by is not None]
    if not mechanisms:
        return
    architecture = analysis.architecture
    propagation = Propagation(architecture)
    causes = propagation.graph.reverse(copy=False)
    outputs: dict[Instance, list[int]] = defaultdict(list)
    for signal, node in propagation.nodes.items():
        if isinstance(signal, Signal) and signal.side.outgoing:
            outputs[architecture.owner_of(signal.side)].append(node)
    for mechanism in mechanisms:
        assert mechanism.definition.provider is not None
        parts = architecture.instances[mechanism.definition.provider].with_parts()
        hosts = {host for part in parts for host in architecture.hosts_below(part)}
        modes = (
            mode for host in hosts for part in host.with_parts() for mode in part.failure_modes
        )
        starts = {node for part in parts for node in outputs[part]}
        for part in (each for each in parts if each.failure_modes and not outputs[each]):
            # With no output, it has no logic that could say what it withstands.
            starts.update(*propagation.reaching(part).values())
        layers = nx.bfs_layers(causes, list(starts))
        upstream = (at for layer in layers for at in layer if at < len(architecture.failure_modes))
        guests = {
            architecture.instances[guest]
            for part in parts
            for guest in architecture.wiring.guests(part.component)
        }
        yield ProviderSupport(
            mechanism,
            frozenset(map(propagation.nodes.__getitem__, modes)).difference(mechanism.events),
            frozenset(upstream).difference(mechanism.events),
            tuple(sorted(each.name for each in guests.difference(parts))),
        )
