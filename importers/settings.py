"""Read and validate `asilkit.toml`."""

import dataclasses
import functools
import os
import re
import tomllib
import typing
from collections import Counter
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ..documents.document import Document
from ..documents.settings import Settings, field_name
from ..documents.settings.section import FormatSettings, Section
from ..files.atomic import real_path
from ..files.pending import is_file
from ..files.source import SourceFile, read_source
from ..metamodel.codes import Code
from ..metamodel.diagnostics import InputError, Location, suggestion
from ..metamodel.notices import NoticeLog
from .importer import installed_importers

if TYPE_CHECKING:
    import pydantic

SETTINGS_FILE = "asilkit.toml"

KeyPath = tuple[str | int, ...]

_KEY_PART = r""""[^"]*"|'[^']*'|[\w-]+"""
_KEY = rf"(?:{_KEY_PART})(?:\s*\.\s*(?:{_KEY_PART}))*"
_STATEMENT = re.compile(rf"\s*(?:(\[\[?)\s*({_KEY})\s*\]\]?\s*(?:#.*)?$|({_KEY})\s*=)")


def find_settings(
    model: Path, config: str | os.PathLike[str] | None, log: NoticeLog
) -> tuple[Settings, list[SourceFile]]:
    """The settings in `config`, or else beside the model, and the file that they came from."""
    path = model.with_name(SETTINGS_FILE) if config is None else Path(config)
    if config is None:
        _note_passed_over(path, log)
        if not (is_file(path) or path.is_dir()):
            return _settings_class()(), []
    source = read_source(path, log)
    if not source.text.strip():
        message = "the settings file is empty, so no constraint applies"
        log.say(Code.EMPTY_SETTINGS, message, Location(str(path)))
    return _parse(dataclasses.replace(source, text=re.sub(r"\r\n?", "\n", source.text))), [source]


def note_settings_of_included(document: Document, log: NoticeLog) -> None:
    """Warn of settings beside included files, whose owners may count on their rules."""
    folder = real_path(document.sources[0].path.parent)
    files = dict.fromkeys(real_path(each.parent) / SETTINGS_FILE for each in document.included)
    own = real_path(folder / SETTINGS_FILE)
    for each in (each for each in files if is_file(each) and real_path(each) != own):
        lead = "settings beside an included file are not in use, so copy the rules that the model needs. Seen from the model, they are"
        log.add(Code.UNUSED_SETTINGS, lead, _seen_from(folder, each))


def with_overrides(settings: Settings, overrides: Mapping[str, object]) -> Settings:
    """The settings with other values for these fields, in each format's table that has them."""
    tables: dict[str, Any] = {}
    for name, kind in _format_tables().items():
        own: Any = {key: value for key, value in overrides.items() if hasattr(kind, key)}
        tables[name] = dataclasses.replace(settings.of(kind), **own)
    return dataclasses.replace(settings, **tables)


def _format_tables() -> dict[str, type[FormatSettings]]:
    kinds = (each.settings for each in installed_importers().values())
    return {field_name(kind.table): kind for kind in kinds if kind}


@functools.cache
def _settings_class() -> type[Settings]:
    """Settings, with a field for the table of each installed format that has one."""
    tables = [
        (name, kind, dataclasses.field(default_factory=kind))
        for name, kind in _format_tables().items()
    ]
    return dataclasses.make_dataclass(
        "Settings", tables, bases=(Settings,), frozen=True, kw_only=True, eq=False, repr=False
    )


@functools.cache
def _validator() -> "pydantic.TypeAdapter[Settings]":
    """The pydantic validator of the settings, built on demand.

    Building it takes far longer than reading a small model.
    """
    import pydantic

    return pydantic.TypeAdapter(_settings_class())


def _note_passed_over(beside_model: Path, log: NoticeLog) -> None:
    """Warn of unused settings files in the working folder or in folders above the model."""
    own = Path(os.path.normpath(beside_model.absolute()))
    folders = [Path.cwd()]
    for folder in own.parents:
        folders.append(folder)
        if (folder / ".git").exists():  # What lies above a repository is another project's.
            break
    files = (folder / SETTINGS_FILE for folder in dict.fromkeys(folders))
    unused = [
        each for each in filter(os.path.isfile, files) if not (own.exists() and each.samefile(own))
    ]
    if unused:
        lead = "settings that are not beside the model are not in use, unless --config names them. Seen from the model, they are"
        log.add_all(Code.UNUSED_SETTINGS, lead, (_seen_from(own.parent, each) for each in unused))


def _seen_from(folder: Path, file: Path) -> str:
    """A path that is the same wherever the project is checked out, unless it is on another drive."""
    return Path(os.path.relpath(file, folder) if file.drive == folder.drive else file).as_posix()


def _parse(source: SourceFile) -> Settings:
    import pydantic

    try:
        values = tomllib.loads(source.text)
    except (tomllib.TOMLDecodeError, RecursionError) as error:
        line = re.search(r"at line (\d+)", str(error))
        location = Location(str(source.path), int(line[1]) if line else source.text.count("\n") + 1)
        raise InputError(f"the TOML is broken: {error}", location) from None
    lines = _Lines(source)
    try:
        settings = _validator().validate_python(values)
    except pydantic.ValidationError as error:
        # A misspelt key is also a missing one, and the misspelling is what to fix.
        problem = min(
            error.errors(), key=lambda each: each["type"] != "unexpected_keyword_argument"
        )
        raise _explain(problem, values, lines) from None
    if (time := settings.mission_time) is not None and time < 0:
        raise InputError(
            f"the mission time is {time:g}, but must be zero or more",
            lines.locate(["mission-time"]),
        )
    return typing.cast(Settings, _with_locations(settings, values, (), lines))


def _explain(problem: Any, values: Any, lines: "_Lines") -> InputError:
    path: list[str | int] = []
    for part in problem["loc"]:  # It also names the members of unions, which are no keys.
        if isinstance(values, dict) and part not in values and problem["type"] != "missing":
            break
        if isinstance(values, list) != isinstance(part, int) or not isinstance(values, dict | list):
            break
        path.append(part)
        values = values.get(part) if isinstance(values, dict) else values[part]
    if problem["type"] == "unexpected_keyword_argument" or "location" in path:
        return _no_such_setting(path, lines)
    key, location = _key(path), lines.locate(path)
    if problem["type"] == "missing":
        return InputError(f"the setting '{key}' is missing", location)
    cause = problem["msg"].removeprefix("Value error, ")
    cause = re.sub(r"a dictionary or an instance of \w+", "a table", cause).replace(
        "a valid tuple", "a list"
    )
    return InputError(f"the setting '{key}' is not valid: {cause}", location)


def _keys_beside(path: Sequence[str | int]) -> list[str]:
    section: Any = _settings_class()
    for part in path[:-1]:
        hints = typing.get_type_hints(section)
        if isinstance(part, str) and (inner := _section_in(hints.get(part.replace("-", "_")))):
            section = inner
    return [
        field.name.replace("_", "-")
        for field in dataclasses.fields(section)
        if field.name != "location"
    ]


def _section_in(annotation: Any) -> type[Section] | None:
    if isinstance(annotation, type) and issubclass(annotation, Section):
        return annotation
    return next(filter(None, map(_section_in, typing.get_args(annotation))), None)


def _with_locations(value: Any, written: Any, path: KeyPath, lines: "_Lines") -> Any:
    """Give each settings table its location in the file, and reject bad values that pydantic accepts."""
    if isinstance(written, str) and "\0" in written:
        raise InputError(
            f"the setting '{_key(path)}' is not valid: it has a NUL character", lines.locate(path)
        )
    if isinstance(written, bool) and not isinstance(value, bool):
        raise InputError(
            f"the setting '{_key(path)}' is not valid: it cannot be true or false",
            lines.locate(path),
        )
    if isinstance(value, Section):
        if "location" in written:
            raise _no_such_setting((*path, "location"), lines)
        members = {}
        for key, each in written.items():
            name = key.replace("-", "_")
            members[name] = _with_locations(getattr(value, name), each, (*path, key), lines)
        return dataclasses.replace(value, **members, location=lines.locate(path))
    if isinstance(value, tuple) and isinstance(written, list) and len(value) == len(written):
        pairs = enumerate(zip(value, written, strict=True))
        return tuple(_with_locations(*pair, (*path, index), lines) for index, pair in pairs)
    if isinstance(value, dict):
        entries = zip(value.items(), written.values(), strict=False)
        return {
            key: _with_locations(each, raw, (*path, key), lines) for (key, each), raw in entries
        }
    return value


def _no_such_setting(path: Sequence[str | int], lines: "_Lines") -> InputError:
    hint = suggestion(str(path[-1]), _keys_beside(path))
    return InputError(f"there is no setting '{_key(path)}'", lines.locate(path), hint=hint)


def _key(path: Sequence[str | int]) -> str:
    return ".".join(part for part in path if isinstance(part, str))


class _Lines:
    """The line of each table and key, which tomllib does not keep."""

    def __init__(self, source: SourceFile) -> None:
        self._file = str(source.path)
        self._lines: dict[KeyPath, int] = {}
        entries: Counter[KeyPath] = Counter()
        table: KeyPath = ()
        for number, line in enumerate(source.text.split("\n"), 1):
            if (match := _STATEMENT.match(line)) is None:
                continue
            path: KeyPath = () if match[1] else table
            parts = re.findall(_KEY_PART, match[2] or match[3])
            for position, part in enumerate(parts, 1):
                path += (part.strip("\"'"),)
                self._lines.setdefault(path, number)
                entries[path] += match[1] == "[[" and position == len(parts)
                if entries[path]:
                    path += (entries[path] - 1,)
                    self._lines.setdefault(path, number)
            if match[1]:
                table = path

    def locate(self, path: Sequence[str | int]) -> Location:
        prefixes = (tuple(path[:length]) for length in range(len(path), 0, -1))
        return Location(self._file, next(filter(None, map(self._lines.get, prefixes)), None))
