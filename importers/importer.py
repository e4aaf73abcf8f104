"""What a format declares so that asilkit can read it."""

import contextlib
import functools
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from importlib.resources.abc import Traversable
from pathlib import Path
from typing import Any

from ..documents.document import Document, SideFile
from ..documents.plugins import load_plugin, plugin_names
from ..documents.settings import Settings
from ..documents.settings.section import FormatSettings
from ..files.source import SourceFile
from ..metamodel.diagnostics import InputError


@dataclass(frozen=True)
class HandWritten:
    """The files that help people to write a format by hand."""

    starter: Traversable
    """A small model, which `asilkit init` copies."""
    schema: Traversable
    """A JSON Schema for editors, which `asilkit schema` prints."""
    overlay_suffix: str = ""
    """The suffix that replaces an architecture file's extension in the name of its overlay."""
    first_overlay: Callable[[list[Path], str | None], tuple[str, list[str]]] | None = None
    """The text that `asilkit init` writes for the files of an architecture, and a root if one is named."""
    without_included: Callable[[list[Path], str | None], list[Path]] = lambda paths, _: paths
    """Leaves out the files that another of them includes, given their encoding."""

    def overlay_of(self, architecture: Path) -> Path:
        return architecture.parent / f"{architecture.stem}{self.overlay_suffix}"


@dataclass(frozen=True)
class Importer:
    """A reader for one format, registered under `asilkit.importers` by the format's name."""

    recognises: Callable[[Any], bool]
    """Whether a file is in the format, from its root element or, if it is not XML, its SourceFile."""
    read: Callable[[list[Any], Settings], Document]
    """Makes a document of the files that the user named, with every file that it used as a source.

    It gets XmlFiles or, if the format is not XML, SourceFiles.
    """
    reads_several_files: bool = False
    is_xml: bool = True
    settings: type[FormatSettings] | None = None
    """The format's own table in asilkit.toml."""
    levels_file: SideFile | None = None
    """Where the allocated levels are kept, if the model's file has no place for them."""
    file_in_folder: str | None = None
    """The file to read when the user names a folder."""
    near_misses: Mapping[str, str] = field(default_factory=dict)
    """A hint for the root element of each kind of file that is often taken for this format."""
    join: Callable[[Document, list[SourceFile]], bool | None] | None = None
    """Adds the format's files to a model of any format. It is called for every model, also with none.

    What it adds stays out of the model's own file. To save the search for that, it may return False
    if it has added nothing.
    """
    claims: Callable[[SourceFile, Settings], bool] | None = None
    """Whether the settings describe a file as one of the format, where it cannot be recognised alone."""
    hand_written: HandWritten | None = None


def hand_written_format() -> HandWritten:
    """The format in which a new user starts."""
    return next(filter(None, (each.hand_written for each in installed_importers().values())))


@functools.cache
def installed_importers() -> dict[str, Importer]:
    """The importers that can be loaded, by name, in the order in which they are tried.

    One that only adds to another model comes last. A hand-written format comes first, since its
    comments can look like the header of a table.

    A hand-written format is asked first, since its comments can look like the header of a table.
    """
    importers = {}
    for name in plugin_names("importer"):
        with contextlib.suppress(InputError):  # It is reported if no other knows a file.
            importers[name] = load_plugin("importer", name)
    turns = {name: (bool(each.join), not each.hand_written) for name, each in importers.items()}
    return {name: importers[name] for name in sorted(turns, key=turns.__getitem__)}
