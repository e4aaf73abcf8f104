"""Register the cut set list formats.

Every run loads this file, so the readers are imported on first use.
"""

from ...documents.document import Document, SideFile
from ...documents.settings import Settings
from ...files.source import SourceFile
from ...files.xml import XmlElement, XmlFile, children, looks_like_xml, tag
from ..importer import Importer
from .settings import ColumnSettings, CutSetSettings

_LEVELS_FILE = SideFile(lambda listed: listed.with_name(f"{listed.stem}.levels.csv"), "levels")


def _is_table(source: SourceFile, columns: ColumnSettings) -> bool:
    if looks_like_xml(source):
        return False
    from .tables import is_list

    return is_list(source, columns)


def _is_described(source: SourceFile, settings: Settings) -> bool:
    columns = settings.of(CutSetSettings).columns
    return columns != ColumnSettings() and _is_table(source, columns)


def _read_tables(sources: list[SourceFile], settings: Settings) -> Document:
    from .tables import read_tables

    return read_tables(sources, settings.of(CutSetSettings))


def _is_cecilia(source: SourceFile) -> bool:
    if looks_like_xml(source):
        return False
    from .cecilia import is_seq

    return is_seq(source)


def _read_cecilia(sources: list[SourceFile], settings: Settings) -> Document:
    from .cecilia import read_seq

    return read_seq(sources, settings.of(CutSetSettings))


def _is_scram_report(root: XmlElement) -> bool:
    programs = children(root, "information", "software")
    return tag(root) == "report" and any(each.get("name") == "SCRAM" for each in programs)


def _read_scram_reports(files: list[XmlFile], settings: Settings) -> Document:
    from .scram import read_reports

    return read_reports(files, settings.of(CutSetSettings))


def _is_levels(source: SourceFile) -> bool:
    if looks_like_xml(source):
        return False
    from .levels import holds_levels

    return holds_levels(source)


def _read_levels(sources: list[SourceFile], _: Settings) -> Document:
    from .levels import read_levels

    return read_levels(sources)


TABLES = Importer(
    lambda source: _is_table(source, ColumnSettings()),
    _read_tables,
    reads_several_files=True,
    is_xml=False,
    settings=CutSetSettings,
    levels_file=_LEVELS_FILE,
    claims=_is_described,
)
CECILIA = Importer(
    _is_cecilia,
    _read_cecilia,
    reads_several_files=True,
    is_xml=False,
    settings=CutSetSettings,
    levels_file=_LEVELS_FILE,
)
SCRAM = Importer(
    _is_scram_report,
    _read_scram_reports,
    reads_several_files=True,
    settings=CutSetSettings,
    levels_file=_LEVELS_FILE,
)
LEVELS = Importer(_is_levels, _read_levels, is_xml=False)
