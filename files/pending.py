"""Let readers see files as they will be, before anything is written."""

import contextlib
from collections.abc import Iterator, Mapping
from contextvars import ContextVar
from pathlib import Path

from .atomic import real_path

_CONTENTS: ContextVar[Mapping[Path, bytes | None]] = ContextVar("pending")


@contextlib.contextmanager
def as_if_written(contents: Mapping[Path, bytes | None]) -> Iterator[None]:
    """Within the block these files have this content. None stands for no file."""
    token = _CONTENTS.set({real_path(path): data for path, data in contents.items()})
    try:
        yield
    finally:
        _CONTENTS.reset(token)


def pending_bytes(path: Path) -> bytes | None:
    """What to read in place of the file on disk, if anything."""
    contents = _CONTENTS.get(None)
    return contents.get(real_path(path)) if contents else None


def is_file(path: Path) -> bool:
    """Whether there is such a file, or will be."""
    contents = _CONTENTS.get({})
    return contents[real] is not None if (real := real_path(path)) in contents else path.is_file()
