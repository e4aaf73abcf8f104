"""Register the HiP-HOPS model format.

Every run loads this file, so the reader is imported on first use.
"""

from ...documents.document import Document, SideFile
from ...documents.settings import Settings
from ...files.xml import XmlFile, tag
from ..importer import Importer


def _read(files: list[XmlFile], _: Settings) -> Document:
    from .model import ModelReader

    return ModelReader(files[0]).read()


IMPORTER = Importer(
    recognises=lambda root: (
        tag(root) == "Model" and not root.tag.startswith("{http://www.eclipse.org/uml2")
    ),
    read=_read,
    levels_file=SideFile(
        path=lambda model: model.with_name(f"{model.stem}-asilkit-results.xml"),
        format="hiphops-results",
        of_other_tool=lambda model: model.with_name(f"{model.stem}-FMEAOutput") / "FaultTrees.xml",
    ),
    near_misses={
        "ModelInformation": "This is a Simulink export. Give the HiP-HOPS model beside it: the .hipx, or the .xml without '_xml'."
    },
)
