"""Run asilkit on one model in a process of its own, so that its memory can be told apart."""

import gc
import multiprocessing
import re
import time
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, TypeVar

import asilkit
from asilkit.documents.plugins import load_plugin

T = TypeVar("T")


@dataclass
class Solve:
    seconds: float
    to_verified_answer: float
    """The command's `solve_seconds`: without the warnings, and storing the levels in the model."""
    cost: float | None
    lower_bound: float | None
    is_optimal: bool


@dataclass
class Measurement:
    """Wall-clock seconds, with the libraries already imported."""

    reading: float = 0.0
    analysis: float = 0.0
    cut_sets: list[int] = field(default_factory=list)
    probabilities: list[float | None] = field(default_factory=list)
    failure_modes: int = 0
    solves: dict[str, Solve] = field(default_factory=dict)
    refusal: str = ""
    """The message, if a limit ended the analysis."""
    peak_mb: int | None = None


def measure(path: Path, time_limits: dict[str, float] | None = None, **limits: Any) -> Measurement:
    """Read and analyse a model, and allocate it under each cost table that has a time limit."""
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as process:
        return process.submit(_measure, path, time_limits or {}, limits).result()


def timed(work: Callable[[], T]) -> tuple[T, float]:
    started = time.perf_counter()
    return work(), time.perf_counter() - started


def _measure(path: Path, time_limits: dict[str, float], limits: dict[str, Any]) -> Measurement:
    gc.set_threshold(10_000_000)  # As the command does.
    load, analyse, result = asilkit.load, asilkit.analyse, Measurement()
    document, result.reading = timed(lambda: load(path, asil="D"))
    started = time.perf_counter()
    try:
        analysis = analyse(document, limits=asilkit.Limits(**limits))
        result.cut_sets = [sum(each.cut_sets_by_order.values()) for each in analysis.hazards]
        result.probabilities = [each.probability for each in analysis.hazards]
        result.failure_modes = len(analysis.event_names)
    except asilkit.LimitError as error:
        result.refusal, time_limits = error.message, {}
    result.analysis = time.perf_counter() - started
    for table, seconds in time_limits.items():
        result.solves[table] = solve(document, analysis, table, seconds)
    result.peak_mb = _peak_mb()
    return result


def solve(
    document: asilkit.Document, analysis: asilkit.Analysis, table: str, seconds: float | None = None
) -> Solve:
    """Allocate as if for the first time."""
    for mode in analysis.architecture.failure_modes.values():
        mode.asil = None
    load_plugin("solver", "exact")
    allocate, limits = asilkit.allocate, asilkit.Limits(seconds=seconds)
    found, taken = timed(lambda: allocate(document, cost=table, analysis=analysis, limits=limits))
    return Solve(
        taken,
        found.solve_seconds,
        found.cost,
        found.lower_bound,
        found.status is asilkit.Status.OPTIMAL,
    )


def _peak_mb() -> int | None:
    """On Linux. `getrusage` would also count the process that started this one."""
    status = Path("/proc/self/status")
    peak = re.search(r"VmHWM:\s*(\d+) kB", status.read_text() if status.exists() else "")
    return int(peak[1]) >> 10 if peak else None
