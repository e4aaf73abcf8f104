"""Fit text and tables into a width. Lines break only at blanks, so that a name can be searched for."""

import itertools
import re
from collections.abc import Collection, Iterator, Sequence

from rich.cells import cell_len

_HANG = "    "
_GAP = "  "
_NARROWEST = 16
"""A column of text is never folded to less than this width."""
_WORD = re.compile(r"^(?:error: |warning: )?[^:]*\.\w+:\d+:(?= )| *[^ ]+(?: (?:%|FIT\b)[^ ]*)?")
"""What stays on one line: a leading `file:line:`, a word, or a number with its unit."""

Line = list[tuple[int, str]]
"""A printed line of a table: each piece of text, with the number of its column."""


def folded(text: str, width: int, indent: str | None = None) -> list[str]:
    """The lines of one paragraph. Later lines start with `indent`, or else hang below the first.

    A word that is wider than the width stays whole, and so does a `file:line:` at the start.
    """
    if cell_len(text) <= width:
        return [text]
    if indent is None:
        indent = " " * (len(text) - len(text.lstrip(" "))) + _HANG
    lines: list[str] = []
    for word in _WORD.findall(text):
        if lines and cell_len(lines[-1] + word) <= width:
            lines[-1] += word
        else:
            lines.append(indent + word.lstrip(" ") if lines else word)
    return lines or [""]


def table_lines(
    cells: Sequence[Sequence[str]], right: Collection[int], width: int
) -> Iterator[Line]:
    """The lines of a table whose first row is its header. `right` numbers the columns of numbers.

    The widest columns are folded. If that is not enough, each row continues on an indented line.
    """
    columns = list(zip(*cells, strict=True))
    widths = [max(map(cell_len, column)) for column in columns]
    bands = [range(len(columns))]
    if _total(widths) > width:
        least = [min(most, _least_width(each)) for each, most in zip(columns, widths, strict=True)]
        bands = _bands(least, width)
        for band in bands:
            _narrow(widths, least, band, _room(band, width))
    header, *rows = cells
    for row in (header, ["-" * each for each in widths], *rows):
        for band in bands:
            pieces = [folded(row[at], widths[at], "") for at in band]
            for texts in itertools.zip_longest(*pieces, fillvalue=""):
                if any(texts) or not band.start:
                    yield _line(band, texts, widths, right)


def _least_width(column: Sequence[str]) -> int:
    words = (word.lstrip(" ") for cell in set(column) for word in _WORD.findall(cell))
    return max(_NARROWEST, max(map(cell_len, words), default=0))


def _total(widths: Sequence[int]) -> int:
    return sum(widths) + len(_GAP) * (len(widths) - 1)


def _room(band: range, width: int) -> int:
    return width - len(_HANG) if band.start else width


def _bands(least: Sequence[int], width: int) -> list[range]:
    """The runs of columns that fit side by side."""
    bands = [range(1)]
    for at in range(1, len(least)):
        if _total(least[bands[-1].start : at + 1]) <= _room(bands[-1], width):
            bands[-1] = range(bands[-1].start, at + 1)
        else:
            bands.append(range(at, at + 1))
    return bands


def _narrow(widths: list[int], least: Sequence[int], band: range, room: int) -> None:
    """Take from the columns that have most to spare, until the band fits."""
    for at in band:
        widths[at] = max(least[at], min(widths[at], room))
    while _total(widths[band.start : band.stop]) > room:
        at = max(band, key=lambda at: widths[at] - least[at])
        if widths[at] == least[at]:
            return
        widths[at] -= 1


def _line(band: range, texts: Sequence[str], widths: Sequence[int], right: Collection[int]) -> Line:
    line = []
    for at, text in zip(band, texts, strict=True):
        lead = _GAP if at > band.start else _HANG if at else ""
        padding = " " * (widths[at] - cell_len(text))
        line.append((at, lead + (padding + text if at in right else text + padding)))
    return line
