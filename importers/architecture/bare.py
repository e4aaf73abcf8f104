"""Recognise an architecture with no failure logic, and point its user to `init`."""

import shlex
from pathlib import Path

from ...documents.document import Document
from ...files.source import SourceFile
from ...metamodel.diagnostics import InputError, Location
from ...metamodel.notices import NoticeLog
from ...metamodel.paths import all_components
from .reader import describe, format_of


class BareArchitectureError(InputError):
    """The files have parts and connectors, but none of the failure logic that a command needs."""


def is_empty(document: Document) -> bool:
    """Whether the model has no hazard, no failure mode and no module."""
    model = document.model
    implementations = (each for _, part in all_components(model) for each in part.implementations)
    has_events = any(each.failure_modes or each.output_deviations for each in implementations)
    return not (model.hazards or model.modules or has_events)


def bare_architecture(paths: list[Path], overlay: Path, encoding: str | None) -> InputError | None:
    """The error to raise if files are only an architecture that needs an overlay, or else None."""
    try:
        description = describe(paths, NoticeLog(), encoding)
    except InputError as error:
        # Only its reader can say what is wrong with an architecture that is known by its name.
        return error if format_of(SourceFile(paths[0], b"")) else None
    if not any(each.parts for each in description.types):
        return None
    start = f"Start an overlay for it: {shlex.join(['asilkit', 'init', *map(str, paths)])}"
    return BareArchitectureError(
        "the model has no error model, so there is nothing to analyse in the architecture alone",
        Location(str(paths[0])),
        hint=f"Name its overlay instead: {overlay}" if overlay.is_file() else start,
    )
