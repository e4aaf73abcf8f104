"""What asilkit is measured against: SCRAM, and the plain integer programme on HiGHS."""

import itertools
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


def scram_seconds(path: Path, top_events: int, time_limit: float) -> float | None:
    """SCRAM's own figures for building the graph, preprocessing it and finding the cut sets.

    It is stopped there, since it would go on to visit every cut set. None if its time runs out.
    """
    options = ["--bdd", "--probability", "true", "-l", "10000", "--verbosity", "4"]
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


def plain_model(analysis: asilkit.Analysis, table: str) -> tuple[float, float]:
    """The optimum, and HiGHS's time for it, with four binaries a failure mode and a row a cut set."""
    highs = highspy.Highs()
    highs.silent()
    highs.setOptionValue("mip_rel_gap", 0.0)
    steps = np.tile(np.diff(NAMED_COSTS[table]).astype(float), len(analysis.event_names))
    columns = np.arange(len(steps), dtype=np.int32)
    highs.addVars(len(steps), np.zeros(len(steps)), np.ones(len(steps)))
    highs.changeColsCost(len(steps), columns, steps)
    highs.changeColsIntegrality(len(steps), columns, np.ones(len(steps), dtype=np.uint8))

    def require(least: int, terms: list[int], factors: list[int]) -> None:
        indices = np.array(terms, dtype=np.int32)
        highs.addRow(least, highspy.kHighsInf, len(terms), indices, np.array(factors, dtype=float))

    for event, step in itertools.product(range(len(analysis.event_names)), range(3)):
        require(0, [4 * event + step, 4 * event + step + 1], [1, -1])
    for hazard in analysis.hazards:
        level = int(hazard.asil or 0)
        for cut_set in hazard.family:
            terms = [4 * event + step for event in cut_set for step in range(level)]
            require(level, terms, [1] * len(terms))
    _, seconds = timed(highs.run)
    if highs.getModelStatus() != highspy.HighsModelStatus.kOptimal:
        raise RuntimeError(f"the plain model ended as {highs.getModelStatus()}")
    return round(highs.getObjectiveValue()), seconds
