"""`asilkit compare`."""

from dataclasses import asdict
from pathlib import Path
from typing import Annotated, Any

import typer

from ..allocation.asil import compare as comparing
from ..allocation.asil.compare import Comparison, SolverRecord
from ..exporters.destination import refuse_input
from ..files.atomic import write_atomically
from ..metamodel.codes import Code
from . import options, terminal
from .run import Run, command

_HEADERS = [
    "Solver",
    "Best cost",
    "Optimal runs",
    "Mean deviation",
    "Best at iteration",
    "Best at (s)",
    "Total (s)",
]


@command
def compare(
    run: Run,
    models: options.Models,
    solver: Annotated[
        list[str] | None,
        typer.Option(
            metavar="NAME[:PARAMETER=VALUE,...]",
            help="Run this solver beside the exact one. Repeatable. By default, all solvers run.",
        ),
    ] = None,
    runs: Annotated[
        int, typer.Option(metavar="N", min=1, max=100_000, help="Run each solver this many times.")
    ] = 10,
    seed: Annotated[
        int, typer.Option(metavar="N", min=0, help="Seed the first run. Each later run adds 1.")
    ] = 0,
    cost: options.Cost = None,
    per: options.Per = None,
    fix: options.Fix = None,
    time_limit: Annotated[
        float | None,
        typer.Option(metavar="S", min=0, help="Stop each run after this many seconds."),
    ] = None,
    plot: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="Plot cost over time, as .svg, .png or .pdf."),
    ] = None,
) -> None:
    """Run each allocation method several times, and measure it against the proven optimum.

    The model is not changed. Ctrl-C ends the comparison with the runs that have finished.
    """
    document = run.load(models)
    if plot:
        from ..exporters.comparison_plot import cost_over_time
        from ..exporters.plotting import image_format

        extension = image_format(plot)
        refuse_input(document, plot)
    with run.limits(time_limit) as limits:
        comparison = comparing.compare(
            document,
            solvers=solver,
            runs=runs,
            seed=seed,
            cost=cost,
            per=per,
            fix=options.assignments(fix, "--fix", "NAME=ASIL"),
            limits=limits,
        )
    run.note(comparison.notices)
    if plot and any(record.runs for record in comparison.records):
        write_atomically(plot, cost_over_time(comparison, extension))
        run.wrote(plot, extension)
    run.finish(lambda: _as_json(comparison), lambda: _show(comparison), ok=not comparison.conflict)


def _as_json(comparison: Comparison) -> dict[str, Any]:
    return {
        "feasible": not comparison.conflict,
        "optimum": comparison.optimum,
        "complete": _is_complete(comparison),
        "cost_table": comparison.cost_table.name,
        "per": "component" if comparison.per_component else "failure-mode",
        "solvers": list(map(_record_json, comparison.records)),
    }


def _record_json(record: SolverRecord) -> dict[str, Any]:
    best = record.best_run
    return {
        "solver": record.solver,
        "best_cost": best and best.cost,
        "optimal_runs": record.optimal_runs,
        "mean_deviation": record.mean_deviation,
        "iteration_of_best": best and best.iteration_of_best,
        "seconds_to_best": best and best.seconds_to_best,
        "total_seconds": record.total_seconds,
        "failure": record.failure,
        "runs": list(map(asdict, record.runs)),
    }


def _show(comparison: Comparison) -> None:
    if comparison.conflict:
        terminal.say(
            "Infeasible: no allocation is valid, so there is nothing to compare. asilkit allocate shows the conflict.",
            "bold red",
        )
        return
    per = "component" if comparison.per_component else "failure mode"
    terminal.facts(
        ("Optimum", _optimum_text(comparison)),
        ("Cost table", f"{comparison.cost_table}, per {per}"),
        *(
            ("No result", f"{each.solver}: {each.failure}")
            for each in comparison.records
            if each.failure
        ),
    )
    terminal.say()
    terminal.table(_HEADERS, list(map(_row, comparison.records)), right=_HEADERS[1:])


def _is_complete(comparison: Comparison) -> bool:
    return all(each.code is not Code.INCOMPLETE_CUT_SETS for each in comparison.notices)


def _optimum_text(comparison: Comparison) -> str:
    if comparison.optimum is None:
        return "not proven"
    extent = "" if _is_complete(comparison) else " for the cut sets that were found"
    return comparison.with_doubts(f"{comparison.optimum}, proven{extent}")


def _row(record: SolverRecord) -> list[object]:
    if (best := record.best_run) is None:
        return [record.solver, *("-" for _ in _HEADERS[1:])]
    return [
        record.solver,
        best.cost,
        "-" if record.optimal_runs is None else f"{record.optimal_runs} of {len(record.runs)}",
        "-" if record.mean_deviation is None else f"{record.mean_deviation:.2%}",
        "-" if best.iteration_of_best is None else f"{best.iteration_of_best:,}",
        f"{best.seconds_to_best:.3f}",
        f"{record.total_seconds:.2f}",
    ]
