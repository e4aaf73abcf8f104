import errno
import os
import signal
import subprocess
import sys
from pathlib import Path

import pytest

from asilkit import OutputError
from asilkit.files.atomic import FileChange, write_together

posix_only = pytest.mark.skipif(os.name != "posix", reason="needs POSIX signals and links")
BEFORE = {"changed": b"old", "deleted": b"old", "last": b"old"}
AFTER = {"changed": b"new", "made": b"new", "last": b"new"}


def content(folder):
    return {each.name: each.read_bytes() for each in folder.iterdir()}


@pytest.fixture
def changes(tmp_path):
    for name, data in BEFORE.items():
        (tmp_path / name).write_bytes(data)
    names = ("changed", "made", "deleted", "last")
    return [FileChange(tmp_path / each, AFTER.get(each), BEFORE.get(each)) for each in names]


def fail_once(monkeypatch, owner, name, turn):
    real, calls = getattr(owner, name), []

    def failing(*arguments):
        calls.append(arguments)
        if len(calls) == turn:
            raise OSError(errno.ENOSPC, "No space left on device")
        return real(*arguments)

    monkeypatch.setattr(owner, name, failing)


def test_files_are_changed_made_and_deleted_together(changes, tmp_path):
    write_together(changes)
    assert content(tmp_path) == AFTER


@pytest.mark.parametrize("has_hard_links", [True, False])
@pytest.mark.parametrize("turn", [1, 2, 3])
@pytest.mark.parametrize("step", [(os, "fsync"), (Path, "replace")], ids=["write", "move"])
def test_a_failure_at_any_step_changes_nothing(
    changes, tmp_path, monkeypatch, step, turn, has_hard_links
):
    def refuse(*_, **__):
        raise PermissionError

    if not has_hard_links:
        monkeypatch.setattr(os, "link", refuse)
    fail_once(monkeypatch, *step, turn)
    with pytest.raises(OutputError, match=r"No space left.*\n  Nothing was changed"):
        write_together(changes)
    assert content(tmp_path) == BEFORE


@pytest.mark.parametrize("name", ["changed", "made", "deleted", "last"])
def test_an_edit_to_any_file_stops_them_all(changes, tmp_path, name):
    (tmp_path / name).write_bytes(b"a colleague's")
    with pytest.raises(OutputError, match=f"{name}: the file has changed on disk"):
        write_together(changes)
    assert content(tmp_path) == BEFORE | {name: b"a colleague's"}


@posix_only
def test_two_names_of_one_file_are_refused(tmp_path):
    (tmp_path / "b").symlink_to("a")
    with pytest.raises(OutputError, match="the same file as"):
        write_together([FileChange(tmp_path / "a", b"1"), FileChange(tmp_path / "b", b"2")])


@posix_only
def test_sigterm_waits_for_the_write_and_leaves_no_temporary_file(tmp_path):
    program = """
import os, pathlib, signal
from asilkit.files.atomic import FileChange, write_together
os.fsync = lambda _: signal.raise_signal(signal.SIGTERM)
write_together(FileChange(pathlib.Path(name), b"new") for name in "ab")
"""
    process = subprocess.run([sys.executable, "-c", program], cwd=tmp_path, check=False)
    assert process.returncode == -signal.SIGTERM
    assert content(tmp_path) == {"a": b"new", "b": b"new"}
