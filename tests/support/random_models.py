"""Small random models, and the right answers for them by brute force.

The answers come from simulating the model's own description. They use nothing of asilkit.
"""

import itertools
import math
import random
from dataclasses import dataclass

from . import hiphops


@dataclass
class RandomModel:
    events: dict  # dotted name -> probability
    logic: dict  # component -> nested tuples over its events and the other components
    hazards: dict  # name -> (level, nested tuples over components)

    @classmethod
    def draw(cls, seed, *, most_events=8, negation=False):
        """With `negation` the model has NOT and XOR, and without it, loops."""
        rng = random.Random(seed)
        components = [f"C{index}" for index in range(rng.randint(2, 5))]
        events = {
            f"{rng.choice(components)}.e{index}": rng.choice([0.5, 0.1, 1e-3, rng.random()])
            for index in range(rng.randint(3, most_events))
        }
        operators = ["AND", "AND", "OR", "OR", "ATLEAST"] + ["NOT", "XOR"] * negation

        def tree(leaves, depth):
            if not depth or rng.random() < 0.2:
                return rng.choice(leaves)
            operator = rng.choice(operators)
            size = 1 if operator == "NOT" else 3 if operator == "ATLEAST" else rng.randint(2, 3)
            return (operator, *(tree(leaves, depth - 1) for _ in range(size)))

        logic = {}
        for index, name in enumerate(components):
            own = [event for event in events if event.startswith(f"{name}.")]
            inputs = components[:index] if negation else components
            logic[name] = tree(own * 3 + inputs or ["FALSE"], 2)
            if own and rng.random() < 0.6:
                logic[name] = ("OR", rng.choice(own), logic[name])
        hazards = {
            f"H{index}": (rng.randint(1, 4), tree(components, rng.randint(0, 2)))
            for index in range(rng.randint(1, 3))
        }
        return cls(events, logic, hazards)

    def text(self):
        def spelt(node, deviation):
            if isinstance(node, str):
                return deviation.format(node) if node in self.logic else node.split(".")[-1]
            operator, *operands = node[0], *(spelt(each, deviation) for each in node[1:])
            if operator == "ATLEAST":
                return f"ATLEAST(2, {', '.join(operands)})"
            return (
                f"(NOT {operands[0]})"
                if operator == "NOT"
                else f"({f' {operator} '.join(operands)})"
            )

        parts = [
            hiphops.component(
                name,
                inputs=[f"From{other}" for other in self.logic],
                events={
                    event.split(".")[1]: hiphops.fixed(probability)
                    for event, probability in self.events.items()
                    if event.startswith(f"{name}.")
                },
                outputs={"O-Out": spelt(logic, "O-From{}")},
            )
            for name, logic in self.logic.items()
        ]
        lines = [(f"{a}.Out", f"{b}.From{a}") for a, b in itertools.product(self.logic, repeat=2)]
        hazards = {
            name: (level, spelt(logic, "O-{}.Out")) for name, (level, logic) in self.hazards.items()
        }
        return hiphops.model(parts, hazards, lines)

    def occurs(self, hazard, failed):
        true = set(failed)
        for _ in self.logic:
            for name, logic in self.logic.items():
                if _holds(logic, true):
                    true.add(name)
        return _holds(self.hazards[hazard][1], true)

    def failing_states(self, hazard):
        return [
            frozenset(state)
            for size in range(len(self.events) + 1)
            for state in itertools.combinations(self.events, size)
            if self.occurs(hazard, state)
        ]

    def cut_sets(self, hazard):
        states = self.failing_states(hazard)
        return {state for state in states if not any(other < state for other in states)}

    def probability(self, hazard):
        return sum(
            math.prod(p if event in state else 1 - p for event, p in self.events.items())
            for state in self.failing_states(hazard)
        )

    def requirements(self):
        """(hazard, level, cut set) for every minimal cut set."""
        return [
            (name, level, cut_set)
            for name, (level, _) in self.hazards.items()
            for cut_set in self.cut_sets(name)
        ]


def _holds(node, true):
    if isinstance(node, str):
        return node in true
    votes = [_holds(operand, true) for operand in node[1:]]
    return {
        "AND": all(votes),
        "OR": any(votes),
        "NOT": not any(votes),
        "XOR": sum(votes) % 2 == 1,
        "ATLEAST": sum(votes) >= 2,
    }[node[0]]
