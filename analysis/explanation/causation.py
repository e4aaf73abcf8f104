"""The propagation graph as far as hazards depend on it, with the component that each node lies in."""

from ...metamodel.credits import note_doubts
from ...metamodel.instances import Architecture, Instance
from ...metamodel.notices import NoticeLog
from ...metamodel.safety import FailureMode, Gate, OutputDeviation
from ..synthesis.fault_trees import causes_first
from ..synthesis.loops import refuse_negation
from ..synthesis.loose_ends import LooseEnds
from ..synthesis.propagation import Propagation, Signal


class Causation:
    """What causes what in an architecture, with a node for each class at every port on the way."""

    def __init__(self, architecture: Architecture, log: NoticeLog) -> None:
        self.architecture = architecture
        propagation = Propagation(architecture, compact=False)
        self.effects, self.nodes = propagation.effects, propagation.nodes
        self.tops = dict(zip(architecture.model.hazards, propagation.tops, strict=True))
        self.named = {node: each for each, node in propagation.nodes.items()}
        """The failure mode, deviation or gate of each node but the operators within some logic."""
        self.absent = set(propagation.absent.values())
        """The nodes of the parts that a variant lacks."""
        self._equations = propagation.equations
        traced = propagation.traced()
        self.stages = [each for each in causes_first(propagation.graph) if each[0] in traced]
        """Each loop, and each node that is in none, after all that can cause it."""
        self.consequences = {
            node: [each for each in propagation.graph.successors(node) if each in traced]
            for stage in self.stages
            for node in stage
        }
        for stage in self.stages:
            if len(stage) > 1:
                refuse_negation(propagation.graph.subgraph(stage), self.effects)
        dangling = [each for node, each in propagation.dangling.items() if node in traced]
        dangling.sort(key=lambda each: each.name)
        note_doubts(LooseEnds(propagation, traced, dangling).credits(), log)

    def defined_by(self, node: int) -> int | None:
        """The deviation or gate whose logic holds a node. None in the logic of a hazard."""
        while node not in self.named:
            if node in self.absent or not self.consequences[node]:
                return None
            (node,) = self.consequences[node]
        return node

    def owner(self, node: int) -> Instance:
        """The component that a node lies in. The logic of a hazard lies in the outermost one."""
        defined = self.defined_by(node)
        match named := None if defined is None else self.named[defined]:
            case Signal():
                return self.architecture.owner_of(named.side)
            case FailureMode() | Gate() if named.eContainer():
                return self.architecture.instances[named.eContainer().eContainer()]
            case Gate():  # It stands for chosen versions, and is no part of the model.
                instances = self.architecture.instances.values()
                return next(each for each in instances if each.events.get(named.name) is named)
        return self.architecture.root

    def signal(self, node: int) -> Signal | None:
        named = self.named.get(node)
        return named if isinstance(named, Signal) else None

    def equations(self, node: int) -> list[OutputDeviation]:
        """The logic of a deviation. It has none if connections alone bring it about."""
        signal = self.signal(node)
        return self._equations.get(signal, []) if signal else []

    def is_assumed(self, cause: int, effect: int) -> bool:
        """Whether only assumed logic lets one node cause another."""
        if not (equations := self.equations(effect)):
            return False
        causes = self.effects[effect].causes
        # A deviation lists its senders first, and then the top of each equation.
        flags = [False] * (len(causes) - len(equations)) + [each.is_assumed for each in equations]
        return all(flag for each, flag in zip(causes, flags, strict=True) if each == cause)
