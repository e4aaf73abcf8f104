"""`asilkit schema`."""

import json

from ..importers.importer import hand_written_format
from . import terminal
from .run import Run, command_without_model


@command_without_model
def schema(run: Run) -> None:
    """Print the JSON Schema of the hand-written model, with which editors complete and check keys."""
    text = hand_written_format().schema.read_text(encoding="utf-8")
    run.finish(lambda: {"schema": json.loads(text)}, lambda: terminal.say_unfolded(text.rstrip()))
