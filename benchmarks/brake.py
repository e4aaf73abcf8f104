"""The brake system: the exact solver and the whole command, beside the plain model."""

import os
import statistics
import subprocess
import sys
import tempfile
from pathlib import Path

import asilkit
from asilkit.metamodel.asil import DEFAULT_COSTS, NAMED_COSTS

from .measuring import solve, timed
from .models import brake_system
from .peers import plain_model
from .tables import header, row, targets

RUNS, RUNS_OF_PLAIN_MODEL = 5, 3


def main() -> None:
    path = brake_system()
    document = asilkit.load(path)
    analysis = asilkit.analyse(document)
    count = sum(hazard.cut_set_count for hazard in analysis.hazards)
    print(f"{path.name}: {len(analysis.event_names)} failure modes, {count:,} cut sets.\n")

    header("Cost table", "Optimum", "Plain model, s", "asilkit, s", "Times faster")
    seconds = {}
    for table in NAMED_COSTS:
        # The first solve fixes HiGHS's number of threads for the process, so asilkit goes first.
        own = [solve(document, analysis, table) for _ in range(RUNS)]
        runs = RUNS_OF_PLAIN_MODEL if table == DEFAULT_COSTS else 1
        optima, times = zip(*(plain_model(analysis, table) for _ in range(runs)), strict=True)
        if {each.cost for each in own} != set(optima) or not own[0].is_optimal:
            raise RuntimeError(f"{table}: asilkit found {own[0]}, and the plain model {optima[0]}")
        plain, exact = (
            statistics.median(times),
            statistics.median(each.to_verified_answer for each in own),
        )
        row(f"`{table}`", f"{optima[0]:,}", f"{plain:.2f}", f"{exact:.3f}", f"{plain / exact:.0f}")
        seconds[table] = plain, exact

    plain, exact = seconds[DEFAULT_COSTS]
    command = _whole_command(path)
    targets(
        (
            "The solve is at least 50 times faster",
            f"{plain / exact:.0f} times",
            plain >= 50 * exact,
        ),
        (
            "The whole command takes at most half of the plain model's solve",
            f"{command:.2f} s, {command / plain:.2f} of it",
            command <= plain / 2,
        ),
    )


def _whole_command(path: Path) -> float:
    """With compiled bytecode, as an installation has it. The first run writes that."""
    command = [sys.executable, "-m", "asilkit", "allocate", str(path)]
    with tempfile.TemporaryDirectory() as cache:
        environment = os.environ | {"PYTHONDONTWRITEBYTECODE": "", "PYTHONPYCACHEPREFIX": cache}
        runs = [
            timed(lambda: subprocess.run(command, env=environment, capture_output=True, check=True))
            for _ in range(1 + RUNS)
        ]
    return statistics.median(seconds for _, seconds in runs[1:])
