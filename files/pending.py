"""Let readers see files as they will be before anything is written, or as they were in a revision."""

import contextlib
import os
from collections.abc import Iterator, Mapping
from contextvars import ContextVar
from pathlib import Path

from ..metamodel.diagnostics import InputError, Location
from .atomic import real_path

_CONTENTS: ContextVar[Mapping[Path, bytes | None]] = ContextVar("pending")


def as_if_written(contents: Mapping[Path, bytes | None]) -> contextlib.AbstractContextManager[None]:
    """Within the block these files have this content. None stands for no file."""
    return reading_from({real_path(path): data for path, data in contents.items()})


@contextlib.contextmanager
def reading_from(contents: Mapping[Path, bytes | None]) -> Iterator[None]:
    """Like `as_if_written`, for a mapping whose keys are real paths. It is asked only for what is read."""
    token = _CONTENTS.set(contents)
    try:
        yield
    finally:
        _CONTENTS.reset(token)


def pending_bytes(path: Path) -> bytes | None:
    """What to read in place of the file on disk, if anything. It raises if there is to be no file."""
    if not (contents := _CONTENTS.get(None)) or (real := real_path(path)) not in contents:
        return None
    if (data := contents[real]) is None:
        raise InputError("there is no such file", Location(str(path)))
    return data


def is_file(path: Path) -> bool:
    """Whether there is such a file, or will be."""
    if (contents := _CONTENTS.get(None)) and (real := real_path(path)) in contents:
        return contents[real] is not None
    return os.path.isfile(path)  # noqa: PTH113 (Path.is_file raises for a name that is too long.)


def files_in(folder: Path, pattern: str) -> list[Path]:
    """The files of a folder whose names fit a pattern, in the order of those."""
    real = real_path(folder)
    others = (
        folder / each.name
        for each in _CONTENTS.get({})
        if each.parent == real and each.match(pattern)
    )
    return sorted(filter(is_file, {*folder.glob(pattern), *others}))
