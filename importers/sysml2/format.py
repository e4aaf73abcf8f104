"""Register SysML v2 as an architecture format.

Every run may load this file, so the reader is imported only when needed.
"""

from ...documents.description import Description
from ...files.source import SourceFile
from ...metamodel.notices import NoticeLog
from ..architecture.reader import ArchitectureReader, FormatOption


def _recognises(file: SourceFile) -> bool:
    return file.path.suffix.lower() in (".sysml", ".kerml")


def _describe(
    files: list[SourceFile], log: NoticeLog, variations: FormatOption | None = None
) -> Description:
    from .reader import describe_sysml2

    return describe_sysml2(files, log, variations.value if variations else {})


READER = ArchitectureReader(_recognises, _describe, is_xml=False, options=("variations",))
