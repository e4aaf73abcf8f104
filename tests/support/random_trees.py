"""Random fault trees with sharing, and their truth tables, which use nothing of asilkit."""

import functools
import itertools
import math
import operator
import random
from dataclasses import dataclass

EVENTS = 11
_STATES = range(1 << EVENTS)
_ALWAYS = (1 << len(_STATES)) - 1
_EVENT_TABLES = [
    sum(1 << state for state in _STATES if state >> event & 1) for event in range(EVENTS)
]


@dataclass
class RandomTree:
    """Nodes below EVENTS are events, and each gate is (kind, operands, threshold). The last is the top."""

    gates: list
    probabilities: list

    @classmethod
    def draw(cls, seed, *, negation):
        rng, gates = random.Random(seed), []
        kinds = ["AND", "AND", "OR", "OR", "OR", "ATLEAST"] + ["NOT", "XOR"] * negation

        def add(kind, operands):
            threshold = min(2, len(operands)) if kind == "ATLEAST" else 0
            gates.append((kind, operands[:1] if kind == "NOT" else operands, threshold))
            return EVENTS + len(gates) - 1

        # Events come alone, side by side under one kind of gate, or in a module of their own.
        events, leaves, side_by_side = rng.sample(range(EVENTS), EVENTS), [], []
        while events:
            chosen = [events.pop() for _ in range(min(rng.choice([1, 1, 1, 1, 2, 3]), len(events)))]
            if len(chosen) == 2 and rng.random() < 0.6:
                side_by_side.append((rng.choice(["AND", "OR"]), chosen))
            elif len(chosen) == 3 and rng.random() < 0.5:
                first, second = (
                    add(rng.choice(kinds), chosen[:2]),
                    add(rng.choice(kinds), chosen[1:]),
                )
                leaves.append(add(rng.choice(kinds), [first, second]))
            else:
                leaves.append(chosen[0] if len(chosen) == 1 else add(rng.choice(kinds), chosen))
        unused = []
        for _ in range(rng.randint(3, 12)):
            kind = rng.choice(kinds)
            operands = rng.choices(leaves, k=rng.choice([1, 2, 2, 3]))
            operands += [unused.pop() for _ in range(rng.randint(0, min(len(unused), 1)))]
            for wanted, together in side_by_side:
                operands += together * (wanted == kind and rng.random() < 0.5)
            unused.append(add(kind, operands))
            leaves += unused[-1:] * (rng.random() < 0.3)
        if rng.random() < 0.2:
            unused.append(add("OR", [add("AND", rng.choices(leaves, k=3)) for _ in range(12)]))
        add(rng.choice(["AND", "AND", "OR", "ATLEAST"]), unused)
        return cls(gates, [rng.choice([0.5, 1e-3, rng.random()]) for _ in range(EVENTS)])

    @functools.cached_property
    def failing_states(self):
        tables = list(_EVENT_TABLES)
        for kind, operands, threshold in self.gates:
            inputs = [tables[each] for each in operands]
            if kind == "ATLEAST":
                chosen = itertools.combinations(inputs, threshold)
                kind, inputs = "OR", [functools.reduce(operator.and_, each) for each in chosen]
            elif kind == "NOT":
                kind, inputs = "XOR", [*inputs, _ALWAYS]
            join = {"AND": operator.and_, "OR": operator.or_, "XOR": operator.xor}[kind]
            tables.append(functools.reduce(join, inputs))
        return [state for state in _STATES if tables[-1] >> state & 1]

    def cut_sets(self):
        minimal = []
        for state in self.failing_states:
            if not any(smaller & state == smaller for smaller in minimal):
                minimal.append(state)
        return sorted(
            tuple(each for each in range(EVENTS) if state >> each & 1) for state in minimal
        )

    def probability(self):
        return sum(
            math.prod(
                p if state >> event & 1 else 1 - p for event, p in enumerate(self.probabilities)
            )
            for state in self.failing_states
        )
