"""A model together with what it was read from."""

import functools
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import TYPE_CHECKING

from ..files.atomic import Content, real_path
from ..files.source import SourceFile
from ..metamodel.codes import Stage
from ..metamodel.diagnostics import InputError, Location
from ..metamodel.ecore import ModelObject, values_of
from ..metamodel.instances import Architecture, by_name
from ..metamodel.notices import Notice
from ..metamodel.safety import Component, FailureMode, Implementation, SafetyModel, Variant
from .ownership import Addition, Additions
from .settings import Settings
from .settings.acceptance import reviewed
from .snapshot import Change, Snapshot

if TYPE_CHECKING:  # Only overlays need it, and it is slow to import.
    from .description import Overlaid


@dataclass(frozen=True)
class SideFile:
    """A file beside the model that holds its allocated levels."""

    path: Callable[[Path], Path]
    """Gives the file's path from the model's."""
    format: str
    """The name of the importer and the exporter that it needs."""
    of_other_tool: Callable[[Path], Path] | None = None
    """Where the model's own tool keeps levels, which a check falls back on."""


@dataclass
class Document:
    """A loaded model with its files and settings, which every analysis, solver and exporter takes."""

    model: SafetyModel
    format: str = "xmi"
    sources: list[SourceFile] = field(default_factory=list)
    """The files that were read. The first is the one that a write-back changes."""
    settings: Settings = field(default_factory=Settings)
    warnings: list[Notice] = field(default_factory=list)
    """The open notices from reading."""
    left_behind: list[str] = field(default_factory=list)
    """What the files hold and the model does not, such as "3 safety goals"."""
    why_no_hazards: InputError | None = None
    """What an analysis raises if the model has no hazard, in the words of its format."""
    last_written: bytes | None = field(default=None, repr=False)
    """What a write-back has put in the first source's place since it was read."""
    native: object = field(default=None, repr=False)
    """What the importer left for the exporter of the same format: see `Export.origin`."""
    accepted: list[Notice] = field(default_factory=list)
    """The notices from reading that the settings accept."""
    settings_file: Path | None = None
    """Where the settings come from, if from a file."""
    levels_file: SideFile | None = field(default=None, repr=False)
    snapshot: Snapshot | None = field(default=None, repr=False)
    """The model as its files have it, with which `save` compares."""
    allocated_in_doubt: list[Notice] = field(default_factory=list, repr=False)
    """The blocking notices that were open when `allocate` last put levels in the model."""
    imposed: Additions = field(default_factory=Additions, repr=False)
    """The values that other files own, by object and feature. A write-back leaves them out."""
    said_to_act_alone: dict[FailureMode, Location | None] = field(default_factory=dict, repr=False)
    """The failure modes that a supplier's table marks as violating a goal alone, with their rows."""
    overlaid: "Overlaid | None" = field(default=None, repr=False)
    """The architecture in another tool's files, if the model is an overlay on one."""
    on_disk: dict[Path, bytes | None] = field(default_factory=dict, repr=False)
    """What a save has put in a source's place, and None for a file that was looked for in vain.

    The paths are those of `real_path`.
    """
    comments: list[str] = field(default_factory=list, repr=False)
    """The comments in the model's files that are not XML. A write-back must keep them."""
    reload: "Callable[[], Document] | None" = field(default=None, repr=False)
    """Loads the same files in the same way. With it `save` checks what it is about to write back."""
    read_alone: "Callable[[Path], Document] | None" = field(default=None, repr=False)
    """Reads any one file. With it `save` checks a file that it has made anew."""
    included: list[Path] = field(default_factory=list, repr=False)
    """The sources that the first one includes. They may be shared, and no write-back changes them."""
    members: "dict[str, Document]" = field(default_factory=dict, repr=False)
    """The models that were loaded as the variants of one product line. `model` is the first's."""
    variant: Variant | None = None
    """The variant of `model` that this document stands for, if it is one of them."""
    names_in_line: Callable[[], Collection[str]] | None = field(default=None, repr=False)
    """For a variant, gives the names of the parts, failure modes, hazards and goals of all variants."""

    @property
    def variants(self) -> "dict[str, Document]":
        """A document for each variant, by name. It is empty unless this is a product line."""
        if self.variant:
            return {}
        own = by_name(self.model.variants, "variant")
        found = {name: replace(self, variant=each) for name, each in own.items()}
        found |= {name: replace(each) for name, each in self.members.items()}
        names = functools.cache(lambda: {name for each in found.values() for name in _names(each)})
        for each in found.values():
            each.names_in_line = names
        return found

    @property
    def models(self) -> "list[Document]":
        """The documents that have a model and files of their own: the `members`, or else this one."""
        return list(self.members.values()) or [self]

    @property
    def is_product_line(self) -> bool:
        return not self.variant and bool(self.members or self.model.variants)

    def architecture(
        self, implementations: Mapping[Component, Implementation] | None = None
    ) -> Architecture:
        """The model's architecture, as the document's variant has it."""
        architecture = Architecture(self.model, implementations, variant=self.variant)
        architecture.names_elsewhere = self.names_in_line
        return architecture

    def reviewed(self, notices: Iterable[Notice], stage: Stage | None = None) -> list[Notice]:
        """The notices under the settings' acceptances. Only a whole product line tells which are unused."""
        return reviewed(notices, self.settings.accept, None if self.names_in_line else stage)

    @property
    def settings_folder(self) -> Path:
        """The folder from which the paths in the settings start."""
        return self.settings_file.parent if self.settings_file else Path()

    def impose(
        self, owner: ModelObject, feature: str, value: object, location: Location | None = None
    ) -> None:
        """Give the model a value that stands in another file: at `location`, or in the settings."""
        old = values_of(owner).get(feature)
        setattr(owner, feature, value)
        change = Change(owner, feature, old, values_of(owner).get(feature))
        self.imposed.record(
            Addition(change, Path(location.file) if location else self.settings_file)
        )

    def expected(self, path: Path) -> bytes | Content | None:
        """What one of the document's files holds unless somebody else has changed it."""
        known = {real_path(each.path): each.data for each in self.sources} | self.on_disk
        return known.get(real_path(path), Content.ANY)

    @property
    def notices(self) -> list[Notice]:
        return [*self.warnings, *self.accepted]


def _names(document: Document) -> Iterator[str]:
    architecture = document.architecture()
    yield from (each.name for each in architecture.instances.values())
    yield from (*architecture.failure_modes, *architecture.replaced)
    yield from (name for each in document.model.hazards for name in (each.name, each.identifier))
    yield from (each.name for each in document.model.goals)


def expect_document(argument: object) -> None:
    """Raise InputError unless a public function was given a Document, and not, say, a file's name."""
    if not isinstance(argument, Document):
        raise InputError(
            f"a Document is needed, and not a {type(argument).__name__}",
            hint="Get one with asilkit.load(path), or with asilkit.from_dict(model).",
        )
