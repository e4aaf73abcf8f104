"""Register the HiP-HOPS results format.

Every run loads this file, so the reader is imported on first use.
"""

from ...documents.document import Document
from ...documents.settings import Settings
from ...files.xml import XmlFile, tag
from ..importer import Importer


def _read(files: list[XmlFile], _: Settings) -> Document:
    from .reader import ResultsReader

    return ResultsReader(files[0]).read()


IMPORTER = Importer(
    recognises=lambda root: tag(root) == "HiP-HOPS_Results",
    read=_read,
    file_in_folder="FaultTrees.xml",
)
