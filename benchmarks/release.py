"""The time and memory of `allocate`, beside the earlier release that ASILKIT_PEER names."""

import os
import shlex
import statistics
import subprocess
import tempfile
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from .commands import OURS, Finished, run
from .models import aralia_trees, brake_system, generated_model
from .tables import header, megabytes, row

RUNS_OF_BRAKE_SYSTEM, RUNS, RUNS_OF_TREES = 41, 5, 3
SIZES = (1000, 10_000)


class Usage(NamedTuple):
    """What one program takes for some models: the sum of their times, and the highest peak."""

    seconds: float
    peak_mb: int | None


def main() -> None:
    peer = shlex.split(os.environ.get("ASILKIT_PEER", ""), posix=os.name == "posix")
    if not peer:
        print("ASILKIT_PEER does not name the command of an earlier release, so none is measured.")
        return
    name = version_of(peer)
    header("`allocate`", "s", f"{name}, s", "Time ratio", "Peak MB", f"{name}, MB", "Memory ratio")
    # A command's peak is never below this process's, which grows when it generates a model.
    # So the models that need least memory come first.
    compare("Brake system", [brake_system()], peer, RUNS_OF_BRAKE_SYSTEM)
    if aralia := [tree.path for tree in aralia_trees(hard=False)]:
        compare(f"{len(aralia)} Aralia trees", aralia, peer, RUNS_OF_TREES)
    with tempfile.TemporaryDirectory() as folder:
        for size in SIZES:
            compare(f"{size:,} components", [generated_model(Path(folder), size)], peer, RUNS)


def version_of(program: list[str]) -> str:
    """What a program calls itself, such as "asilkit 1.1.0"."""
    return subprocess.check_output([*program, "--version"], text=True).strip()


def compare(title: str, models: Sequence[Path], peer: list[str], runs: int) -> None:
    """Print the row of some models, from the median run of each."""
    per_model = [_medians(model, [OURS, peer], runs) for model in models]
    ours, theirs = map(_together, zip(*per_model, strict=True))
    times = ours.seconds, theirs.seconds, ours.seconds / theirs.seconds
    memory = f"{ours.peak_mb / theirs.peak_mb:.2f}" if ours.peak_mb and theirs.peak_mb else ""
    peaks = megabytes(ours.peak_mb), megabytes(theirs.peak_mb)
    row(title, *(f"{each:.2f}" for each in times), *peaks, memory)


def _medians(model: Path, programs: list[list[str]], runs: int) -> list[Usage]:
    """Each program's usage for one model. They take turns, so that all meet the same machine."""
    rounds = [
        [run(program, "allocate", model, "--asil", "D") for program in programs]
        for _ in range(runs)
    ]
    results = [each.result for turns in rounds for each in turns]
    answers = {(each.get("status"), each.get("cost")) for each in results}
    if [status for status, _ in answers] != ["optimal"]:
        raise RuntimeError(f"{model.name}: the runs do not all prove one optimum: {answers}")
    return [_median(own) for own in zip(*rounds, strict=True)]


def _median(runs: Sequence[Finished]) -> Usage:
    peak = statistics.median_low(each.peak_mb or 0 for each in runs)
    return Usage(statistics.median(each.seconds for each in runs), peak or None)


def _together(usages: Sequence[Usage]) -> Usage:
    peak = max(each.peak_mb or 0 for each in usages)
    return Usage(sum(each.seconds for each in usages), peak or None)
