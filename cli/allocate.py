"""`asilkit allocate`."""

from typing import Annotated

import typer

from ..allocation.asil import allocate as allocating
from ..allocation.asil.results import Status
from . import options, terminal
from .allocation_view import AllocationView
from .justification import Decompositions, Justification, PriceClaims, WithWorksheet
from .run import Run, command


@command
def allocate(
    run: Run,
    models: options.Models,
    cost: options.Cost = None,
    per: options.Per = None,
    fix: options.Fix = None,
    alternatives: Annotated[
        str,
        typer.Option(
            metavar="N|all",
            show_default=False,
            help=f"List distinct optimal allocations, {allocating.MOST_ALTERNATIVES:,} at most.",
        ),
    ] = "0",
    all_levels: Annotated[
        bool,
        typer.Option("--all-levels", help="List every level, not only those that have changed."),
    ] = False,
    why: options.Why = None,
    claims: options.Claims = False,
    decompositions: Decompositions = False,
    worksheet: WithWorksheet = False,
    price_claims: PriceClaims = False,
    cautious_cost: Annotated[
        bool,
        typer.Option(
            "--cautious-cost",
            help="Find the cost under the cautious rules, even if the model is large.",
        ),
    ] = False,
    solver: Annotated[
        str,
        typer.Option(
            metavar="NAME",
            help="Use this solver: exact, tabu, genetic, penguin, ant-colony, linear-equations, or one from a plug-in.",
        ),
    ] = "exact",
    seed: options.Seed = 0,
    parameter: options.Parameter = None,
    trace: Annotated[
        bool, typer.Option("--trace", help="Print the solver's moves on standard error.")
    ] = False,
    time_limit: options.TimeLimit = None,
    levels_from: options.LevelsFrom = None,
    write: options.Write = False,
    output: options.OutputFile = None,
    to: options.To = None,
) -> None:
    """Find the cheapest ASIL for every failure mode, such that each cut set meets its hazard's ASIL.

    Where the model already holds an allocation, the optimum that changes fewest levels is chosen.
    """
    listed = options.number_or_all(alternatives, "--alternatives")
    document = run.load(models, levels_from=levels_from)
    target = options.wanted_output(document, write, output, to, purpose="levels")
    if target and document.variant:
        from ..exporters.variant import as_plain_model

        document = as_plain_model(document)
    with run.limits(time_limit) as limits:
        allocation = allocating.allocate(
            document,
            cost=cost,
            per=per,
            fix=options.assignments(fix, "--fix", "NAME=ASIL"),
            alternatives=listed,
            solver=solver,
            seed=seed,
            parameters=options.assignments(parameter, "--parameter", "NAME=VALUE"),
            trace=terminal.note if trace else None,
            limits=limits,
        )
    run.note(allocation.notices)
    solved = allocation.status is not Status.INFEASIBLE
    justification = Justification(
        allocation,
        why or [],
        limits,
        claims=claims,
        decompositions=decompositions,
        worksheet=worksheet,
        price_claims=price_claims,
    )
    view = AllocationView(
        allocation,
        justification,
        limits,
        with_all_levels=all_levels,
        with_alternatives=bool(listed),
        with_cautious_cost=cautious_cost,
    )
    if target and solved:
        from ..exporters.saving import save

        if write and target[1] != document.format and not document.members:
            terminal.note(
                f"The model's format has no place for allocated ASILs, so they go to {target[0]}."
            )
        run.write(
            save(
                document,
                output,
                to=to if write else target[1],
                analysis=allocation.analysis,
                dry_run=True,
            )
        )
    run.finish(view.as_json, view.show, ok=solved)
