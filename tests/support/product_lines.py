"""Random product lines, and their cut sets and optimum by enumeration, with none of asilkit's code."""

import itertools
import random
from dataclasses import dataclass

import numpy as np

from tests.support.brute_force import LEVELS, BruteForce

COSTS = [0, 10, 20, 40, 50]


def _tree(rng, operands, negates):
    """Logic as nested tuples: a name, or an operator and its operands."""
    operands = rng.sample(operands, len(operands))
    if len(operands) == 3 and rng.random() < 0.3:
        return ("VOTE", *operands)
    tree, *others = operands
    for each in others:
        each = ("NOT", each) if negates and rng.random() < 0.2 else each
        tree = ("AND" if isinstance(each, tuple) else rng.choice(("AND", "OR")), tree, each)
    return tree


def _text(tree, spell):
    if isinstance(tree, str):
        return spell(tree)
    operator, *operands = (each if at == 0 else _text(each, spell) for at, each in enumerate(tree))
    if operator == "VOTE":
        return f"ATLEAST(2, {', '.join(operands)})"
    return f"(NOT {operands[0]})" if operator == "NOT" else f"({f' {operator} '.join(operands)})"


def _holds(tree, value):
    if isinstance(tree, str):
        return value(tree)
    values = [_holds(each, value) for each in tree[1:]]
    count = {"AND": len(values), "OR": 1, "VOTE": 2}.get(tree[0])
    return not values[0] if count is None else sum(values) >= count


def _minimal(sets):
    return {each for each in sets if not any(other < each for other in sets)}


@dataclass
class ProductLine:
    logic: dict  # component -> alternative -> tree over its failure modes and other components
    hazards: dict  # name -> (level, tree over components and the condition)
    hosts: dict  # component -> its hardware
    variants: dict  # with the keys of the YAML format

    @classmethod
    def draw(cls, seed):
        rng, logic = random.Random(seed), {}
        negates = seed % 5 == 0
        for name in "abcde"[: rng.randint(3, 5)]:
            senders = rng.sample(list(logic), min(len(logic), rng.choice((0, 0, 1, 2))))
            logic[name] = {"Old": _tree(rng, ["F", *senders], negates)}
        if rng.random() < 0.4:
            name = rng.choice(list(logic))
            logic[name]["New"] = _tree(rng, [rng.choice("FG"), *cls._senders(logic[name])], False)
        hazards = {}
        for name in "HK"[: rng.randint(1, 2)]:
            tree = _tree(rng, rng.sample(list(logic), rng.randint(2, 3)), negates)
            tree = (rng.choice(("AND", "AND", "OR")), tree, rng.choice(list(logic)))
            hazards[name] = rng.randint(2, 4), ("AND", tree, "Moving") if seed % 4 == 0 else tree
        variants = {"Full": {}}
        for name in ["Base", "Eco", "Sport"][: rng.randint(1, 3)]:
            variants[name] = own = {"without": rng.sample(list(logic), rng.choice((0, 1, 1, 2, 2)))}
            if "K" in hazards and rng.random() < 0.3:
                own["without"].append("K")
            if rng.random() < 0.3:
                own["hazards"] = {"H": {"asil": rng.choice("ABCD")}}
            changed = [
                each for each in logic if "New" in logic[each] and each not in own["without"]
            ]
            if changed and rng.random() < 0.6:
                own["choose"] = {changed[0]: "New"}
        hosts = dict.fromkeys(rng.sample(list(logic), rng.choice((0, 2, 3))), "mcu")
        return cls(logic, hazards, hosts, variants)

    @staticmethod
    def _leaves(tree):
        if isinstance(tree, str):
            return [tree]
        return [leaf for each in tree[1:] for leaf in ProductLine._leaves(each)]

    @staticmethod
    def _senders(alternatives):
        return [each for each in ProductLine._leaves(alternatives["Old"]) if each.islower()]

    def model(self):
        def behaviour(tree):
            modes = {each: "10 FIT" for each in self._leaves(tree) if each.isupper()}
            cause = _text(tree, lambda each: each if each.isupper() else f"Omission-from_{each}")
            return {"failure-modes": modes, "outputs": {"Omission-out": cause}}

        components = {"mcu": {"kind": "hardware"}}
        for name, alternatives in self.logic.items():
            own = {key: behaviour(each) for key, each in alternatives.items()}
            components[name] = {"alternatives": own} if len(own) > 1 else own["Old"]
            components[name] |= {"runs-on": self.hosts[name]} if name in self.hosts else {}
        return {
            "asilkit": 1,
            "mission-time": "1000 h",
            "conditions": {"Moving": "0.5"},
            "components": components,
            "connections": [
                f"{sender}.out -> {name}.from_{sender}"
                for name, each in self.logic.items()
                for sender in self._senders(each)
            ],
            "hazards": {
                name: {
                    "asil": LEVELS[level],
                    "cause": _text(tree, lambda e: f"Omission-{e}.out" if e.islower() else e),
                }
                for name, (level, tree) in self.hazards.items()
            },
            "variants": self.variants,
        }

    def _in_use(self, variant):
        chosen = self.variants[variant].get("choose", {})
        return {name: each[chosen.get(name, "Old")] for name, each in self.logic.items()}

    def names(self, variant):
        """The failure modes that a variant has."""
        absent = self.variants[variant].get("without", ())
        return {
            f"{name}.{each}"
            for name, tree in self._in_use(variant).items()
            for each in self._leaves(tree)
            if each.isupper() and name not in absent
        }

    def cut_sets(self, variant):
        """The minimal cut sets of each hazard that a variant has, straight from the definition."""
        absent, logic = self.variants[variant].get("without", ()), self._in_use(variant)
        modes = [f"{n}.{e}" for n, tree in logic.items() for e in self._leaves(tree) if e.isupper()]
        events = [*modes, *(f"{each}.Absent" for each in absent if each in logic), "Moving"]
        states = [
            frozenset(each)
            for size in range(len(events) + 1)
            for each in itertools.combinations(events, size)
        ]

        def fails(name, state):
            if name == "Moving":
                return name in state
            return f"{name}.Absent" in state or _holds(
                logic[name], lambda e: f"{name}.{e}" in state if e.isupper() else fails(e, state)
            )

        found = {}
        for hazard, (_, tree) in self.hazards.items():
            if hazard not in absent:
                whole = _minimal([s for s in states if _holds(tree, lambda e, s=s: fails(e, s))])
                struck = {frozenset(e for e in s if e.split(".")[0] not in absent) for s in whole}
                found[hazard] = _minimal({each for each in struck if each - {"Moving"}})
        return found

    def valid(self, variant, names, *, by_host):
        """Every valid allocation of one variant, as a tuple with a level for each of `names`."""
        stated = self.variants[variant].get("hazards", {})
        requirements = [
            (
                hazard,
                LEVELS.index(stated[hazard]["asil"])
                if hazard in stated
                else self.hazards[hazard][0],
                each,
            )
            for hazard, sets in self.cut_sets(variant).items()
            for each in _minimal({each - {"Moving"} for each in sets})
        ]
        guests = [each for each in self.names(variant) if each.split(".")[0] in self.hosts]
        dependent = [guests] if by_host and guests else []
        columns = BruteForce(names, requirements, {}, dependent=dependent).valid()
        return set(map(tuple, np.transpose([columns[each] for each in names]).tolist()))


def least_cost(allocations):
    return min(sum(COSTS[level] for level in each) for each in allocations)
