"""Tell the format of a file from its content."""

from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from ..documents.plugins import load_plugin, plugin_names
from ..documents.settings import Settings
from ..files.pending import is_file
from ..files.source import SourceFile, StrPath
from ..files.text_or_workbook import read_any
from ..files.xml import XmlFile, looks_like_xml, parse_xml, tag
from ..metamodel.diagnostics import InputError, Location
from ..metamodel.notices import NoticeLog
from .importer import Importer, hand_written_format, installed_importers


class RecognisedFile(NamedTuple):
    """A file, with the importer that knows it."""

    source: SourceFile
    content: XmlFile | SourceFile
    """The file as that importer reads it: parsed if the format is XML."""
    format: str
    importer: Importer

    @property
    def location(self) -> Location:
        content = self.content
        return (
            content.at(content.root)
            if isinstance(content, XmlFile)
            else Location(str(content.path))
        )


def named_files(paths: Sequence[StrPath], encoding: str | None = None) -> list[Path]:
    """The files that a user has named, each once, without those that another of them includes."""
    return hand_written_format().without_included(list(dict.fromkeys(map(Path, paths))), encoding)


def main_file(paths: Sequence[Path]) -> Path:
    """The main model file, beside which the settings are looked for.

    It is the first file that does more than add to another model.
    """
    files = list(map(_file_of, paths))
    return next((each for each in files if len(files) == 1 or not _only_joins(each)), files[0])


def _only_joins(path: Path) -> bool:
    # Latin-1 decodes anything, and the settings are not known yet.
    source = read_any(path, NoticeLog(), "latin-1")
    importers = (each for each in installed_importers().values() if not each.is_xml)
    return next((bool(each.join) for each in importers if each.recognises(source)), False)


def recognise(path: Path, log: NoticeLog, settings: Settings) -> RecognisedFile:
    source = _read(_file_of(path), log, settings.encoding)
    xml = parse_xml(source) if looks_like_xml(source) else None
    for name, importer in installed_importers().items():
        is_claimed = importer.claims and importer.claims(source, settings)
        if not importer.is_xml and (is_claimed or importer.recognises(source)):
            return RecognisedFile(source, source, name, importer)
        if importer.is_xml and xml and importer.recognises(xml.root):
            return RecognisedFile(source, xml, name, importer)
    _refuse_if_foreign(source)
    raise _unknown_format(source, xml)


def _read(path: Path, log: NoticeLog, encoding: str | None) -> SourceFile:
    try:
        return read_any(path, log, encoding)
    except InputError:
        if path.is_file():  # Another tool's binary file is known by its extension.
            _refuse_if_foreign(SourceFile(path, b""))
        raise


def _refuse_if_foreign(source: SourceFile) -> None:
    from .foreign_files import refuse_foreign_file  # It loads the readers of tables.

    refuse_foreign_file(source)


def _file_of(path: Path) -> Path:
    if not path.is_dir():
        return path
    names = [each.file_in_folder for each in installed_importers().values() if each.file_in_folder]
    if found := next((path / name for name in names if is_file(path / name)), None):
        return found
    raise InputError(
        f"this is a folder, and it has no {' or '.join(names)}",
        Location(str(path)),
        hint="Give a model file, or a folder of results.",
    )


def _unknown_format(source: SourceFile, xml: XmlFile | None) -> InputError:
    importers = [load_plugin("importer", name) for name in plugin_names("importer")]
    formats = f"The formats are {', '.join(installed_importers())}."
    if xml is not None:
        hints = (each.near_misses.get(tag(xml.root)) for each in importers)
        return InputError(
            f"the root element <{tag(xml.root)}> is of no format that asilkit reads",
            xml.at(xml.root),
            hint=next(filter(None, hints), formats),
        )
    content = source.text.lstrip()
    if not content:
        return InputError("the file is empty", Location(str(source.path), 1))
    line = source.text.count("\n", 0, len(source.text) - len(content)) + 1
    return InputError(
        f"the file is not XML, nor of another format that asilkit reads: it begins with {content[:20]!r}",
        Location(str(source.path), line),
        hint=formats,
    )
