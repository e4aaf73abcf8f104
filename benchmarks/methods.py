"""The published methods on the brake system: the table of docs/methods/published-methods.md."""

import statistics
from collections.abc import Sequence

import asilkit
from asilkit.allocation.asil.compare import SolverRecord
from asilkit.metamodel.asil import NAMED_COSTS

from .models import brake_system
from .tables import header, row

SOLVERS = ["tabu", "genetic", "penguin", "ant-colony", "tabu:settings=published"]
RUNS = 10


def main() -> None:
    path = brake_system()
    document = asilkit.load(path)
    analysis = asilkit.analyse(document)
    comparisons = {
        table: asilkit.compare(document, solvers=SOLVERS, runs=RUNS, cost=table, analysis=analysis)
        for table in NAMED_COSTS
    }
    records = list(zip(*(each.records for each in comparisons.values()), strict=True))
    exact_seconds = _mean_seconds(records[0])

    print(f"{path.name}: runs that reached the optimum, and the mean deviation of all runs\n")
    tables = (f"`{table}` ({each.optimum})" for table, each in comparisons.items())
    header("Solver", *tables, "Mean CPU s", "Longest CPU s", "Times `exact`")
    for own in records:
        longest = max(run.cpu_seconds for record in own for run in record.runs)
        mean = _mean_seconds(own)
        times = f"{mean:.2f}", f"{longest:.2f}", f"{mean / exact_seconds:.0f}"
        row(f"`{own[0].solver}`", *map(_outcome, own), *times)


def _outcome(record: SolverRecord) -> str:
    reached = f"{record.optimal_runs} of {len(record.runs)}"
    return f"{reached}, {record.mean_deviation:+.1%}" if record.mean_deviation else reached


def _mean_seconds(records: Sequence[SolverRecord]) -> float:
    return statistics.fmean(run.cpu_seconds for record in records for run in record.runs)
