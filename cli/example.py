"""`asilkit example`."""

from importlib import resources
from pathlib import Path
from typing import Annotated

import typer

from ..examples import EXAMPLES
from ..files.atomic import write_atomically
from ..metamodel.diagnostics import InputError, Location, OutputError, suggestion
from . import terminal
from .run import Run, command_without_model


@command_without_model
def example(
    run: Run,
    name: Annotated[
        str | None,
        typer.Argument(
            metavar="[NAME]", help="The example to copy. Leave it out to list the examples."
        ),
    ] = None,
    folder: Annotated[
        Path | None,
        typer.Option(
            "--output",
            "-o",
            metavar="FOLDER",
            help="Copy into this folder. By default, it is named after the example.",
        ),
    ] = None,
) -> None:
    """Copy a bundled example into a folder."""
    if name is None:
        rows = [[each, summary] for each, (summary, _, _) in EXAMPLES.items()]
        run.finish(
            lambda: {"examples": list(EXAMPLES)},
            lambda: terminal.table(["Example", "What it shows"], rows),
        )
    if name not in EXAMPLES:
        raise InputError(f"there is no example '{name}'", hint=suggestion(name, EXAMPLES))
    folder = folder or Path(name)
    bundled = resources.files("asilkit.examples") / name
    files = {folder / each.name: each.read_bytes() for each in bundled.iterdir() if each.is_file()}
    for path, data in files.items():
        if path.exists() and path.read_bytes() != data:
            raise OutputError(
                "another file is in the way, so nothing was copied",
                Location(str(path)),
                hint="Choose another folder with -o.",
            )
    folder.mkdir(parents=True, exist_ok=True)
    for path, data in sorted(files.items()):
        write_atomically(path, data)
        run.wrote(path, "example")
    _, first_command, extension = EXAMPLES[name]
    advice = f"asilkit {first_command} {folder / (name + extension)}"
    run.finish(lambda: {"try": advice}, lambda: terminal.say_unfolded(f"To try it: {advice}"))
