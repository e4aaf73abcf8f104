"""The interface of the architecture formats, and the reading of an architecture's files."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

from ...documents.plugins import load_plugin, plugin_names
from ...files.source import SourceFile, read_source
from ...files.xml import XmlFile, looks_like_xml, parse_xml
from ...metamodel.diagnostics import InputError, Location
from ...metamodel.notices import NoticeLog

if TYPE_CHECKING:  # Every run loads this file, and few need a description.
    from ...documents.description import Description


class FormatOption(NamedTuple):
    """The value of a key under `architecture` that only some formats have, and where it stands."""

    value: Any
    """Text, a truth value, or a dictionary of further options by name."""
    location: Location


@dataclass(frozen=True)
class ArchitectureReader:
    """A reader for one format, registered under `asilkit.architectures` by the format's name.

    It is apart from the format's `Importer`, if there is one, since a file can hold both an
    architecture and an error model.
    """

    recognises: Callable[[Any], bool]
    """Whether a file is in the format, from its root element or, if it is not XML, its SourceFile."""
    describe: Callable[..., Description]
    """Builds the description from a log and the user's files (XmlFiles, or else SourceFiles)."""
    is_xml: bool = True
    is_general: bool = False
    """Whether the reader is tried last, as plain UML is after the profiles that build on it."""
    options: tuple[str, ...] = ()
    """The format's own keys under `architecture`. `describe` gets `a-b` as the FormatOption `a_b`."""


def describe(
    paths: Sequence[Path],
    log: NoticeLog,
    encoding: str | None = None,
    options: Mapping[str, FormatOption] | None = None,
) -> Description:
    """Read the files of one architecture. The first decides the format."""
    sources = [read_source(path, log, encoding) for path in paths]
    if empty := next((each for each in sources if not each.text.strip()), None):
        raise InputError("the file is empty", Location(str(empty.path), 1))
    files = [parse_xml(each) if looks_like_xml(each) else each for each in sources]
    name = format_of(files[0])
    if name is None:
        raise InputError(
            "the file is not an architecture in a format that asilkit reads",
            Location(str(paths[0])),
            hint=f"The formats are {', '.join(plugin_names('architecture'))}.",
        )
    reader: ArchitectureReader = load_plugin("architecture", name)
    for path, file in zip(paths, files, strict=True):
        if reader.is_xml != isinstance(file, XmlFile) or format_of(file) is None:
            message = f"this file is not in the format '{name}', as {paths[0]} is"
            raise InputError(message, Location(str(path)))
    arguments = {}
    for key, option in (options or {}).items():
        if key not in reader.options:
            raise InputError(f"the format '{name}' has no option '{key}'", option.location)
        arguments[key.replace("-", "_")] = option
    description = reader.describe(files, log, **arguments)
    description.format = name
    return description


def format_of(file: XmlFile | SourceFile) -> str | None:
    """The name of the reader that knows a file."""
    readers = {name: load_plugin("architecture", name) for name in plugin_names("architecture")}
    for name, reader in sorted(readers.items(), key=lambda each: each[1].is_general):
        is_xml = isinstance(file, XmlFile)
        if reader.is_xml == is_xml and reader.recognises(getattr(file, "root", file)):
            return name
    return None
