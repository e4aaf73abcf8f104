"""Generated models of 1,000 and 10,000 components, from the file to the proven optimum."""

import tempfile
from pathlib import Path

from asilkit.metamodel.asil import DEFAULT_COSTS

from .allocation import cells
from .commands import beside_peer, compared
from .measuring import Measurement, measure
from .models import generated_model
from .tables import header, in_short, megabytes, row

SIZES, RUNS = (1000, 10_000), 5
TIME_LIMIT = 60.0


def main() -> None:
    counts = "Components", "Failure modes", "Hazards", "Cut sets", "Optimum"
    header(*counts, "Reading, s", "Analysis, s", "Allocation, s", "In all, s", "Range", "Peak MB")
    results, commands = [], {}
    for components in SIZES:
        with tempfile.TemporaryDirectory() as folder:
            path = generated_model(Path(folder), components)
            found = [measure(path, {DEFAULT_COSTS: TIME_LIMIT}) for _ in range(RUNS)]
            whole = beside_peer("allocate", path, runs=RUNS)
        commands[f"The whole command for {components:,}"] = compared(*whole)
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
    growth = f"{_total(large) / _total(small):.1f} times as long"
    if (theirs := whole[1]) is not None:
        peaks = (
            f"{megabytes(whole[0].peak_mb)} MB, and release 1.0's {megabytes(theirs.peak_mb)} MB"
        )
        commands["Its peak"] = peaks
    in_short({"Ten times the components take": growth, **commands})


def _total(found: Measurement) -> float:
    return found.reading + found.analysis + found.solves[DEFAULT_COSTS].seconds
