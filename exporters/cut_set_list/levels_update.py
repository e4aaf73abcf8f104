"""Bring new levels into a table of levels, and keep what the engineer has added to it.

asilkit owns the column of levels and its own notes. Every line in which it changes nothing stays
byte for byte.
"""

import codecs
import contextlib
import csv
import io
import itertools
import re
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple
from unicodedata import normalize

from ...files.sheets import text_rows
from ...files.source import SourceFile
from ...files.table_columns import column_key
from ...files.table_parsing import MOST_TITLE_ROWS
from ...importers.cut_set_list.vocabulary.headings import ALLOCATED_ASIL, FAILURE_MODE, RECORD
from ...importers.cut_set_list.vocabulary.names import spelt, unquoted
from ...metamodel.diagnostics import InputError, OutputError

OPEN_NOTICE = "open notice"
_DELIMITERS = ",;\t|"


class _Header(NamedTuple):
    """Where a table's header is, and how its rows are laid out."""

    line: int
    delimiter: str
    width: int
    name_column: int
    level_column: int


def updated_table(old: SourceFile, levels: Mapping[str, str], notes: Sequence[str]) -> bytes:
    """The old table with the new levels. New failure modes go below the last row, and notes last.

    The row of a failure mode that is gone loses its level, and stays if it has anything else.
    """
    header, missing = _header(old), dict(levels)
    newline = found[0] if (found := re.search(r"\r\n|\r|\n", old.text)) else "\n"

    def line_of(cells: Mapping[int, str]) -> str:
        row = [cells.get(at, "") for at in range(max(header.width, max(cells) + 1))]
        text = io.StringIO()
        csv.writer(text, delimiter=header.delimiter).writerow(row)
        return text.getvalue().removesuffix("\r\n") + newline

    lines, below_last_row = [], 0
    for number, text, cells in _rows(old.text.removesuffix(newline) + newline, header.delimiter):
        filled = {at: each.strip() for at, each in enumerate(cells) if each.strip()}
        first = next(iter(filled.values()), "#")
        if len(filled) <= 1 and first.startswith("#"):
            if first[1:].partition(":")[0].strip().lower() not in (*RECORD, OPEN_NOTICE):
                lines.append(text)
            continue
        name = filled.get(header.name_column, "")
        if number <= header.line or column_key(name) == column_key(FAILURE_MODE):
            lines.append(text)
        else:
            level = missing.pop(normalize("NFC", unquoted(name)), None)
            if (level or "") == filled.get(header.level_column, ""):
                lines.append(text)
            elif level is not None or len(filled) > 2:
                lines.append(line_of(dict(enumerate(cells)) | {header.level_column: level or ""}))
        below_last_row = len(lines)
    lines[below_last_row:below_last_row] = (
        line_of({header.name_column: spelt(name), header.level_column: level})
        for name, level in missing.items()
    )
    return _encoded("".join([*lines, *(line_of({0: note}) for note in notes)]), old)


def _header(old: SourceFile) -> _Header:
    if header := min(filter(None, (_header_with(old, each) for each in _DELIMITERS)), default=None):
        return header
    raise OutputError(
        "this file is not a CSV table of levels, so it was not replaced",
        hint="Give it another name, or write the levels elsewhere with -o.",
    )


def _header_with(old: SourceFile, delimiter: str) -> _Header | None:
    wanted = column_key(FAILURE_MODE), column_key(ALLOCATED_ASIL)
    try:
        for row in itertools.islice(text_rows(old, delimiter), MOST_TITLE_ROWS):
            if set(keys := list(map(column_key, row.cells))).issuperset(wanted):
                return _Header(row.number, delimiter, row.width, *map(keys.index, wanted))
    except InputError:  # The delimiter is wrong.
        pass
    return None


def _rows(text: str, delimiter: str) -> Iterator[tuple[int, str, list[str]]]:
    """The first line's number, the text and the cells of each row. A cell may span lines."""
    lines, start = io.StringIO(text, newline="").readlines(), 0
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True)
    for cells in reader:
        yield start + 1, "".join(lines[start : reader.line_num]), cells
        start = reader.line_num


def _encoded(text: str, old: SourceFile) -> bytes:
    """The text in the old file's encoding if that can represent it, or else in UTF-8.

    Excel takes a text for UTF-8 only if it has the byte-order mark.
    """
    if text.isascii() or not old.text.isascii() or old.encoding != "utf-8":
        with contextlib.suppress(UnicodeEncodeError):
            return old.byte_order_mark + text.encode(old.encoding)
    return codecs.BOM_UTF8 + text.encode(errors="backslashreplace")
