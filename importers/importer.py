"""What an importer is."""

from collections.abc import Callable
from dataclasses import dataclass

from ..metamodel.document import Document
from ..metamodel.settings import Settings
from .xml import XmlElement, XmlFile


@dataclass(frozen=True)
class Importer:
    """A reader for one format, registered under `asilkit.importers` by the format's name."""

    recognises: Callable[[XmlElement], bool]
    """Whether a file with this root element is in the format."""
    read: Callable[[list[XmlFile], Settings], Document]
    """Makes a document of the files that the user named, with every file that it used as a source."""
    reads_several_files: bool = False
