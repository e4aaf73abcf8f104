"""The `[[evidence]]` entries: analyses that close the claims which the levels rest on."""

from dataclasses import dataclass
from typing import Annotated, Literal

from ...metamodel.diagnostics import InputError
from .section import ReadBy, Section

Claimed = Literal["independence", "freedom-from-interference"]


def _reference(text: object) -> str:
    if not isinstance(text, str) or not text.strip():
        raise InputError("it must be text that names the analysis")
    return text.strip()


@dataclass(frozen=True, kw_only=True)
class EvidenceEntry(Section):
    """Closes the claims between what one of the patterns matches and what another does."""

    between: tuple[str, ...]
    shows: Claimed
    """Independence includes freedom from interference."""
    reference: Annotated[str, ReadBy(_reference)]
