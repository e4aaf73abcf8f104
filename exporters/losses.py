"""What a conversion cannot keep, gathered into one warning of each kind."""

from ..importers.xml import XmlFile
from ..metamodel.diagnostics import OutputError, Remarks, abridged
from ..metamodel.expressions import Constant, Expression, Operation, Operator, fold
from .exporter import Export


class Losses:
    def __init__(self, export: Export, format_name: str) -> None:
        self._export, self._format_name = export, format_name
        self._remarks = Remarks()

    def add(self, what: str, name: str) -> None:
        self.note(f"{self._format_name} has no place for {what}", name)

    def note(self, remark: str, name: str) -> None:
        self._remarks.add(remark, name, None)

    def note_notation(self, logic: Expression, name: str) -> None:
        """Remark on what asilkit adds to the HiP-HOPS notation."""

        def is_added(operation: Operation, operands: list[bool]) -> bool:
            return any(operands) or operation.operator in (Operator.XOR, Operator.ATLEAST)

        if fold(logic, lambda leaf: isinstance(leaf, Constant), is_added):
            self.note(
                "XOR, ATLEAST, TRUE and FALSE are written in a notation that only asilkit reads",
                name,
            )

    def report(self) -> None:
        self._export.warnings += self._remarks.notices()


def keeps_its_text(export: Export, format_name: str) -> bool:
    """Whether to edit the file that was read, in a format that has no place for chosen versions.

    Their logic needs a file that is written anew, which must not take the engineer's place.
    """
    document = export.document
    if document.format != format_name or not document.sources:
        return False
    if not any(module.choice for module in document.model.modules):
        return True
    if export.path.resolve() == document.sources[0].path.resolve():
        raise OutputError(
            "this format has no place for chosen versions, so the model was not changed",
            hint="Write them to an .xmi, .eaxml or .uml file with -o.",
        )
    return False


def warn_of_other_files(export: Export, files: list[XmlFile]) -> None:
    """A copy in the model's own format is made from the first of its files alone."""
    first, *others = (file.source.path for file in files)
    if others and export.path.resolve() != first.resolve():
        export.warn(
            f"this file takes the place of {first.name} only, and still needs {abridged([each.name for each in others])}"
        )
