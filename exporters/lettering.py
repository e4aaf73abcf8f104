"""Estimate the width of a text and wrap it, without depending on installed fonts."""

import re
import unicodedata

from ..metamodel.diagnostics import printable

_PARTS = re.compile(r"[^.\-\s/]*[.\-\s/]+|[^.\-\s/]+")
_WORDS = re.compile(r"(?<=_)|(?<=[a-z0-9])(?=[A-Z])")
_EMS = {
    character: ems
    for characters, ems in (
        (" .,:;!|'/\\[]fijltI", 0.28),
        ('-()r"*', 0.36),
        ("cksvxyzJ", 0.5),
        ("abdeghnopqu0123456789_L<>=+", 0.57),
        ("mwMW@%", 0.95),
    )
    for character in characters
}
"""Approximate character widths in Arial and similar fonts. Others count as capitals."""


def wrapped(name: str, ems: float, most_lines: int) -> list[str]:
    """A name in lines of a given width. Too long a name loses its middle: its end tells it apart."""
    lines = [""]
    for part in _PARTS.findall(" ".join(printable(name).split())):
        for word in [part] if width(part) <= ems else _WORDS.split(part):
            for piece in [word] if width(word) <= ems else word:
                if lines[-1] and width((lines[-1] + piece).rstrip()) > ems:
                    lines.append("")
                lines[-1] += piece
    if len(lines) > most_lines:
        lines[1 : 2 - most_lines] = ["…"]
    return lines


def width(text: str) -> float:
    """The estimated width of a text, in ems."""
    return sum(
        _EMS.get(each) or (1.0 if unicodedata.east_asian_width(each) in "WF" else 0.74)
        for each in text
    )
