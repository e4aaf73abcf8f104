"""Register tables of software versions as a format that adds to a model of any other format."""

from ...documents.document import Document
from ...documents.settings import Settings
from ...files.source import SourceFile
from ...files.text_or_workbook import is_workbook, read_any
from ...files.xml import looks_like_xml
from ...metamodel.notices import NoticeLog
from ...metamodel.safety import Component, Implementation, SafetyModel
from ..importer import Importer
from .vocabulary import KEY_COLUMNS


def _recognises(source: SourceFile) -> bool:
    """Whether a file is meant as a table, even if it is no valid one."""
    if source.archive_member is not None:
        return is_workbook(source)
    start = source.text[:20_000].lower()
    has_headings = all(key in start for key in KEY_COLUMNS)
    is_named_so = source.path.suffix.lower() in (".csv", ".tsv")
    return not looks_like_xml(source) and (has_headings or is_named_so)


def _without_architecture(tables: list[SourceFile], _: Settings) -> Document:
    name = tables[0].path.stem
    system = Component(name=name, implementations=[Implementation(name=name)])
    return Document(SafetyModel(name=name, system=system))


def _join(document: Document, tables: list[SourceFile]) -> bool:
    settings = document.settings.selection
    log = NoticeLog()
    if settings.table is not None and document.settings_file and not tables:
        path = document.settings_file.parent / settings.table
        tables = [read_any(path, log, document.settings.encoding)]
    document.sources += [each for each in tables if each not in document.sources]
    if not (tables or document.model.modules):
        return False
    from .modules import add_modules  # Every run loads this file, and few have versions.

    add_modules(document, tables, log)
    document.warnings += log.notices()
    return True


IMPORTER = Importer(
    _recognises, _without_architecture, reads_several_files=True, is_xml=False, join=_join
)
