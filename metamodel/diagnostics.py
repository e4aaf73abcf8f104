"""Errors, which carry their place and a hint as data, and the phrases that messages share."""

import difflib
import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path

_UNPRINTABLE = re.compile(
    r"[\x00-\x08\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]"
)


@dataclass(frozen=True, slots=True)
class Location:
    """A place in a file."""

    file: str
    line: int | None = None

    def __str__(self) -> str:
        return f"{self.file}:{self.line}" if self.line else self.file

    @classmethod
    def parse(cls, text: str) -> "Location":
        file, _, line = text.rpartition(":")
        return cls(file, int(line)) if file and line.isdecimal() else cls(text)

    def without_folder(self) -> "Location":
        """The location with only the file's name, so that output does not depend on where a command ran."""
        return Location(Path(self.file).name, self.line)


class AsilkitError(Exception):
    """The root of every error that asilkit raises on purpose."""

    def __init__(self, message: str, location: Location | None = None, *, hint: str = "") -> None:
        super().__init__(message)
        self.message = message
        self.location = location
        self.hint = hint

    def __str__(self) -> str:
        text = f"{self.location}: {self.message}" if self.location else self.message
        return f"{text}\n  {self.hint}" if self.hint else text


class InputError(AsilkitError):
    """A file, setting or argument cannot be used."""


class OutputError(AsilkitError):
    """A file could not be written. What was there before is unchanged."""


class UnsafeWriteError(OutputError):
    """A write would lower stored levels while a blocking notice is open, so it was refused."""


class LimitError(AsilkitError):
    """A limit on time or size was reached before there was a result."""


class SolverError(AsilkitError):
    """A solver failed, or gave an answer that did not pass verification."""


class located:  # noqa: N801 (It reads as a function, like contextlib.suppress.)
    """Give a place, and the element concerned, to errors raised by code that knows neither."""

    def __init__(self, location: Location | None, element: str = "") -> None:
        self._location, self._element = location, element

    def __enter__(self) -> None:
        pass

    def __exit__(self, _kind: object, error: BaseException | None, _traceback: object) -> None:
        if isinstance(error, AsilkitError) and error.location is None:
            error.location = self._location
            error.message = f"{self._element}: {error.message}" if self._element else error.message


def suggestion(name: str, known: Iterable[str]) -> str:
    """A hint for a name that is not among the known ones."""
    candidates = sorted(set(known))
    by_folded_case = {candidate.casefold(): candidate for candidate in candidates}
    if nearest := difflib.get_close_matches(name.casefold(), by_folded_case, n=1):
        return f"Did you mean '{by_folded_case[nearest[0]]}'?"
    return f"Known names: {abridged(candidates, 8)}." if candidates else ""


def abridged(names: Sequence[str], most: int = 5) -> str:
    """A list of names short enough for one message."""
    shown = ", ".join(names[:most])
    return f"{shown} and {len(names) - most:,} more" if len(names) > most else shown


def counted(number: int, noun: str) -> str:
    """`counted(2, "cut set")` is "2 cut sets"."""
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def printable(text: str) -> str:
    """The text, with escapes for control codes, what XML forbids and what reorders its neighbours."""
    return _UNPRINTABLE.sub(lambda match: ascii(match[0])[1:-1], text)
