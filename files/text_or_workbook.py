"""Read a file that may be a workbook. Every run does, so this is apart from the readers of cells."""

from pathlib import Path

from ..metamodel.diagnostics import InputError, Location
from ..metamodel.notices import NoticeLog
from .source import SourceFile, as_source, read_bytes

_WORKBOOK = "xl/workbook.xml"
_OTHER_SPREADSHEETS = {
    b"\xd0\xcf\x11\xe0": "an .xls workbook, or one with a password",
    b"mimetypeapplication/vnd.oasis.opendocument": "an OpenDocument file",
}


def read_any(path: Path, log: NoticeLog, encoding: str | None = None) -> SourceFile:
    """A text file as `read_source` gives it, or a workbook with no text."""
    data = read_bytes(path)
    for signature, kind in _OTHER_SPREADSHEETS.items():
        if signature in data[:100]:
            raise InputError(
                f"this is {kind}, which asilkit does not read",
                Location(str(path)),
                hint="Save it as .xlsx or CSV.",
            )
    if data.startswith(b"PK\x03\x04") and _WORKBOOK.encode() in data:
        return SourceFile(path, data, archive_member=_WORKBOOK)
    return as_source(path, data, log, encoding)


def is_workbook(source: SourceFile) -> bool:
    return source.archive_member == _WORKBOOK
