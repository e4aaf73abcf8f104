"""`asilkit convert`."""

from pathlib import Path
from typing import Annotated

import typer

from ..exporters.saving import destination, save
from . import options
from .run import Run, command


@command
def convert(
    run: Run,
    models: options.Models,
    output: Annotated[
        Path, typer.Option("--output", "-o", metavar="FILE", help="The file to write.")
    ],
    to: options.To = None,
    levels_from: options.LevelsFrom = None,
) -> None:
    """Write a model in another format, with a warning for whatever that cannot hold.

    Here the extension .xml means a HiP-HOPS model. A model's own format gives the same bytes.
    """
    document = run.load(models, levels_from=levels_from)
    path, name = destination(document, output, to, xml_means="hiphops")
    run.write(save(document, path, to=name, dry_run=True))
    run.finish(lambda: {"from": document.format, "to": name}, lambda: None)
