"""Rows of text as the kind of table that a file's extension asks for."""

import csv
import io
import zipfile
from collections.abc import Sequence
from pathlib import Path

from ...files.sheets import MOST_TABLE_BYTES
from ...metamodel.diagnostics import OutputError, printable

EXTENSIONS = (".csv", ".tsv", ".xlsx")
_LONGEST_EXCEL_CELL = 32_767


def table_file(
    path: Path, sheet: str, header: Sequence[str], rows: Sequence[Sequence[str]]
) -> bytes:
    """The rows as an Excel workbook, TSV or CSV, by the extension of `path`.

    A table that is too large to be read again is refused.
    """
    if path.suffix.lower() == ".xlsx":
        data = _workbook(sheet, header, rows)
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            size = sum(member.file_size for member in archive.infolist())
    else:
        size = len(data := _text([header, *rows], "\t" if path.suffix.lower() == ".tsv" else ","))
    if size > MOST_TABLE_BYTES:
        raise OutputError(
            f"nothing was written, since the table would hold more than the limit of {MOST_TABLE_BYTES >> 20} MB",
            hint="Write another format, such as .seq or .xmi.",
        )
    return data


def _text(rows: Sequence[Sequence[str]], delimiter: str) -> bytes:
    text = io.StringIO()
    csv.writer(text, delimiter=delimiter, lineterminator="\n").writerows(rows)
    content = text.getvalue()
    # Excel takes a text for UTF-8 only if it has the byte-order mark.
    return content.encode("ascii" if content.isascii() else "utf-8-sig", "backslashreplace")


def _workbook(sheet: str, header: Sequence[str], rows: Sequence[Sequence[str]]) -> bytes:
    from ..report.spreadsheet import Column, Worksheet, spreadsheet

    longest = [max(map(len, column)) for column in zip(header, *rows, strict=True)]
    if max(longest) > _LONGEST_EXCEL_CELL:
        raise OutputError(
            "a cut set is too long for a cell of a workbook", hint="Write it as .csv."
        )
    columns = [
        Column(each, min(width + 5, 100)) for each, width in zip(header, longest, strict=True)
    ]
    return spreadsheet([Worksheet(sheet, columns, rows)], printable)
