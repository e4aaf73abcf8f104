"""Names with wildcards, as the settings use them: `*` is any text, and `?` any one character."""

import functools
import re
import unicodedata
from collections.abc import Callable, Collection

from .diagnostics import InputError, Location, suggestion


def fits(pattern: str, name: str) -> bool:
    return _compiled(pattern).fullmatch(_composed(name)) is not None


def matching(
    pattern: str,
    names: Collection[str],
    kind: str,
    location: Location | None,
    elsewhere: Callable[[], Collection[str]] | None = None,
) -> list[str]:
    """The name itself, or else those that fit the pattern.

    It is an error if there are none, unless the pattern fits a name that another variant has.
    """
    if pattern in names:
        return [pattern]
    if found := [name for name in names if fits(pattern, name)]:
        return found
    if elsewhere and any(fits(pattern, name) for name in elsewhere()):
        return []
    raise InputError(f"no {kind} matches '{pattern}'", location, hint=suggestion(pattern, names))


def as_tuple(patterns: str | tuple[str, ...]) -> tuple[str, ...]:
    """The patterns of a setting, which takes one or a list of them."""
    return (patterns,) if isinstance(patterns, str) else patterns


@functools.lru_cache(maxsize=1024)
def _compiled(pattern: str) -> re.Pattern[str]:
    # Not fnmatch, whose brackets would change the meaning of names such as `Cell[1]`.
    escaped = re.escape(re.sub(r"\*+", "*", _composed(pattern)))
    return re.compile(escaped.replace(r"\*", ".*").replace(r"\?", "."), re.DOTALL)


def _composed(name: str) -> str:
    """A name in Unicode NFC, since editors differ in whether an accent is a character of its own."""
    return unicodedata.normalize("NFC", name)
