"""What the analysis assumes at a component's boundary: what may come in, and what must not go out.

The component's logic is cut out of the propagation graph, and made into fault trees of its own, in
which whatever comes in is a basic event. So nothing outside has a say in what is asked of it.
"""

from collections import defaultdict
from collections.abc import Collection, Iterator

import networkx as nx

from ...allocation.asil.argument.delivery import Delivery
from ...allocation.report import Report
from ...analysis.synthesis.fault_trees import causes_first
from ...analysis.synthesis.loops import unroll
from ...analysis.synthesis.propagation import Propagation, Signal
from ...analysis.trees.fault_graph import ALWAYS, NEVER, FaultGraph
from ...metamodel.asil import notation
from ...metamodel.expressions import Operator
from ...metamodel.instances import Instance
from ...metamodel.safety import Asil, Gate
from ...metamodel.wiring import PortSide
from .supplier_part import PartStatement


class PartBoundary:
    """The deviations that enter and leave a component."""

    def __init__(self, report: Report, whole: Instance) -> None:
        self._architecture = architecture = report.analysis.architecture
        self._rated, self._whole, self._own = report.rated, whole, set(whole.with_parts())
        self._modes = list(architecture.failure_modes)
        self._levels = self._known_levels(report)
        self._propagation = propagation = Propagation(architecture, compact=False)
        self._classes: dict[PortSide, list[str]] = defaultdict(list)
        for side, failure_class in propagation.equations:
            self._classes[side].append(failure_class)
        self._waited_for = {
            signal: node
            for signal, node in propagation.nodes.items()
            if isinstance(signal, Signal)
            if signal.side.component is whole.component and not signal.side.outgoing
        }
        self._across_hosting = {
            node: "host" if other in architecture.hosts_below(part) else "guest"
            for (part, other), nodes in propagation.taken_from.items()
            if part in self._own and other not in self._own
            for node in sorted(nodes)
        }
        first = len(architecture.basic_events)
        entries = (*self._waited_for.values(), *self._across_hosting, *propagation.absent.values())
        self._events = {node: event for event, node in enumerate(dict.fromkeys(entries), first)}
        """The basic event that stands for each node through which failures come in."""
        self._graph = FaultGraph(first + len(entries))
        self._tops = self._trees_of_outputs()
        self._causes = {name: self._graph.events_below([top]) for name, top in self._tops.items()}

    def inputs(self) -> list[PartStatement]:
        """Each deviation that can arrive or that logic waits for, and the failures of hosts and guests."""
        assured, found = self._lowest_levels(), []

        def arriving(name: str, node: int | None, sources: Collection[int]) -> PartStatement:
            if not sources:
                return PartStatement(name, "never arrives", "The analysis knows no source of it.")
            level = min((assured[each] for each in sources if each in assured), default=None)
            kind, text = self._effect_of(node)
            if level:
                text += f" No cause of it is developed to less than ASIL {level}."
            return PartStatement(name, kind, text)

        for signal, sources in self._arrivals().items():
            name = signal.name_in(self._architecture)
            found.append(arriving(name, self._waited_for.get(signal), sources))
        found.sort(key=lambda each: each.subject)
        for node, role in self._across_hosting.items():
            found.append(arriving(f"A failure of a {role}", node, [node]))
        return list(dict.fromkeys(found))

    def outputs(self) -> Iterator[PartStatement]:
        """Each deviation that leaves it, with the level that its own failure modes give that."""
        graph, first = FaultGraph(self._graph.event_count), len(self._architecture.basic_events)
        tops = list(self._tops.values())
        with_sound_inputs = self._graph.copy_to(graph, tops, lambda at: at if at < first else NEVER)
        delivery = None
        if self._rated is not None:
            levels = [self._rated.levels[name] for name in self._modes]
            trees = [top for top in with_sound_inputs if top >= 0]
            delivery = Delivery(graph, trees, levels, self._rated.problem.group_of)
        for (name, top), own_top in zip(self._tops.items(), with_sound_inputs, strict=True):
            causes = [at for at in self._causes[name] if at < len(self._modes)]
            if top == NEVER:
                yield PartStatement(
                    name, "must never emit", "The analysis takes it to be impossible."
                )
            elif not causes:
                yield PartStatement(name, "may pass on", "No failure mode of its own causes it.")
            else:
                text = f"Its own causes: {', '.join(self._modes[at] for at in causes)}."
                if own_top == NEVER:
                    text += " They need a fault from outside too, so the level is only their share."
                level = None if delivery is None or own_top < 0 else Asil(delivery.of(own_top))
                yield PartStatement(name, "must not emit", text, *self._rating(causes, level))

    def _rating(self, causes: list[int], delivered: Asil | None) -> tuple[Asil | None, str]:
        """An output's level and notation. One that needs a faulty input has its causes' highest."""
        if self._rated is None or not all(at in self._levels for at in causes):
            return None, ""
        level = max(self._levels[at] for at in causes) if delivered is None else delivered
        deciding = [self._modes[at] for at in causes if self._levels[at] <= level]
        origin = max((self._rated.origins[name] or Asil.QM for name in deciding), default=None)
        return level, notation(level, origin)

    def _effect_of(self, node: int | None) -> tuple[str, str]:
        """Whether something that comes in may be passed on, and as what."""
        event = None if node is None else self._events[node]
        reached = [name for name, causes in self._causes.items() if event in causes]
        outcomes = self._graph.copy_to(
            FaultGraph(0),
            [self._tops[name] for name in reached],
            lambda at: ALWAYS if at == event else NEVER,
        )
        alone = [name for name, top in zip(reached, outcomes, strict=True) if top == ALWAYS]
        words = [f"It may lead to {', '.join(alone)}."] if alone else []
        if others := [name for name in reached if name not in alone]:
            words.append(
                f"Only with another failure or a condition may it lead to {', '.join(others)}."
            )
        words.append(f"It must have no {'other ' * bool(reached)}effect.")
        return "may pass on" if alone else "must withstand", " ".join(words)

    def _arrivals(self) -> dict[Signal, list[int]]:
        """The deviations at its inputs, each with the nodes of the outputs that send it."""
        found = defaultdict(list, {signal: list[int]() for signal in self._waited_for})
        for port in self._whole.component.ports:
            side = PortSide(port, outgoing=False)
            for sent in self._sent_to(side):
                found[Signal(side, sent.failure_class)].append(self._propagation.nodes[sent])
        return found

    def _sent_to(self, side: PortSide) -> Iterator[Signal]:
        for sender in self._architecture.wiring.upstream(side):
            yield from (Signal(sender, each) for each in self._classes.get(sender, ()))

    def _trees_of_outputs(self) -> dict[str, int]:
        """The tree of each deviation at its outputs, and of whatever else of it the outside names."""
        propagation, architecture = self._propagation, self._architecture
        events = {each for part in self._own for each in part.events.values()}
        named = {
            node: member
            for member, node in propagation.nodes.items()
            if node not in self._events
            if (
                architecture.owner_of(member.side) in self._own
                if isinstance(member, Signal)
                else member in events
            )
        }
        causes = nx.restricted_view(propagation.graph.reverse(copy=False), self._events, [])
        layers = nx.bfs_layers(causes, list(named))
        inside = {node for layer in layers for node in layer}
        nodes = {event: event for event in range(len(architecture.basic_events))} | self._events
        for stage in causes_first(nx.DiGraph(propagation.graph.subgraph(inside))):
            effect = propagation.effects.get(stage[0])
            if len(stage) > 1 or (effect and stage[0] in effect.causes):
                unroll(propagation.graph.subgraph(stage), propagation.effects, nodes, self._graph)
            elif effect:
                nodes[stage[0]] = effect.add_to(self._graph, nodes)

        tops: dict[str, list[int]] = defaultdict(list)
        for node, member in named.items():
            is_used = node in propagation.tops or not inside.issuperset(propagation.graph[node])
            if is_used and isinstance(member, Signal | Gate):
                tops[propagation.effects[node].label].append(nodes[node])
        for port in self._whole.component.ports:  # Also what nobody outside takes up.
            side = PortSide(port, outgoing=True)
            for sent in self._sent_to(side):
                if (node := propagation.nodes[sent]) in inside:
                    tops[Signal(side, sent.failure_class).name_in(architecture)].append(nodes[node])
        return {
            name: self._present(self._graph.add(Operator.OR, tops[name])) for name in sorted(tops)
        }

    def _present(self, top: int) -> int:
        """A tree without the parts that a variant lacks. They count as failed, unless that is all it takes."""
        if not (absent := {self._events[node] for node in self._propagation.absent.values()}):
            return top

        def taking(state: int) -> int:
            return self._graph.copy_to(
                self._graph, [top], lambda at: state if at in absent else at
            )[0]

        return taking(NEVER) if (failed := taking(ALWAYS)) == ALWAYS else failed

    def _lowest_levels(self) -> dict[int, Asil]:
        """For each node, the lowest level among all that can lead to it. With none, that is QM."""
        events: dict[Asil, list[int]] = defaultdict(list)
        for at in range(len(self._architecture.basic_events) if self._levels else 0):
            events[self._levels.get(at, Asil.QM)].append(at)
        return {
            node: level
            for level in sorted(events, reverse=True)
            for layer in nx.bfs_layers(self._propagation.graph, events[level])
            for node in layer
        }

    def _known_levels(self, report: Report) -> dict[int, Asil]:
        levels = {} if report.rated is None else report.rated.levels
        known = (each for each in enumerate(self._modes) if each[1] not in report.missing)
        return {at: levels[name] for at, name in known if name in levels}
