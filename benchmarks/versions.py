"""The exact front of 20 modules with 6 versions each, beside NSGA-II in the same time."""

import tempfile
from pathlib import Path
from random import Random

import moocore
import numpy as np

import asilkit

MODULES, VERSIONS = 20, 6
LONGER = 10
"""NSGA-II gets the exact method's time, and then this many times as much."""


def table(seed: int) -> str:
    """Figures in the ranges of the published data, in which the more reliable tend to cost more."""
    random, rows = Random(seed), ["module,version,reliability,cost,kloc,effort_factor"]
    for module in range(MODULES):
        for version in range(VERSIONS):
            quality = random.random()
            cost = round(4 + 8 * quality + random.uniform(-1.5, 1.5))
            effort = f"{random.randint(35, 75)},{0.9 + 0.5 * quality:.1f}"
            rows.append(f"m{module},v{version},{0.6 + 0.39 * quality:.2f},{cost},{effort}")
    return "\n".join(rows)


def hypervolume(selection: asilkit.Selection, exact: asilkit.Selection) -> float:
    """With each objective scaled from 0 to 1 over the exact front, up to the point 1.1."""
    points, scale = (
        np.column_stack([each.front.values[objective] for objective in exact.objectives])
        for each in (selection, exact)
    )
    points = (points - scale.min(axis=0)) / np.ptp(scale, axis=0)
    return float(moocore.hypervolume(points, ref=[1.1] * points.shape[1]))


def main() -> None:
    print(
        f"| Voting | Seed | Exact: designs | Seconds | NSGA-II, same time: designs | Hypervolume | {LONGER} times as long: designs | Hypervolume |"
    )
    print("|---|--:|--:|--:|--:|--:|--:|--:|")
    for voting, seed in (("majority", 1), ("majority", 2), ("half", 1), ("half", 2)):
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder, "versions.csv")
            path.write_text(table(seed), encoding="utf-8")
            document = asilkit.load(path)
        exact = asilkit.select(document, voting=voting)
        assert exact.exact
        cells = [voting, str(seed), f"{len(exact.front):,}", f"{exact.solve_seconds:.2f}"]
        for factor in (1, LONGER):
            found = asilkit.select(
                document,
                voting=voting,
                solver="nsga2",
                nsga2=asilkit.Nsga2Settings(generations=10**9),
                limits=asilkit.Limits(seconds=factor * exact.solve_seconds),
            )
            share = hypervolume(found, exact) / hypervolume(exact, exact)
            cells += [f"{len(found.front):,}", f"{share:.1%}"]
        print(f"| {' | '.join(cells)} |")


if __name__ == "__main__":
    main()
