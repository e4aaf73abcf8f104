"""Write a file whole, or not at all."""

import contextlib
import os
import secrets
import stat
from pathlib import Path

from ..metamodel.diagnostics import Location, OutputError


def write_atomically(path: Path, data: bytes, *, expected: bytes | None = None) -> None:
    """Write beside the file, and move into place only on success.

    A link keeps pointing to the file, and the file keeps its permissions. If `expected` is given, the
    file must still have that content.
    """
    location = Location(str(path))
    try:
        status = path.stat() if path.exists() else None
        if status and not stat.S_ISREG(status.st_mode):  # A device or a pipe cannot be replaced.
            path.write_bytes(data)
            return
        if expected is not None and (status is None or path.read_bytes() != expected):
            raise OutputError(
                "the file has changed on disk since it was read, so it was not written",
                location,
                hint="Run the command again.",
            )
        if data == expected:
            return
        if status and not (status.st_mode & 0o222 and os.access(path, os.W_OK)):
            raise OutputError(
                "the file is read-only, so it was not written",
                location,
                hint="Make it writable, or write to another file with -o.",
            )
        _replace(Path(os.path.realpath(path)), data, status)
    except OSError as error:
        raise OutputError(
            f"the file cannot be written: {error.strerror or error}",
            location,
            hint="Nothing was changed.",
        ) from error


def _replace(target: Path, data: bytes, status: os.stat_result | None) -> None:
    temporary = target.with_name(f".asilkit-{secrets.token_hex(6)}.tmp")
    try:
        with temporary.open("xb") as file:
            if status:
                _copy_permissions(status, temporary)
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        temporary.replace(target)
    finally:
        temporary.unlink(missing_ok=True)


def _copy_permissions(status: os.stat_result, path: Path) -> None:
    if hasattr(os, "chown"):
        # Only an administrator may give a file away, but any member of a group may keep that.
        for owner, group in ((-1, status.st_gid), (status.st_uid, -1)):
            with contextlib.suppress(OSError):
                os.chown(path, owner, group)
    path.chmod(stat.S_IMODE(status.st_mode))
