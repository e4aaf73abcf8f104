"""`asilkit explain`."""

from dataclasses import asdict
from pathlib import Path
from typing import Annotated, Any

import typer

from ..analysis.explanation import explain as explaining
from ..analysis.explanation.explain import Explanation
from ..analysis.explanation.relief import Relief
from ..analysis.explanation.ways import DefeatedRedundancy, Way
from ..metamodel.diagnostics import abridged, counted
from . import options, terminal
from .run import Run, command
from .variants_view import json_of_each, show_each

_MOST_INPUTS = 3


@command
def explain(
    run: Run,
    arguments: Annotated[
        list[str],
        typer.Argument(
            metavar="MODEL... [NAME]",
            help="The model, any other files that it spans, and a component or failure mode.",
        ),
    ],
    hazard: Annotated[
        str | None, typer.Option(metavar="NAME", help="Look only at this hazard.")
    ] = None,
    parts: Annotated[
        str, typer.Option(metavar="N|all", help="List this many parts of the ranking.")
    ] = "10",
) -> None:
    """Show how a part's failure reaches each hazard, what it defeats, and which steps are assumed.

    With no name, rank the parts by how many other parts could get a lower level if their failure
    logic were stated.
    """
    most = options.number_or_all(parts, "--parts")
    *files, last = arguments
    name = last if files and not _is_file(last) else None
    document = run.load(list(map(Path, arguments if name is None else files)))
    result = explaining.explain(document, name, hazard=hazard)
    run.note(result.notices)

    def show(own: Explanation) -> None:
        if name is None:
            _show_ranking(own.ranking if most == "all" else own.ranking[:most], len(own.ranking))
        else:
            _show_ways(own)

    run.finish(
        lambda: json_of_each(result.variants, result, _as_json) | {"unreached": result.unreached},
        lambda: show_each(result.variants, result, show),
    )


def _is_file(argument: str) -> bool:
    """Whether an argument names a file. A folder does not count: it is often named after a component."""
    try:
        return Path(argument).is_file()
    except OSError:  # The path of a part can be too long for that of a file.
        return False


def _as_json(result: Explanation) -> dict[str, Any]:
    return {
        "name": result.name,
        "paths": list(map(_way_as_json, result.paths)),
        "unreached": result.unreached,
        "ranking": list(map(_fields, result.ranking)),
    }


def _way_as_json(way: Way) -> dict[str, Any]:
    return {
        "hazard": way.hazard,
        "via": way.via,
        "asil": None if way.asil is None else str(way.asil),
        "failure_mode": way.failure_mode,
        "alone": way.is_alone,
        "absorbed": way.is_absorbed,
        "steps": list(map(_fields, way.steps)),
        "defeats": list(map(_fields, way.defeats)),
    }


def _fields(record: Any) -> dict[str, Any]:
    return {key.removeprefix("is_"): value for key, value in asdict(record).items()}


def _show_ways(result: Explanation) -> None:
    for way in result.paths:
        level = "no ASIL" if way.asil is None else way.asil
        how = "causes it alone" if way.is_alone else "reaches it, but needs a further failure"
        if way.is_absorbed:
            how = "reaches it only with failures that cause it anyway, so it is in no cut set"
        terminal.say(f"{way.hazard} ({level}): {way.failure_mode} {how}", "bold")
        rows = [
            [
                step.component,
                step.event,
                ("assumed" if step.is_assumed else "stated")
                + (", with a further failure" if step.needs_more else ""),
            ]
            for step in way.steps
        ]
        terminal.table(["Component", "Failure", "Basis"], rows)
        if way.defeats:
            terminal.say("\n".join(map(_defeat_in_words, way.defeats)) + "\n")
    if result.unreached:
        others = abridged(result.unreached)
        terminal.say(f"No failure of {result.name} reaches {others}.\n")


def _defeat_in_words(defeat: DefeatedRedundancy) -> str:
    kind = "stated redundancy" if defeat.is_stated else "redundancy"
    where = f"at {defeat.component}" if defeat.component else "in the hazard's cause"
    return f"It defeats the {kind} {where}, since one failure reaches {abridged(defeat.inputs)}."


def _show_ranking(shown: list[Relief], total: int) -> None:
    if not total:
        terminal.say(
            "No part lies on all the paths of another part, so no single statement can lower another part's level."
        )
        return
    rows = [
        [
            each.component,
            f"{each.parts:,}",
            "assumed" if each.is_assumed else "stated",
            abridged([f"{port} ({count:,})" for port, count in each.inputs.items()], _MOST_INPUTS),
        ]
        for each in shown
    ]
    headers = ["Component", "Could relieve", "Logic", "Inputs (parts that come only by it)"]
    terminal.table(headers, rows, right={"Could relieve"})
    if total > len(shown):
        terminal.say(f"--parts all lists {counted(total - len(shown), 'more part')}.")
    terminal.say(
        "'Could relieve' counts the other parts whose level comes from failures that pass through this one."
    )
    terminal.say("Name a part after the model to see the path that its failure takes.")
