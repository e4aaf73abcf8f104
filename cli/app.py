"""The `asilkit` command. Only the subcommand that is asked for is imported."""

import atexit
import gc
import importlib
import io
import json
import os
import sys
from collections.abc import Sequence
from importlib import metadata
from typing import Annotated

import typer

from ..analysis.resources import address_space
from .help_pages import CommandsPage, OptionsPage

_STAGES = {
    "Starting": {
        "example": "Copy a bundled example, to try asilkit on.",
        "init": "Write cautious settings, and a model or overlay to start from.",
        "convert": "Write a model in another format.",
        "schema": "Print the JSON Schema with which editors check a YAML model.",
    },
    "Analysing": {
        "analyse": "Find each hazard's minimal cut sets and probability.",
        "explain": "Show how a part's failure reaches the hazards.",
        "metrics": "Compute the hardware metrics SPFM, LFM and PMHF.",
    },
    "Allocating and optimising": {
        "allocate": "Find the cheapest valid ASILs.",
        "select": "Choose software versions or implementations from a Pareto front.",
        "compare": "Run the allocation methods side by side.",
    },
    "Reviewing and guarding": {
        "check": "Verify the ASILs that a model holds.",
        "diff": "Show what a change does to the safety concept.",
        "approve": "Store the safety concept as the baseline for later checks.",
        "report": "Write a report for an assessor, or draw a fault tree.",
    },
}
COMMANDS = {name: summary for stage in _STAGES.values() for name, summary in stage.items()}
_EXIT_CODES = "Exit codes: 0 done; 1 the check failed or there is no solution; 2 bad input or usage; 3 a limit was reached with no result; 4 a fault in asilkit or a solver; 130 interrupted."
_ALIASES = {"analyze": "analyse"}


def main(arguments: Sequence[str] | None = None) -> None:
    if arguments is None:
        arguments = sys.argv[1:]
        _collect_garbage_rarely(builds_many_designs="select" in arguments)
        # numpy would start a thread for each core, which costs time and address space.
        os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
        address_space.reserve_little()
    # A stream that is closed, as under pythonw, is None.
    sys.stdout, sys.stderr = sys.stdout or io.StringIO(), sys.stderr or io.StringIO()
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    arguments = [*(_ALIASES.get(first, first) for first in arguments[:1]), *arguments[1:]]
    wanted = next((argument for argument in arguments if not argument.startswith("-")), None)
    try:
        _app(wanted)(arguments, prog_name="asilkit")
    except SystemExit as stop:
        # typer reports bad usage itself, and exits while it handles an error that it does not export.
        if "--json" in arguments and (
            describe := getattr(stop.__context__, "format_message", None)
        ):
            print(
                json.dumps(
                    {"error": describe(), "warnings": [], "notices": [], "settings": None}, indent=2
                )
            )
        raise
    except OSError as error:  # From the help text; a command reports its own.
        print(f"error: the output cannot be written: {error.strerror}", file=sys.stderr)
        sys.stdout = io.StringIO()
        sys.exit(2)


def _collect_garbage_rarely(*, builds_many_designs: bool) -> None:
    """Make garbage collection rare: a run keeps millions of objects alive, so it mostly wastes time."""
    gc.set_threshold(1_000_000 if builds_many_designs else 10_000_000)
    atexit.register(gc.freeze)


def _app(wanted: str | None) -> typer.Typer:
    """Every command by name, and the `wanted` one with its options."""
    app = typer.Typer(
        cls=CommandsPage,
        epilog=_EXIT_CODES,
        add_completion=False,
        no_args_is_help=True,
        pretty_exceptions_enable=False,
        rich_markup_mode=None,
        context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
    )
    app.callback()(_asilkit)
    for stage, commands in _STAGES.items():
        for name, summary in commands.items():
            function = _asilkit
            if name == wanted:
                function = getattr(importlib.import_module(f".{name}", __package__), name)
            app.command(name, cls=OptionsPage, short_help=summary, rich_help_panel=stage)(function)
    return app


def _show_version(is_asked: bool) -> None:
    if is_asked:
        print(f"asilkit {metadata.version('asilkit')}")
        raise typer.Exit


def _asilkit(
    version: Annotated[
        bool,
        typer.Option("--version", callback=_show_version, is_eager=True, help="Show the version."),
    ] = False,
) -> None:
    """Fault trees, minimal cut sets and the proven-cheapest ISO 26262 ASILs for your model.

    'asilkit COMMAND --help' lists the options of a command.
    """
