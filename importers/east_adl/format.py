"""EAST-ADL as two formats. Every run loads this file, so the readers are imported on first use."""

from __future__ import annotations

from typing import TYPE_CHECKING

from ...documents.document import Document
from ...documents.settings import Settings
from ...files.uml import uml_roots
from ...files.xml import XmlElement, XmlFile, namespace, tag
from ...metamodel.notices import NoticeLog
from ..architecture.reader import ArchitectureReader
from ..importer import Importer
from .settings import EastAdlSettings
from .vocabulary.concepts import ConceptLog
from .vocabulary.uml import PROFILE

if TYPE_CHECKING:  # Every run loads this file, and few need a description.
    from ...documents.description import Description


def _read_eaxml(files: list[XmlFile], settings: Settings) -> Document:
    from .eaxml import read_eaxml

    return read_eaxml(files, settings)


def _describe_eaxml(named: list[XmlFile], log: NoticeLog) -> Description:
    from .architecture import DESCRIBED, describe_concepts
    from .eaxml import read_concepts
    from .inventory import eaxml_inventory

    own_log = ConceptLog()
    files, concepts = read_concepts(named, DESCRIBED, own_log)
    description = describe_concepts(files, concepts, {}, own_log)
    description.inventory = eaxml_inventory(concepts, description)
    log.repeat(own_log.notices())
    return description


def _has_stereotypes(root: XmlElement) -> bool:
    return tag(root) == "XMI" and any(namespace(each).startswith(PROFILE) for each in root)


def _is_papyrus(root: XmlElement) -> bool:
    return _has_stereotypes(root) or bool(uml_roots(root))


def _describe_papyrus(named: list[XmlFile], log: NoticeLog) -> Description:
    from .papyrus_architecture import PapyrusArchitecture

    return PapyrusArchitecture(named).describe(log)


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
EAXML_ARCHITECTURE = ArchitectureReader(EAXML.recognises, _describe_eaxml)
PAPYRUS_ARCHITECTURE = ArchitectureReader(_has_stereotypes, _describe_papyrus)
