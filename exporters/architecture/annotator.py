"""What a format declares so that answers can be written into its architectures."""

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from ...documents.description import Annotation, Description, Root
from ...metamodel.notices import NoticeLog


@dataclass(frozen=True)
class Annotator:
    """A writer for one format, registered under `asilkit.annotators` by its reader's name.

    The reader gives the answers back as `Description.annotations`, and never as architecture.
    """

    annotate: Callable[[Description, Root, list[Annotation], NoticeLog], dict[Path, bytes]]
    """Returns the new content of each file: a source of the description, or a file of its own.

    The annotations replace all earlier ones, every other byte stays, and the same annotations give
    the same bytes. It writes nothing itself.
    """
    refuses: Callable[[Description], str | None] = lambda _: None
    """Why these files cannot be annotated, as for an archive. The overlay alone then has the answers."""
