"""Render the architecture's files with an overlay's answers, to be written together with it."""

from pathlib import Path

from ...documents.annotations import annotations_of, annotator_of
from ...documents.document import Document
from ...files.atomic import real_path
from ...metamodel.codes import Code
from ...metamodel.diagnostics import Location, located
from ...metamodel.notices import NoticeLog


def annotated_files(document: Document, log: NoticeLog) -> dict[Path, bytes]:
    """The new content of each file that changes. There is none for a model that is no overlay."""
    overlaid = document.overlaid
    if overlaid is None or not overlaid.annotate:
        return {}
    description = overlaid.description
    annotator, obstacle = annotator_of(overlaid)
    location = Location(str(description.sources[0].path))
    if annotator is None:
        message = f"the results are written to the overlay only, since {obstacle}; set `annotate: false` to confirm that"
        log.say(Code.DATA_LOST, message, location)
        return {}
    annotations = annotations_of(overlaid, document.model)
    with located(location):
        files: dict[Path, bytes] = annotator.annotate(description, overlaid.root, annotations, log)
    for path in files:
        if not path.exists():
            document.on_disk.setdefault(real_path(path), None)
    return {path: data for path, data in files.items() if data != document.expected(path)}
