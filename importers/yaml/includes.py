"""Find and parse the files that a model includes, and those that they include."""

from dataclasses import dataclass
from pathlib import Path

from ...files.atomic import real_path
from ...files.includes import included_path, refuse_loop
from ...files.source import MOST_BYTES, SourceFile, read_source
from ...files.xml import MOST_NESTING, looks_like_xml
from ...metamodel.diagnostics import InputError, Location
from ...metamodel.notices import NoticeLog
from .mistakes import Mistakes
from .parsing import parse_text
from .validation import read_value
from .vocabulary.keys import MODEL
from .vocabulary.origin import YamlNode

MOST_INCLUDES = 1000


@dataclass(frozen=True)
class Fragment:
    """An included file, which holds some of a model's keys."""

    source: SourceFile
    root: YamlNode


class Fragments:
    """Reads each included file once. The limits on size and aliases hold for all of them together."""

    def __init__(self, encoding: str | None, mistakes: Mistakes, log: NoticeLog) -> None:
        self._encoding, self._mistakes, self._log = encoding, mistakes, log
        self._parsed: dict[Path, Fragment] = {}
        self._followed: dict[tuple[Path, Path], Fragment] = {}
        """By real path and real folder, since a link to a file gives its includes another start."""
        self._bytes = self._repeated = 0

    def included_by(self, root: YamlNode, file: Path | None) -> list[Fragment]:
        """All that a model includes, each after its own includes. With no file, paths start here."""
        self._follow(root, (file,) if file else ())
        return list({id(each): each for each in self._followed.values()}.values())

    def _follow(self, root: YamlNode, chain: tuple[Path, ...]) -> None:
        if not (isinstance(root.value, dict) and (node := root.value.get("include"))):
            return
        names = read_value(node, MODEL.keys["include"].shape, "include", self._mistakes)
        for name, location in names or ():
            path = included_path(name, chain[-1].parent if chain else Path(), location)
            refuse_loop(chain, path, location)
            if (key := (real_path(path), real_path(path.parent))) in self._followed:
                continue
            if len(chain) > MOST_NESTING:
                raise InputError(f"includes nest deeper than the limit of {MOST_NESTING}", location)
            if len(self._followed) >= MOST_INCLUDES:
                message = f"there are more included files than the limit of {MOST_INCLUDES:,}"
                raise InputError(message, location)
            if key[0] not in self._parsed:
                self._parsed[key[0]] = self._parse(path, location)
            self._follow(self._parsed[key[0]].root, (*chain, path))
            self._followed[key] = self._parsed[key[0]]

    def _parse(self, path: Path, location: Location) -> Fragment:
        source = read_source(path, self._log, self._encoding)
        self._bytes += len(source.data)
        if self._bytes > MOST_BYTES:
            message = f"the included files are larger than the limit of {MOST_BYTES >> 20} MB"
            raise InputError(message, location)
        if not looks_like_xml(source):
            origin = parse_text(source, self._mistakes, self._repeated)
            self._repeated = origin.repeated
            if isinstance(origin.root.value, dict):
                return Fragment(source, origin.root)
        raise InputError(
            f"{path.name} cannot be included, since it has no keys of a YAML model",
            location,
            hint="Another tool's architecture goes under `architecture`.",
        )


def outermost_file(paths: list[Path], encoding: str | None) -> Path:
    """Of several files, the one that includes all the others."""
    included: set[Path] = set()
    for path in paths:
        if real_path(path) not in included:
            mistakes, log = Mistakes(), NoticeLog()
            root = parse_text(read_source(path, log, encoding), mistakes).root
            fragments = Fragments(encoding, mistakes, log).included_by(root, path)
            mistakes.raise_any()
            included.update(real_path(each.source.path) for each in fragments)
    first, *others = {
        real_path(each): each for each in paths if real_path(each) not in included
    }.values()
    if others:
        raise InputError(
            f"this file and {first} are not one model, since neither includes the other",
            Location(str(others[0])),
            hint="Name one model at a time, and list its other files under `include`.",
        )
    return first
