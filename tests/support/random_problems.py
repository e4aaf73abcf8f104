"""Small random allocation problems, with settings, and the same for brute force."""

import json
import random

import asilkit

from .brute_force import LEVELS, BruteForce
from .random_models import RandomModel

TABLES = [
    (0, 10, 20, 30, 40),
    (0, 10, 100, 1000, 10000),
    (0, 10, 20, 40, 50),
    (0, 5, 30, 35, 50),
    (1, 1, 2.5, 2.5, 7),
]


def random_problem(seed, constrained=True, awkward=False):
    """A model, its settings, and the same problem for brute force.

    An `awkward` one has negation more often, and may have conditions.
    """
    rng = random.Random(seed)
    model = RandomModel.draw(seed, most_events=6, negation=seed % (2 if awkward else 5) == 0)
    names, table = sorted(model.events), rng.choice(TABLES)
    conditions = rng.sample(names, min(rng.randint(0, 2), len(names) - 3)) if awkward else []
    names = [name for name in names if name not in conditions]
    requirements = _without(set(conditions), model.requirements())
    brute = BruteForce(names, requirements, dict.fromkeys(names, table))
    lines = [f"conditions = {json.dumps(conditions)}", "[allocation]", f"cost = {list(table)}"]
    if constrained:
        if rng.random() < 0.25:
            brute.per_component = True
            lines.append('per = "component"')
        for _ in range(rng.randint(0, 3)):
            name, (lowest, highest) = (
                rng.choice(names),
                sorted([rng.randint(0, 3), rng.choice([1, 2, 3, 4, 4])]),
            )
            brute.bounds.append(([name], lowest, highest))
            lines += [
                "[[allocation.level]]",
                f'match = "{name}"',
                f'lowest = "{LEVELS[lowest]}"',
                f"highest = {highest}",
            ]
        for kind in ("equal", "dependent", "dependent"):
            if rng.random() < 0.4:
                getattr(brute, kind).append(group := rng.sample(names, rng.randint(2, 3)))
                lines += [f"[[allocation.{kind}]]", f"match = {json.dumps(group)}"]
        if rng.random() < 0.5:
            component, weight, own = (
                rng.choice(names).split(".")[0],
                rng.choice([0, 0.5, 3]),
                rng.choice(TABLES),
            )
            brute.costs |= {
                name: [weight * cost for cost in own]
                for name in names
                if name.startswith(component)
            }
            lines += [
                "[[allocation.price]]",
                f'match = "{component}"',
                f"weight = {weight}",
                f"cost = {list(own)}",
            ]
    return model, "\n".join(lines), brute


def _without(conditions, requirements):
    """The minimal sets of failures. A set of conditions alone asks nothing of the levels."""
    failures = {
        (hazard, level, cut_set - conditions)
        for hazard, level, cut_set in requirements
        if cut_set - conditions or not cut_set
    }
    return [
        (hazard, level, cut_set)
        for hazard, level, cut_set in failures
        if not any(other == hazard and subset < cut_set for other, _, subset in failures)
    ]


def store_random_levels(document, seed):
    rng = random.Random(seed)
    modes = asilkit.analyse(document).architecture.failure_modes
    for mode in modes.values():
        mode.asil = rng.choice(list(asilkit.Asil))
    return {name: int(mode.asil) for name, mode in modes.items()}
