"""Set plain data out as YAML, in the way that a person would.

A library's emitter has one style for a whole file or a whole node. Here a short record goes on
one line only if it fits, and long logic is broken before an operator.
"""

import re
from collections.abc import Iterator
from typing import Any, NamedTuple

WIDTH = 100

_UNPRINTABLE = re.compile(
    r"[^ -~\u00a1-\u2027\u202f-\ud7ff\ue000-\ufefe\uff00-\ufffd\U00010000-\U0010ffff]"
)
_NEEDS_QUOTES = re.compile(r"""^(?:[\s\-?:,\[\]{}#&*!|>'"%@`]|\.\.\.|$)|: | #|[\s:]$""")
_NO_TEXT_TO_OTHERS = re.compile(
    r"null|~|<<|=|true|false|yes|no|on|off|[-+.\d][-+.:_\de]*|0[xo]\w+|[-+]?\.(?:inf|nan)",
    re.IGNORECASE,
)
"""Scalars that other YAML readers may not take for text, such as `yes` or `1.0`.

asilkit reads them as text, but an editor that checks the schema might not.
"""
_BEFORE_OPERATOR = re.compile(r"(?<=\S) (?=(?:OR|AND|XOR) \S)")
_BEFORE_WORD = re.compile(r"(?<=\S) (?=\w)")


class OneLine(dict[str, Any]):
    """A mapping that goes between braces, if it fits on its line."""


class Lines(list[Any]):
    """A list that has a line for each item."""


class Anchored(dict[str, Any]):
    """A mapping that has an anchor once a Repeat stands for it."""

    anchor = ""


class Repeat(NamedTuple):
    """A YAML alias of an anchored mapping."""

    of: Anchored


def block(data: dict[str, Any], indent: str = "", step: str = "  ") -> Iterator[str]:
    """The lines of a mapping, without line ends."""
    for key, value in data.items():
        yield from entry(f"{indent}{scalar(key)}:", value, indent + step, step)


def entry(lead: str, value: Any, inner: str, step: str) -> Iterator[str]:
    """The lines of a value that follows `lead`. Any further ones are indented by `inner`."""
    if value is None:
        yield lead
    elif isinstance(value, Repeat):
        yield f"{lead} *{value.of.anchor}"
    elif isinstance(value, Anchored):
        yield f"{lead} &{value.anchor}" if value.anchor else lead
        yield from block(value, inner, step)
    elif not isinstance(value, dict | list):
        yield from _folded(lead, scalar(value), inner)
    elif (line := _on_one_line(lead, value)) is not None:
        yield line
    elif isinstance(value, dict):
        yield lead
        yield from block(value, inner, step)
    else:
        yield lead
        yield from (
            f"{inner}- {in_brackets(each) if isinstance(each, dict) else scalar(each)}"
            for each in value
        )


def in_brackets(value: Any) -> str:
    if isinstance(value, dict):
        pairs = (f"{in_brackets(key)}: {in_brackets(each)}" for key, each in value.items())
        return f"{{{', '.join(pairs)}}}"
    if isinstance(value, list):
        return f"[{', '.join(map(in_brackets, value))}]"
    return "null" if value is None else scalar(value, is_in_brackets=True)


def scalar(value: str | float, *, is_in_brackets: bool = False) -> str:
    if not isinstance(value, str):
        return str(value).lower()
    if _UNPRINTABLE.search(value):
        escaped = _UNPRINTABLE.sub(_escape, re.sub(r'["\\]', r"\\\g<0>", value))
        return f'"{escaped}"'
    is_broken_up = is_in_brackets and re.search(r"[,\[\]{}:?]", value)
    if is_broken_up or _NEEDS_QUOTES.search(value) or _NO_TEXT_TO_OTHERS.fullmatch(value):
        return "'" + value.replace("'", "''") + "'"
    return value


def _escape(character: re.Match[str]) -> str:
    return {"\n": r"\n", "\t": r"\t"}.get(character[0], f"\\u{ord(character[0]):04X}")


def _on_one_line(lead: str, value: dict[str, Any] | list[Any]) -> str | None:
    if value and type(value) in (dict, Lines):
        return None
    line = f"{lead} {in_brackets(value)}"
    return line if len(line) <= WIDTH or not value else None


def _folded(lead: str, text: str, inner: str) -> Iterator[str]:
    """A long scalar folded over several lines. YAML reads each line end in it as one blank."""
    is_long = len(lead) + len(text) >= WIDTH and not text.startswith('"')
    pieces = _pieces(text, WIDTH - len(inner) - 1) if is_long else [text]
    line = f"{lead} {pieces[0]}"
    for piece in pieces[1:]:
        if len(line) + len(piece) >= WIDTH:
            yield line
            line = inner + piece
        else:
            line += f" {piece}"
    yield line


def _pieces(text: str, room: int) -> list[str]:
    """A text split where a line may break.

    Logic is split before its operators, and inside brackets only if it would not fit otherwise.
    """
    if not _BEFORE_OPERATOR.search(text):
        return _BEFORE_WORD.split(text)
    pieces: list[str] = []
    group, depth = [], 0
    for piece in _BEFORE_OPERATOR.split(text):
        group.append(piece)
        depth += piece.count("(") - piece.count(")")
        if not depth:
            pieces += [whole] if len(whole := " ".join(group)) <= room else group
            group = []
    return pieces + group
