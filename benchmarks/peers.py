"""What asilkit is measured against: SCRAM, and the plain integer programme on HiGHS."""

import os
import re
import shutil
import subprocess
import threading
from pathlib import Path

import highspy
import numpy as np

import asilkit
from asilkit.metamodel.asil import NAMED_COSTS

from .measuring import timed

_SCRAM_STEP = re.compile(
    r"(Finished PDAG Construction|Finished Preprocessing|The algorithm finished) in (\S+)"
)


def has_scram() -> bool:
    return shutil.which("scram") is not None


def scram_seconds(
    path: Path, top_events: int, time_limit: float, algorithm: str = "--bdd"
) -> float | None:
    """SCRAM's own figures for building the graph, preprocessing it and finding the cut sets.

    It is stopped there, since it would go on to visit every cut set. None if its time runs out.
    """
    options = [algorithm, "--probability", "true", "-l", "10000", "--verbosity", "4"]
    command = ["scram", *options, "-o", os.devnull, str(path)]
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True) as scram:
        timer = threading.Timer(time_limit, scram.kill)
        timer.start()
        try:
            steps = filter(None, map(_SCRAM_STEP.search, scram.stderr or ()))
            seconds = 0.0
            for step in steps:
                seconds += float(step[2])
                top_events -= step[1] == "The algorithm finished"
                if not top_events:
                    return seconds
        finally:
            timer.cancel()
            scram.kill()
    if scram.returncode > 0 and os.name == "posix":
        raise RuntimeError(f"SCRAM refuses {path}")
    return None


def scram_command_seconds(path: Path, algorithm: str) -> float:
    """The whole command, which also lists every cut set."""
    command = ["scram", algorithm, "-l", "10000", "-o", os.devnull, str(path)]
    return timed(lambda: subprocess.run(command, check=True, capture_output=True))[1]


def plain_model(analysis: asilkit.Analysis, table: str) -> tuple[float, float]:
    """The optimum, and HiGHS's time for it, with one row for each cut set.

    A failure mode has an integer level, and a binary for each level to carry the cost. Of four such
    formulations this was the fastest on the brake system; rows over the binaries took eight times as long.
    """
    highs = highspy.Highs()
    highs.silent()
    highs.setOptionValue("mip_rel_gap", 0.0)
    levels = [highs.addIntegral(0, 4) for _ in analysis.event_names]
    for level in levels:
        choices = [highs.addBinary(obj=cost) for cost in NAMED_COSTS[table]]
        highs.addConstr(sum(choices) == 1)
        highs.addConstr(sum(value * choice for value, choice in enumerate(choices)) == level)
    for hazard in analysis.hazards:
        for cut_set in hazard.family:
            columns, size = np.array(cut_set, dtype=np.int32), len(cut_set)
            highs.addRow(int(hazard.asil or 0), highspy.kHighsInf, size, columns, np.ones(size))
    _, seconds = timed(highs.run)
    if highs.getModelStatus() != highspy.HighsModelStatus.kOptimal:
        raise RuntimeError(f"the plain model ended as {highs.getModelStatus()}")
    return round(highs.getObjectiveValue()), seconds
