"""`asilkit convert`."""

from pathlib import Path
from typing import Annotated

import typer

from ..exporters.destination import destination
from ..exporters.saving import save
from ..importers.architecture.bare import is_empty
from ..metamodel.diagnostics import InputError, Location
from . import options
from .run import Run, command


@command
def convert(
    run: Run,
    models: options.Models,
    output: Annotated[
        Path, typer.Option("--output", "-o", metavar="FILE", help="Write the model to this file.")
    ],
    to: options.To = None,
    levels_from: options.LevelsFrom = None,
) -> None:
    """Write a model in another format, with a warning for whatever that format cannot hold.

    An extension that several formats share, such as .xml, means the format for whole models. A model
    that is written in its own format keeps its bytes. An overlay is written with its architecture.
    """
    document = run.load(models, levels_from=levels_from)
    path, name = destination(document, output, to, purpose="model")
    if name != document.format and is_empty(document):
        nothing = InputError("the model is empty", Location(str(models[0])))
        raise document.why_no_hazards or nothing
    run.write(save(document, path, to=name, dry_run=True))
    run.finish(lambda: {"from": document.format, "to": name}, lambda: None)
