"""The files of a git repository as they were in one commit."""

import functools
import os
import subprocess
from collections.abc import Iterator, Mapping
from pathlib import Path

from ..metamodel.diagnostics import InputError, Location
from .atomic import real_path

_LINK, _SUBMODULE = "120000", "160000"
_OF_CALLING_HOOK = ("GIT_DIR", "GIT_WORK_TREE", "GIT_INDEX_FILE")
"""The environment variables that git sets for its hooks, which would override the folder asked about."""


class Revision(Mapping[Path, bytes | None]):
    """The content of each path in the repository, and None where the commit has no file.

    Git is given only hashes, and paths and names that it cannot take for options.
    """

    def __init__(self, within: Path, name: str) -> None:
        """`within` is any folder of the repository, and `name` whatever git takes for a commit."""
        if not name or name.startswith("-") or "\0" in name:
            raise InputError(f"'{name}' cannot be the name of a revision")
        top = _git(within, "rev-parse", "--show-toplevel")
        self._root = real_path(Path(os.fsdecode(top.removesuffix(b"\n"))))
        self._commit = self._find(name)
        self._entries: dict[Path, tuple[str, str]] = {}
        for line in filter(None, _git(self._root, "ls-tree", "-rz", self._commit).split(b"\0")):
            head, _, path = os.fsdecode(line).partition("\t")
            mode, _, digest = head.split()
            self._entries[self._root / path] = mode, digest
        self._submodule = functools.cache(lambda path: Revision(path, self._entries[path][1]))
        self._read = functools.cache(self._content)

    def __contains__(self, path: object) -> bool:
        return isinstance(path, Path) and path.is_relative_to(self._root)

    def __getitem__(self, path: Path) -> bytes | None:
        if path not in self:
            raise KeyError(path)
        return self._read(path)

    def __iter__(self) -> Iterator[Path]:
        return iter(self._entries)

    def __len__(self) -> int:
        return len(self._entries)

    def __bool__(self) -> bool:
        """Always true, since even an empty commit hides the files on disk."""
        return True

    def _find(self, name: str) -> str:
        try:
            digest = _git(
                self._root, "rev-parse", "--verify", "--end-of-options", f"{name}^{{commit}}"
            )
        except InputError:
            hint = "Name a commit, branch or tag. One of another repository must be fetched first."
            if _git(self._root, "rev-parse", "--is-shallow-repository").strip() == b"true":
                hint = "This is a shallow clone. Run 'git fetch --unshallow', or set fetch-depth: 0 on GitHub and GIT_DEPTH: 0 on GitLab."
            raise InputError(
                f"git has no revision '{name}'", Location(str(self._root)), hint=hint
            ) from None
        return digest.decode().strip()

    def _content(self, path: Path) -> bytes | None:
        for folder in path.parents:
            if self._entries.get(folder, ("",))[0] == _SUBMODULE:
                return self._submodule(folder).get(path)
        mode, digest = self._entries.get(path, (_SUBMODULE, ""))
        if mode == _SUBMODULE:
            return None
        if mode == _LINK:
            message = "this file was a symbolic link in that revision, and is not one now"
            raise InputError(
                message,
                Location(str(path)),
                hint="Check the revision out into a folder, and compare the two models.",
            )
        # The filters give the file as a checkout would, with its line ends and from Git LFS.
        name = path.relative_to(self._root).as_posix()
        return _git(self._root, "cat-file", "--filters", f"--path={name}", digest)


def _git(folder: Path, *arguments: str) -> bytes:
    environment = {key: each for key, each in os.environ.items() if key not in _OF_CALLING_HOOK}
    if not folder.is_dir():
        raise InputError("there is no such folder", Location(str(folder)))
    try:
        done = subprocess.run(
            ["git", *arguments], cwd=folder, env=environment, capture_output=True, check=False
        )
    except OSError as error:
        raise InputError(
            f"a revision is read with git, which cannot be run: {error.strerror}"
        ) from None
    if done.returncode:
        cause = done.stderr.decode(errors="replace").strip().removeprefix("fatal: ")
        raise InputError(f"git cannot read the repository: {cause}", Location(str(folder)))
    return done.stdout
