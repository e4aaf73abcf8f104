"""Generated models of 1,000 and 10,000 components, from the file to the proven optimum."""

import tempfile
from pathlib import Path

from asilkit.metamodel.asil import DEFAULT_COSTS

from .allocation import cells
from .measuring import Measurement, measure
from .models import generated_model
from .tables import header, megabytes, row, targets

SIZES, RUNS = (1000, 10_000), 3
TIME_LIMIT = 60.0


def main() -> None:
    counts = "Components", "Failure modes", "Hazards", "Cut sets", "Optimum"
    header(*counts, "Reading, s", "Analysis, s", "Allocation, s", "In all, s", "Range", "Peak MB")
    results = []
    for components in SIZES:
        with tempfile.TemporaryDirectory() as folder:
            path = generated_model(Path(folder), components)
            found = [measure(path, {DEFAULT_COSTS: TIME_LIMIT}) for _ in range(RUNS)]
        found.sort(key=_total)
        results.append(result := found[RUNS // 2])
        spread = f"{_total(found[0]):.1f} to {_total(found[-1]):.1f}"
        sizes = components, result.failure_modes, len(result.cut_sets), sum(result.cut_sets)
        cost, solving = cells(result.solves[DEFAULT_COSTS])
        times = (
            f"{result.reading:.2f}",
            f"{result.analysis:.2f}",
            solving,
            f"{_total(result):.2f}",
            spread,
        )
        row(*(f"{each:,}" for each in sizes), cost, *times, megabytes(result.peak_mb))

    small, large = results
    is_proven, growth = large.solves[DEFAULT_COSTS].is_optimal, _total(large) / _total(small)
    met = [
        (
            "10,000 components in under 30 s",
            f"{_total(large):.1f} s",
            is_proven and _total(large) < 30,
        ),
        ("At most 12 times the time of 1,000", f"{growth:.1f} times", growth <= 12),
    ]
    if large.peak_mb:
        met.append(("Under 1 GB", f"{large.peak_mb:,} MB", large.peak_mb < 1024))
    targets(*met)


def _total(found: Measurement) -> float:
    return found.reading + found.analysis + found.solves[DEFAULT_COSTS].seconds
