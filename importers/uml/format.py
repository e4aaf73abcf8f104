"""Register SysML 1.x and UML as an architecture format.

Every run may load this file, so the reader is imported only when needed.
"""

from ...documents.description import Description
from ...files.uml import uml_roots
from ...files.xml import XmlFile
from ...metamodel.notices import NoticeLog
from ..architecture.reader import ArchitectureReader


def _describe(files: list[XmlFile], log: NoticeLog) -> Description:
    from .reader import describe_uml

    return describe_uml(files, log)


READER = ArchitectureReader(lambda root: bool(uml_roots(root)), _describe, is_general=True)
