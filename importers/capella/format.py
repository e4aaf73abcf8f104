"""Register Capella as an architecture format.

Every run may load this file, so the reader is imported only when needed.
"""

from ...documents.description import Description
from ...files.xml import XmlFile, namespace
from ...metamodel.notices import NoticeLog
from ..architecture.reader import ArchitectureReader, FormatOption


def _describe(files: list[XmlFile], log: NoticeLog, **options: FormatOption) -> Description:
    from .reader import describe_capella

    return describe_capella(files, log, **options)


READER = ArchitectureReader(
    lambda root: namespace(root).startswith("http://www.polarsys.org/capella/core/"),
    _describe,
    options=("follow-all-exchanges", "level-property"),
)
