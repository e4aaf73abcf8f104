"""The rules for a file that another one includes, in any format. Nothing is fetched."""

import os
import re
from collections.abc import Sequence
from pathlib import Path

from ..metamodel.diagnostics import InputError, Location
from .atomic import real_path
from .pending import is_file

_NOT_RELATIVE = re.compile(r"[/\\]|[A-Za-z][\w+.-]*:")


def included_path(name: str, folder: Path, location: Location) -> Path:
    """The plain file that a relative path leads to from a folder.

    A symbolic link is followed. A device or a pipe is refused, since reading one might never end.
    """
    if _NOT_RELATIVE.match(name):
        raise InputError(
            f"'{name}' is not included, since only paths relative to the including file are read",
            location,
            hint="Copy the file beside the model, or give its path relative to the model.",
        )
    path = folder / name.replace("\\", "/")
    if "\0" in name or not is_file(path):
        raise InputError(f"the included file {path} is missing, or is not a regular file", location)
    shorter = Path(os.path.normpath(path))  # After a link to a folder, `..` leads elsewhere.
    return shorter if real_path(shorter.parent) == real_path(path.parent) else path


def refuse_loop(chain: Sequence[Path], path: Path, location: Location) -> None:
    """Raise InputError if a file is among those that have led to it."""
    if real_path(path) in map(real_path, chain):
        names = " -> ".join(each.name for each in (*chain, path))
        raise InputError(f"the files include each other in a loop: {names}", location)
