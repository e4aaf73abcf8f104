"""A model together with what it was read from."""

import hashlib
from dataclasses import dataclass, field
from pathlib import Path

from .diagnostics import InputError, Notice
from .safety import SafetyModel
from .settings import Settings


@dataclass(frozen=True)
class SourceFile:
    """A file as it was when it was read."""

    path: Path
    data: bytes = field(repr=False)
    """The bytes on disk."""
    text: str = field(default="", repr=False)
    """The decoded content, with its own line ends; of the member, for an archive."""
    encoding: str = "utf-8"
    byte_order_mark: bytes = b""
    archive_member: str | None = None

    @property
    def sha256(self) -> str:
        return hashlib.sha256(self.data).hexdigest()


@dataclass
class Document:
    """What every analysis, solver and exporter starts from."""

    model: SafetyModel
    format: str = "xmi"
    sources: list[SourceFile] = field(default_factory=list)
    """The files that were read. The first is the one that a write-back changes."""
    settings: Settings = field(default_factory=Settings)
    warnings: list[Notice] = field(default_factory=list)
    left_behind: list[str] = field(default_factory=list)
    """What the files hold and the model does not, such as "3 safety goals"."""
    why_no_hazards: InputError | None = None
    """What an analysis raises if the model has no hazard, in the words of its format."""
    last_written: bytes | None = field(default=None, repr=False)
    """What a write-back has put in the first source's place since it was read."""
    native: object = field(default=None, repr=False)
    """What the importer left for the exporter of the same format. No one else looks inside."""
