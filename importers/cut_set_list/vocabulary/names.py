"""How a name stands in a cell: bare, or in quotes where it could be taken for something else."""

import re

from ....metamodel.diagnostics import InputError

QUOTED = r""""(?:[^"]|"")+"|'(?:[^']|'')+'"""
ALWAYS, NEVER = "TRUE", "FALSE"
"""Alone in a cell, TRUE is the empty cut set, and FALSE means that the hazard has no cut set."""
PLACEHOLDERS = frozenset(
    {"n/a", "n.a", "na", "none", "null", "nil", "nan", "(empty)", "(blank)", "tbd"}
)
"""What people and programs write for an empty cell."""
NO_ANSWER = re.compile(
    r"WAHR|FALSCH|VRAI|FAUX|VERDADEIRO|VERDADERO|FALSO|VERO|ONWAAR|WAAR|SANT|FALSKT|ИСТИНА|ЛОЖЬ|[a-z]\. ?[A-Za-z]\.|k\.A|N\.[A-Z]\."
)
"""A spreadsheet's truth values in other languages, and abbreviations such as `k.A.` for "not stated"."""
LONGEST_NAME = 1_000

_RESERVED = {"and", "or", "not", "cut", ALWAYS.lower(), NEVER.lower(), *PLACEHOLDERS}
_RESERVED |= {"xor", "nor", "nand", "und", "oder", "nicht", "ou", "more"}
_WORD = re.compile(r"\w[\w.:/-]*")
_MISTAKABLE = re.compile(
    rf"{NO_ANSWER.pattern}|.*:.*|[A-Z][a-zä]{{2}}[- ]\d\d(?:\d\d)?|[_\W\d]+|(?i:(?:.* )?(?:truncat|cut-?off|order |products|cut-?set).*)"
)
"""What could be taken for a date, an error or a statement about the list."""


def can_be_listed(name: str) -> bool:
    """Whether a name is not empty and has no hidden character, which would allow look-alike events."""
    return bool(name) and re.search(r"[\x00-\x1f\x7f\u200b\ufeff]", name) is None


def refuse_long_name(name: str) -> None:
    if len(name) > LONGEST_NAME:
        raise InputError(
            f"the name '{name[:40]}...' is longer than the limit of {LONGEST_NAME:,} characters"
        )


def spelt(name: str) -> str:
    """A name as a cell must hold it. Quotes also keep a spreadsheet from running it as a formula."""
    is_plain = re.match(r"[^\W\d]", name) and all(
        _WORD.fullmatch(word) and word.lower() not in _RESERVED for word in name.split(" ")
    )
    return (
        name
        if is_plain and not _MISTAKABLE.fullmatch(name)
        else '"' + name.replace('"', '""') + '"'
    )


def is_quoted(text: str) -> bool:
    return re.fullmatch(QUOTED, text) is not None


def unquoted(text: str) -> str:
    """The name that a text stands for. Outside quotes, any run of blanks is one blank."""
    return text[1:-1].replace(text[0] * 2, text[0]) if is_quoted(text) else " ".join(text.split())


def path_of_event(name: str) -> tuple[tuple[str, ...], str]:
    """Split a name such as `ecu.cpu.Stuck` into components and failure mode, but not `Temp. high`."""
    *components, failure_mode = re.split(r"(?<=[^\s.])\.(?=[^\s.])", name)
    return tuple(components), failure_mode
