"""Generated models of 1,000 and 10,000 components, from the file to the proven optimum."""

import tempfile
from collections.abc import Iterable
from pathlib import Path

from asilkit.metamodel.asil import DEFAULT_COSTS

from .allocation import cells
from .measuring import Measurement, measure
from .models import generated_model
from .tables import header, in_short, megabytes, row

SIZES, RUNS = (1000, 10_000), 5
TIME_LIMIT = 60.0


def main() -> None:
    counts = "Components", "Failure modes", "Hazards", "Cut sets", "Optimum"
    header(*counts, "Reading, s", "Analysis, s", "Allocation, s", "In all, s", "Range", "Peak MB")
    with tempfile.TemporaryDirectory() as folder:
        paths = [generated_model(Path(folder), components) for components in SIZES]
        # The sizes take turns, so that both meet the same machine.
        rounds = [
            [measure(path, {DEFAULT_COSTS: TIME_LIMIT}) for path in paths] for _ in range(RUNS)
        ]
    small, large = map(_middle_row, SIZES, zip(*rounds, strict=True))
    growth = _total(large) / _total(small)
    in_short({"Ten times the components take": f"{growth:.1f} times as long"})


def _middle_row(components: int, runs: Iterable[Measurement]) -> Measurement:
    """Print the run whose time is the median, and return it."""
    found = sorted(runs, key=_total)
    result = found[RUNS // 2]
    sizes = components, result.failure_modes, len(result.cut_sets), sum(result.cut_sets)
    cost, solving = cells(result.solves[DEFAULT_COSTS])
    times = f"{result.reading:.2f}", f"{result.analysis:.2f}", solving, f"{_total(result):.2f}"
    spread = f"{_total(found[0]):.1f} to {_total(found[-1]):.1f}"
    row(*(f"{each:,}" for each in sizes), cost, *times, spread, megabytes(result.peak_mb))
    return result


def _total(found: Measurement) -> float:
    return found.reading + found.analysis + found.solves[DEFAULT_COSTS].seconds
