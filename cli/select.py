"""`asilkit select`."""

from pathlib import Path
from typing import Annotated, Any

import typer

from ..allocation.versions import select as selecting
from ..documents.document import Document
from ..documents.plugins import plugin_names
from ..documents.settings.selection import Bounds, Nsga2Settings
from ..exporters.destination import refuse_input
from ..exporters.front import front_plot, front_table
from ..exporters.saving import save
from ..files.atomic import write_atomically
from ..importers.architecture.bare import BareArchitectureError
from ..metamodel.diagnostics import InputError
from . import options
from .run import Run, command
from .selection_view import SelectionView


def _option(metavar: str, text: str) -> Any:
    return typer.Option(metavar=metavar, help=text)


@command
def select(
    run: Run,
    models: Annotated[
        list[Path],
        typer.Argument(
            metavar="MODEL|TABLE...", help="A model, a CSV or Excel table of versions, or both."
        ),
    ],
    scheme: Annotated[
        str | None,
        _option(
            "NAME",
            "Use this scheme in every module: n-version, recovery-block, consensus-recovery-block, dual or modified-dual.",
        ),
    ] = None,
    voting: Annotated[
        str | None,
        _option(
            "majority|half", "Require more than half of the versions to be right, or at least half."
        ),
    ] = None,
    formula: Annotated[
        str | None,
        _option(
            "published|conditional",
            "Use this formula for the reliability of a consensus recovery block.",
        ),
    ] = None,
    deadline: Annotated[
        float | None, _option("T", "Use only versions that are delivered or built by then.")
    ] = None,
    budget: Annotated[float | None, _option("X", "Limit the cost of a design.")] = None,
    min_reliability: Annotated[
        float | None, _option("R", "Require at least this reliability.")
    ] = None,
    max_time: Annotated[float | None, _option("T", "Limit the time of a design.")] = None,
    max_mean_error: Annotated[float | None, _option("E", "Limit the mean error.")] = None,
    max_probability: Annotated[
        list[str] | None,
        _option("[HAZARD=]P", "Limit the probability of one hazard, or of each. Repeatable."),
    ] = None,
    max_weight: Annotated[float | None, _option("X", "Limit the weight.")] = None,
    max_asil_cost: Annotated[float | None, _option("X", "Limit the ASIL cost.")] = None,
    max_total_cost: Annotated[
        float | None, _option("X", "Limit the sum of cost and ASIL cost.")
    ] = None,
    hardware_metrics: Annotated[
        bool,
        typer.Option(
            "--hardware-metrics",
            help="Take only designs whose SPFM, LFM and PMHF meet the targets.",
        ),
    ] = False,
    design: Annotated[int | None, _option("N", "Choose this design of the front.")] = None,
    ignore_time: Annotated[
        bool, typer.Option("--ignore-time", help="Do not count development time as an objective.")
    ] = False,
    hazards: Annotated[
        bool, typer.Option("--hazards", help="Compare versions by the hazards' probabilities.")
    ] = False,
    weight: Annotated[bool, typer.Option("--weight", help="Add weight as an objective.")] = False,
    asil_cost: Annotated[
        bool,
        typer.Option(
            "--asil-cost", help="Add the cost of each design's cheapest ASILs as an objective."
        ),
    ] = False,
    cost: options.Cost = None,
    solver: Annotated[
        str,
        _option(
            "exact|nsga2",
            "Use this solver. If the problem is too large for exact, nsga2 takes over.",
        ),
    ] = "exact",
    published: Annotated[
        bool, typer.Option("--published", help="Run NSGA-II with the published settings.")
    ] = False,
    population: Annotated[int | None, _option("N", "Set the population size of NSGA-II.")] = None,
    generations: Annotated[
        int | None, _option("N", "Run NSGA-II for this many generations.")
    ] = None,
    seed: options.Seed = 0,
    parameter: options.Parameter = None,
    time_limit: options.TimeLimit = None,
    csv: Annotated[Path | None, _option("FILE", "Write the front as a table.")] = None,
    plot: Annotated[Path | None, _option("FILE", "Plot the front, as .svg, .png or .pdf.")] = None,
    write: options.Write = False,
    output: options.OutputFile = None,
    to: options.To = None,
) -> None:
    """Find the Pareto front of software versions or alternative implementations, and choose from it.

    With a bound on reliability or probability, the cheapest design within the bounds is chosen; with
    other bounds, the most reliable; with none, the knee of the front.
    """
    document = run.load(models)
    if isinstance(document.why_no_hazards, BareArchitectureError) and not document.model.modules:
        raise document.why_no_hazards
    if output and output.suffix.lower() == ".csv" and not (csv or to or write):
        csv, output = output, None
    target = _target(document, write, output, to)
    for path in filter(None, (csv, plot)):
        refuse_input(document, path)
    if plot:
        from ..exporters.plotting import image_format

        image_format(plot)
    with run.limits(time_limit) as limits:
        selection = selecting.select(
            document,
            scheme=scheme,
            voting=voting,
            formula=formula,
            deadline=deadline,
            bounds=Bounds(
                budget=budget,
                min_reliability=min_reliability,
                max_time=max_time,
                max_mean_error=max_mean_error,
                max_weight=max_weight,
                max_asil_cost=max_asil_cost,
                max_total_cost=max_total_cost,
                max_probability=options.probabilities(max_probability),
            ),
            hardware_metrics=hardware_metrics,
            design=design,
            ignore_time=ignore_time,
            hazards=hazards,
            weight=weight,
            asil_cost=asil_cost,
            cost=cost,
            solver="nsga2" if published else solver,
            nsga2=Nsga2Settings(
                published=published, population=population, generations=generations
            ),
            seed=seed,
            parameters=options.assignments(parameter, "--parameter", "NAME=VALUE"),
            limits=limits,
        )
    run.note(selection.notices)
    if target and selection.chosen:
        run.write(save(document, target[0], to=target[1], dry_run=True))
    if csv:
        write_atomically(csv, front_table(selection))
        run.wrote(csv, "front")
    if plot and selection.front:
        write_atomically(plot, front_plot(selection, plot))
        run.wrote(plot, "plot")
    view = SelectionView(selection)
    run.finish(view.as_json, view.show, ok=selection.chosen is not None)


def _target(
    document: Document, write: bool, output: Path | None, to: str | None
) -> tuple[Path, str] | None:
    is_writable = document.format in plugin_names("exporter")
    if write and not is_writable:
        raise InputError(
            f"a {document.format} has no place for the choice",
            hint="Write a model with -o FILE.xmi, or the front with --csv FILE.",
        )
    if output and is_writable and output.suffix.lower() == document.sources[0].path.suffix.lower():
        to = to or document.format
    return options.wanted_output(document, write, output, to, purpose="model")
