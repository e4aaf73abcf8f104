"""What an exporter is."""

import functools
from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path

from ..analysis.hazards import analyse
from ..analysis.results import Analysis
from ..metamodel.diagnostics import Notice
from ..metamodel.document import Document


@dataclass
class Export:
    """One file to be written."""

    document: Document
    path: Path
    known_analysis: Analysis | None = None
    warnings: list[Notice] = field(default_factory=list)

    @functools.cached_property
    def analysis(self) -> Analysis:
        return self.known_analysis or analyse(self.document)

    def warn(self, message: str) -> None:
        """Say what the format cannot hold."""
        self.warnings.append(Notice(message))


@dataclass(frozen=True)
class Exporter:
    """A writer for one format, registered under `asilkit.exporters` by the format's name."""

    render: Callable[[Export], bytes]
    """The whole file. For a document in the same format, that is the input plus the additions."""
    extensions: tuple[str, ...] = ()
    """Those that mean this format and no other, in lower case and with the dot."""
    holds_versions: bool = False
    """Whether chosen software versions are written, and read back."""
