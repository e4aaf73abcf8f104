"""How a name stands in a cell: bare, or in quotes where it could be taken for something else."""

import re

QUOTED = r""""(?:[^"]|"")+"|'(?:[^']|'')+'"""
ALWAYS, NEVER = "TRUE", "FALSE"
"""Alone in a cell, they stand for the empty cut set, and for a hazard that has none."""
PLACEHOLDERS = frozenset(
    {"n/a", "n.a", "na", "none", "null", "nil", "nan", "(empty)", "(blank)", "tbd"}
)
"""What people and programs write for an empty cell."""

_RESERVED = {"and", "or", "not", "cut", ALWAYS.lower(), NEVER.lower(), *PLACEHOLDERS}
_WORD = re.compile(r"\w[\w.:/-]*")


def can_be_listed(name: str) -> bool:
    """A hidden character would make two events of names that look the same."""
    return bool(name) and re.search(r"[\x00-\x1f\x7f\u200b\ufeff]", name) is None


def spelt(name: str) -> str:
    """A name as a cell must hold it. Quotes also keep a spreadsheet from running it as a formula."""
    is_plain = re.match(r"[^\W\d]", name) and all(
        _WORD.fullmatch(word) and word.lower() not in _RESERVED for word in name.split(" ")
    )
    return name if is_plain else '"' + name.replace('"', '""') + '"'


def is_quoted(text: str) -> bool:
    return re.fullmatch(QUOTED, text) is not None


def unquoted(text: str) -> str:
    """The name that a text stands for. Outside quotes, any run of blanks is one blank."""
    return text[1:-1].replace(text[0] * 2, text[0]) if is_quoted(text) else " ".join(text.split())


def path_of_event(name: str) -> tuple[tuple[str, ...], str]:
    """The components and the failure mode in `ecu.cpu.Stuck`. The dot in `Temp. high` parts nothing."""
    *components, failure_mode = re.split(r"(?<=[^\s.])\.(?=[^\s.])", name)
    return tuple(components), failure_mode
