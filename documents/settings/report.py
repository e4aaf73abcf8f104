"""The `[report]` table: what the title block of a report says."""

from dataclasses import dataclass
from typing import Annotated

from ...metamodel.diagnostics import InputError
from .section import ReadBy, Section


def _label(value: object) -> str:
    """A whole number will do. Any other would not stay as it is written: 1.10 reads as 1.1."""
    if isinstance(value, bool) or not isinstance(value, (str, int)):
        raise InputError("it must be text or a whole number", hint="Put it in quotes.")
    return str(value).strip()


@dataclass(frozen=True, kw_only=True)
class ReportSettings(Section):
    """What is left out stays blank, to be filled in by hand. None of it changes a result."""

    item: str = ""
    """In place of the model's name."""
    document: Annotated[str, ReadBy(_label)] = ""
    """The report's number in the engineer's own records."""
    revision: Annotated[str, ReadBy(_label)] = ""
    author: str = ""
    reviewer: str = ""
    approver: str = ""
