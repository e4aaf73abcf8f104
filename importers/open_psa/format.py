"""Register the Open-PSA format. Every run loads this file, so the reader is imported on first use."""

from ...documents.document import Document
from ...documents.settings import Settings
from ...files.xml import XmlFile, tag
from ..importer import Importer
from .vocabulary import ROOTS


def _read(files: list[XmlFile], settings: Settings) -> Document:
    from .reader import OpenPsaReader

    return OpenPsaReader(files, settings).read()


IMPORTER = Importer(
    recognises=lambda root: tag(root) in ROOTS, read=_read, reads_several_files=True
)
