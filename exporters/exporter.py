"""What a format declares so that asilkit can write it, and what its writer is handed."""

import functools
from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any, Literal, TypeVar

from ..analysis.hazards import CutSetNeed, analyse_as_needed
from ..analysis.results import Analysis
from ..analysis.synthesis.fault_trees import FaultTrees, synthesise
from ..documents.document import Document
from ..documents.settings.acceptance import reviewed
from ..documents.snapshot import Change
from ..files.source import SourceFile
from ..files.xml import XmlFile
from ..metamodel.codes import Code, NoticeKind
from ..metamodel.diagnostics import OutputError, abridged
from ..metamodel.ecore import ModelObject, values_of
from ..metamodel.features import LEVELS
from ..metamodel.instances import Architecture
from ..metamodel.notices import Notice, NoticeLog, open_of_kind
from ..metamodel.paths import ModelPaths
from ..metamodel.safety import FailureMode, SafetyModel

T = TypeVar("T")
Purpose = Literal["model", "levels"]
"""What a file is written for, which decides between formats that share an extension."""
_ABOUT_THE_FOLDER = (Code.EMPTY_SETTINGS, Code.UNUSED_SETTINGS)


@dataclass
class Export:
    """One file to be written, with the results that it can be made from."""

    document: Document
    path: Path
    known_analysis: Analysis | None = None
    warnings: list[Notice] = field(default_factory=list)
    """Notices that plug-ins make themselves, in addition to those in `log`."""
    changes: list[Change] = field(default_factory=list)
    """For a write-back: what to bring into the file. The format has declared that it can."""
    log: NoticeLog = field(default_factory=NoticeLog)
    values_in_file: Callable[[ModelObject], dict[str, Any]] = values_of
    """For a write-back: an object's features without what other files add to them."""
    replaced: SourceFile | None = None
    """For a side file: the one that is there now, whose other rows and columns are to stay."""

    @functools.cached_property
    def paths(self) -> ModelPaths:
        return ModelPaths(self.document.model)

    @functools.cached_property
    def analysis(self) -> Analysis:
        """The model's analysis, with the cut sets of every hazard as far as the limits allow."""
        if self.known_analysis and not self.known_analysis.without_cut_sets:
            return self.known_analysis
        return analyse_as_needed(self.document, None, CutSetNeed.WANTED)

    @functools.cached_property
    def architecture(self) -> Architecture:
        return Architecture(self.document.model)

    @property
    def failure_modes(self) -> dict[str, FailureMode]:
        """The failure modes in use, by dotted name."""
        return self.architecture.failure_modes

    @functools.cached_property
    def trees(self) -> FaultTrees:
        """The fault trees of `architecture`, for a format that needs no cut sets."""
        return synthesise(self.architecture)

    @functools.cached_property
    def doubts(self) -> list[Notice]:
        """The blocking notices and gaps, open or accepted, that the model and its levels come with."""
        document, analysis = self.document, self.known_analysis
        if analysis is None and document.model.hazards:
            analysis = analyse_as_needed(document, None, CutSetNeed.OPTIONAL)
        found = analysis.notices if analysis else []
        notices = [*document.notices, *found, *document.allocated_in_doubt]
        return [
            each
            for each in reviewed(notices, document.settings.accept)
            if each.kind is not NoticeKind.REMARK and each.code not in _ABOUT_THE_FOLDER
        ]

    @property
    def is_blocked(self) -> bool:
        """Whether a blocking notice is open, so that no levels are known to be the cheapest valid ones."""
        return bool(open_of_kind(self.doubts, NoticeKind.BLOCKING))

    @property
    def proven_optimal(self) -> bool:
        """Whether the allocation is recorded as proven optimal, and no blocking notice is open."""
        record = self.document.model.asil_allocation
        return record is not None and record.proven_optimal and not self.is_blocked

    def of_copy(self, model: SafetyModel) -> "Export":
        """The same export of a changed copy of the model."""
        return replace(self, document=replace(self.document, model=model), known_analysis=None)

    def origin(self, kind: type[T]) -> T:
        """What the format's importer left in the document's `native` for a write-back."""
        if not isinstance(self.document.native, kind):
            raise OutputError("the document was not read from a file of this format")
        return self.document.native

    def changed(self, keys: Collection[str]) -> list[Change]:
        """The changes of these features."""
        return [each for each in self.changes if each.key in keys]

    def note_other_files(self, files: list[XmlFile]) -> None:
        """Say that a copy in the model's own format is made from the first of its files alone."""
        first, *others = (file.source.path for file in files)
        if others and self.path.resolve() != first.resolve():
            needed = abridged([each.name for each in others])
            message = f"this file takes the place of {first.name} only, and still needs {needed}"
            self.warn(message, Code.WRITTEN_DIFFERENTLY)

    def warn(self, message: str, code: Code = Code.UNCLASSIFIED) -> None:
        """Add a notice about something that the format cannot hold."""
        self.log.say(code, message)


@dataclass(frozen=True)
class Exporter:
    """A writer for one format, registered under `asilkit.exporters` by the format's name.

    Features are keys such as "Hazard.asil". `save` reports those that the format does not hold.
    """

    render: Callable[[Export], bytes]
    """Renders a whole new file."""
    extensions: tuple[str, ...] = ()
    """The extensions that mean this format and no other, in lower case and with the dot."""
    holds_versions: bool = False
    """Whether chosen software versions are written, and read back."""
    holds_conditions: bool = False
    """Whether the format has conditions. If not, `render` gets each as a gate that is always true."""
    holds: Collection[str] | None = None
    """The features that `render` writes, or whose effect it writes. With None, it warns for itself."""
    write_back: Callable[[Export], bytes] | None = None
    """Renders the file that the document was read from, with only the export's `changes` made."""
    edits: Collection[str] = LEVELS
    """The features whose changes reach a file of the document's own format."""
    title: str = ""
    """The format's name in messages."""
    shared_extensions: Mapping[str, Purpose] = field(default_factory=dict)
    """Extensions that other formats use too, each with the purpose for which it means this one."""
    holds_notices: bool = False
    """Whether `render` writes the export's `doubts`. If not, `save` warns that the file lacks them."""
    regroups: bool = False
    """Whether `render` may write what it holds in an equivalent form, which reads back as other objects."""
