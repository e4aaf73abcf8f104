"""The `[[evidence]]` entries: analyses that close the claims which the levels rest on."""

from typing import Annotated, Literal

from ...metamodel.diagnostics import InputError
from .section import ReadBy, Section, settings_table

Claimed = Literal["independence", "freedom-from-interference"]

ANALYSIS_SHEET = "Dependent failure analysis"
"""The sheet of the workbook that comes back as evidence."""


def _reference(text: object) -> str:
    if not isinstance(text, str) or not text.strip():
        raise InputError("it must be text that names the analysis")
    return text.strip()


@settings_table
class EvidenceEntry(Section):
    """An analysis that closes claims. It has either `between` or `point`."""

    between: tuple[str, ...] = ()
    """Patterns. It closes the claims between what one of them matches and what another does."""
    point: tuple[str, ...] = ()
    """The names of the branches of a decomposition point. It closes the claims that the point needs."""
    shows: Claimed
    """Independence includes freedom from interference."""
    reference: Annotated[str, ReadBy(_reference)]

    @property
    def subject(self) -> tuple[str, ...]:
        """What it is about, in an order that does not depend on how it was written."""
        return tuple(sorted(self.point or self.between))


@settings_table
class PairEvidence(EvidenceEntry):
    """Evidence for one pair of the worksheet. It leaves out the pairs that their parts make."""
