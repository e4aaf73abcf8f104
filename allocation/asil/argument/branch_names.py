"""The names by which evidence refers to a decomposition point: those of its branches.

A point's number depends on the levels, and the name of its gate on the other gates around it. The
names of its branches depend only on what is below them.
"""

import functools
import hashlib
from collections import defaultdict
from collections.abc import Sequence

from ....analysis.results import Analysis
from ....metamodel.diagnostics import InputError, Location, suggestion
from ....metamodel.expressions import Operator
from .delivery import Branching

_LONGEST_NAME = 200
_HINT = "Copy the names of the branches from the output of --worksheet."


class BranchNames:
    """Names each node of the fault trees, and finds the gates whose inputs have given names."""

    def __init__(self, analysis: Analysis) -> None:
        self._trees, self._events = analysis.trees, analysis.event_names
        graph, tops = self._trees.graph, [each.top for each in analysis.hazards]
        self.branching = Branching(graph, tops, len(analysis.architecture.failure_modes))
        self._expressions: dict[int, str] = {}
        for gate in graph.gates_below(tops):
            self._expressions[gate] = self._expression(gate)

    def of(self, node: int) -> str:
        """A node's name in the model, or else its expression with the operands in alphabetical order."""
        if node < len(self._events):
            return self._events[node]
        return self._trees.labels.get(node) or self._expressions[node]

    def gates_joining(self, names: Sequence[str], location: Location | None) -> list[int]:
        """The ANDs and votes that have exactly these branches. It is an error if there is none."""
        # The worksheet folds a long name, so a copy of it may have line breaks for blanks.
        names = [name if name in self._nodes else " ".join(name.split()) for name in names]
        for name in names:
            if name not in self._nodes:
                hint = f"{suggestion(name, self._nodes)} {_HINT}".strip()
                raise InputError(f"no fault tree has the branch '{name}'", location, hint=hint)
        wanted, found = [self._nodes[name] for name in names], []
        for gate in sorted({gate for node in wanted[0] for gate in self._joints[node]}):
            inputs = set(self.branching.inputs(gate)[0])
            if inputs <= set().union(*wanted) and all(inputs & each for each in wanted):
                found.append(gate)
        if not found:
            message = f"no AND or vote has exactly the branches {', '.join(map(repr, names))}"
            raise InputError(message, location, hint=_HINT)
        return found

    @functools.cached_property
    def _nodes(self) -> dict[str, set[int]]:
        """The nodes by name. Gates with equal logic are one node, which so has several names."""
        nodes = defaultdict(set)
        for node, name in (*enumerate(self._events), *self._expressions.items()):
            nodes[name].add(node)
        for name, node in self._trees.named.items():
            nodes[name].add(node)
        return dict(nodes)

    @functools.cached_property
    def _joints(self) -> dict[int, list[int]]:
        """For each node, the gates at which it must fail together with another."""
        joints = defaultdict(list)
        for gate in self._expressions:
            inputs, needed = self.branching.inputs(gate)
            for each in inputs if needed > 1 else ():
                joints[each].append(gate)
        return joints

    def _expression(self, gate: int) -> str:
        kind, operands, threshold = self._trees.graph.gates[gate]
        names = sorted(
            self.of(each)
            if each < len(self._events) or each in self._trees.labels
            else f"({self.of(each)})"
            for each in operands
        )
        if kind is Operator.ATLEAST:
            text = f"{kind}({threshold}, {', '.join(names)})"
        else:
            text = f"{kind} {names[0]}" if kind is Operator.NOT else f" {kind} ".join(names)
        if len(text) <= _LONGEST_NAME:
            return text
        digest = hashlib.sha256(text.encode(errors="backslashreplace")).hexdigest()
        return f"{text[: _LONGEST_NAME // 2]}... #{digest[:12]}"
