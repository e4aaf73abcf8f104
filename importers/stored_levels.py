"""Give a model the allocated levels that another file holds."""

from pathlib import Path

from ..documents.document import Document
from ..documents.settings import Settings
from ..files.atomic import real_path
from ..files.pending import is_file
from ..metamodel.codes import Code
from ..metamodel.diagnostics import InputError, Location
from ..metamodel.instances import architectures_of
from ..metamodel.notices import NoticeLog
from .recognition import recognise


def read_alone(path: Path) -> Document:
    """Read the model in one file, ignoring settings and side files."""
    file = recognise(path, NoticeLog(), Settings())
    return file.importer.read([file.content], Settings())


def take_levels(document: Document, path: Path, log: NoticeLog) -> None:
    """Copy the allocated ASILs from another file, matching failure modes by name.

    A failure mode that the file lacks is left with no ASIL.
    """
    file = recognise(path, log, document.settings)
    other, location = (
        file.importer.read([file.content], document.settings),
        Location(str(file.source.path)),
    )
    rated = {
        name: mode
        for architecture in architectures_of(other.model)
        for name, mode in architecture.failure_modes.items()
        if mode.asil is not None
    }
    if not rated:
        message = "this file holds no allocated ASILs"
        log.repeat(each for each in other.warnings if each.code is Code.STORED_ANSWER_IGNORED)
        log.say(Code.STORED_ANSWER_IGNORED, message, location)
    architectures = architectures_of(document.model)
    for name, mode in (pair for each in architectures for pair in each.failure_modes.items()):
        twin = rated.get(name)
        mode.asil, mode.asil_origin = (twin.asil, twin.asil_origin) if twin else (None, None)
    if strangers := [
        name for name in rated if not any(name in each.basic_events for each in architectures)
    ]:
        lead = "levels are ignored for failure modes that the model does not have"
        log.add_all(Code.STORED_ANSWER_IGNORED, lead, strangers, location)
    document.model.asil_allocation = other.model.asil_allocation
    document.sources += other.sources or [file.source]


def take_levels_from_side_file(document: Document, other_tools_too: bool, log: NoticeLog) -> bool:
    """Take the levels that a format keeps beside the model, and say whether there is such a file."""
    if (side := document.levels_file) is None:
        return False
    model = document.sources[0].path
    places = [side.path(model)]
    if not is_file(places[0]):
        document.on_disk[real_path(places[0])] = None
    if other_tools_too and side.of_other_tool:
        places.append(side.of_other_tool(model))
    if found := next(filter(is_file, places), None):
        try:
            take_levels(document, found, log)
        except InputError as error:
            error.hint = f"This file is read for the stored ASILs of {model.name}. Restore it, or delete it and allocate again."
            raise
    return found is not None
