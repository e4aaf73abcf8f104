"""EAST-ADL as two formats. Every run loads this file, so the readers are imported on first use."""

from ...documents.document import Document
from ...documents.settings import Settings
from ...files.uml import uml_roots
from ...files.xml import XmlElement, XmlFile, namespace, tag
from ..importer import Importer
from .settings import EastAdlSettings
from .vocabulary.uml import PROFILE


def _read_eaxml(files: list[XmlFile], settings: Settings) -> Document:
    from .eaxml import read_eaxml

    return read_eaxml(files, settings)


def _is_papyrus(root: XmlElement) -> bool:
    stereotypes = tag(root) == "XMI" and any(namespace(each).startswith(PROFILE) for each in root)
    return stereotypes or bool(uml_roots(root))


def _read_papyrus(files: list[XmlFile], settings: Settings) -> Document:
    from .papyrus import PapyrusReader

    return PapyrusReader(files).read(settings)


EAXML = Importer(
    recognises=lambda root: tag(root) == "EAXML",
    read=_read_eaxml,
    reads_several_files=True,
    settings=EastAdlSettings,
)
PAPYRUS = Importer(
    recognises=_is_papyrus, read=_read_papyrus, reads_several_files=True, settings=EastAdlSettings
)
