"""Write files whole, and several of them all or none.

New content goes to a temporary file beside its target. Only when all of it is on the disk, and each
target still has what it should, are the files moved into place. If a move fails, the earlier ones
are undone.
"""

import contextlib
import enum
import os
import shutil
import signal
import stat
import threading
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from ..metamodel.diagnostics import Location, OutputError

_STOP_SIGNALS = [each for each in signal.Signals if each.name in ("SIGINT", "SIGTERM", "SIGHUP")]


class Content(enum.Enum):
    """What to expect of a file that may be replaced whatever it holds."""

    ANY = enum.auto()


@dataclass(frozen=True)
class FileChange:
    """What a file is to hold, and what it must hold now. None stands for no file."""

    path: Path
    data: bytes | None = field(repr=False)
    expected: bytes | Content | None = field(default=Content.ANY, repr=False)


def write_atomically(path: Path, data: bytes) -> None:
    """Write one file whole, or leave it as it is."""
    write_together([FileChange(path, data)])


def write_together(changes: Iterable[FileChange]) -> None:
    """Write and delete all of these files, or raise an OutputError and leave all as they are.

    A link keeps pointing to its file, and a file keeps its permissions.
    """
    changes = list(changes)
    _refuse_repeats(changes)
    files = []
    for change in changes:
        with _reporting(change.path):
            _check(change)
    for change in changes:
        if change.data is not None and _is_stream(change.path):
            with _reporting(change.path):
                change.path.write_bytes(change.data)
        elif change.data != change.expected:
            files.append(change)
    with _stop_signals_held(), contextlib.ExitStack() as cleanup:
        # Nothing can fail after the last move, so that one needs no way back.
        moves = [_prepare(each, cleanup, keep_old=each is not files[-1]) for each in files]
        for change in changes:  # Again, since a slow disk leaves time for an edit.
            with _reporting(change.path):
                _check(change)
        _move_all(moves)


def real_path(path: Path) -> Path:
    """Where a path leads. Unlike `Path.resolve`, this takes a circle of links."""
    return Path(os.path.realpath(path))


@dataclass(frozen=True)
class _Move:
    """A target, with temporary files of its new and its old content. None stands for no file."""

    named: Path
    target: Path
    new: Path | None
    old: Path | None


def _refuse_repeats(changes: Sequence[FileChange]) -> None:
    seen: dict[Path, FileChange] = {}
    for change in changes:
        first = seen.setdefault(real_path(change.path), change)
        if first is not change and not _is_stream(change.path):
            raise OutputError(
                f"nothing was written, since this is the same file as {first.path}",
                Location(str(change.path)),
                hint="Give each result a file of its own.",
            )


def _is_stream(path: Path) -> bool:
    """Whether it is a device or a pipe, which cannot be replaced."""
    return path.exists() and not (path.is_file() or path.is_dir())


def _check(change: FileChange) -> None:
    path, location = change.path, Location(str(change.path))
    if _is_stream(path):
        return
    if path.is_dir():
        raise IsADirectoryError("it is a folder")
    exists = path.exists()
    if change.expected is not Content.ANY and change.expected != (
        path.read_bytes() if exists else None
    ):
        raise OutputError(
            "the file has changed on disk since it was read, so nothing was written",
            location,
            hint="Run the command again.",
        )
    is_writable = not exists or (path.stat().st_mode & 0o222 and os.access(path, os.W_OK))
    if not is_writable and change.data != change.expected:
        raise OutputError(
            "the file is read-only, so nothing was written",
            location,
            hint="Make it writable, or write to another file with -o.",
        )


def _prepare(change: FileChange, cleanup: contextlib.ExitStack, *, keep_old: bool) -> _Move:
    # To delete a link is not to delete what it points to.
    target = change.path if change.data is None else real_path(change.path)
    new = old = None
    with _reporting(change.path):
        if change.data is not None:
            with (new := _temporary(target, cleanup)).open("xb") as file:
                if target.exists():
                    _copy_permissions(target.stat(), new)
                file.write(change.data)
                file.flush()
                os.fsync(file.fileno())
        if keep_old and target.exists():
            old = _temporary(target, cleanup)
            try:
                os.link(target, old, follow_symlinks=False)
            except (OSError, NotImplementedError):  # Not every file system has hard links.
                shutil.copy2(target, old, follow_symlinks=False)
    return _Move(change.path, target, new, old)


def _temporary(beside: Path, cleanup: contextlib.ExitStack) -> Path:
    path = beside.with_name(f".asilkit-{os.urandom(6).hex()}.tmp")
    cleanup.callback(_remove, path)
    return path


def _remove(path: Path) -> None:
    with contextlib.suppress(OSError):
        path.unlink()


def _move_all(moves: Sequence[_Move]) -> None:
    with contextlib.ExitStack() as undo:
        for move in moves:
            with _reporting(move.named):
                _put(move.new, move.target)
            undo.callback(_undo, move)
        undo.pop_all()


def _undo(move: _Move) -> None:
    with _reporting(move.named, hint="It has its new content, while other files do not."):
        _put(move.old, move.target)


def _put(content: Path | None, target: Path) -> None:
    if content is None:
        target.unlink(missing_ok=True)
    else:
        content.replace(target)


@contextlib.contextmanager
def _reporting(path: Path, hint: str = "Nothing was changed.") -> Iterator[None]:
    try:
        yield
    except OSError as error:
        message = f"the file cannot be written: {error.strerror or error}"
        raise OutputError(message, Location(str(path)), hint=hint) from error


@contextlib.contextmanager
def _stop_signals_held() -> Iterator[None]:
    """Let a request to stop take effect only after the block, so that it leaves nothing half done."""
    received: list[int] = []
    is_main = threading.current_thread() is threading.main_thread()
    # A handler that was not set from Python is None, and could not be put back.
    held = [each for each in _STOP_SIGNALS if is_main and signal.getsignal(each) is not None]
    before = {each: signal.signal(each, lambda number, _: received.append(number)) for each in held}
    try:
        yield
    finally:
        for number, handler in before.items():
            signal.signal(number, handler)
        for each in received:
            signal.raise_signal(each)


def _copy_permissions(status: os.stat_result, path: Path) -> None:
    if hasattr(os, "chown"):
        # Only an administrator may give a file away, but any member of a group may keep that.
        for owner, group in ((-1, status.st_gid), (status.st_uid, -1)):
            with contextlib.suppress(OSError):
                os.chown(path, owner, group)
    path.chmod(stat.S_IMODE(status.st_mode))
