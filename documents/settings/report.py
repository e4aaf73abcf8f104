"""The `[report]` table: what the title block of a report says."""

from typing import Annotated

from ...metamodel.diagnostics import InputError
from .section import ReadBy, Section, settings_table


def _label(value: object) -> str:
    """Read a label: text, or a whole number. Other numbers would change: 1.10 reads as 1.1."""
    if isinstance(value, bool) or not isinstance(value, (str, int)):
        raise InputError("it must be text or a whole number", hint="Put it in quotes.")
    return str(value).strip()


@settings_table
class ReportSettings(Section):
    """The title block of a report. None of it changes a result.

    What is left out stays blank, to be filled in by hand.
    """

    item: str = ""
    """The item's name, in place of the model's."""
    document: Annotated[str, ReadBy(_label)] = ""
    """The report's number in the engineer's own records."""
    revision: Annotated[str, ReadBy(_label)] = ""
    author: str = ""
    reviewer: str = ""
    approver: str = ""
