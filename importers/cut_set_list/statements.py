"""Read what a list says of itself: how many sets it has, and whether it was cut short."""

import re
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from ...files.sheets import TableRow
from ...files.table import Table
from ...files.table_accounting import note_row
from ...files.table_cells import is_figure, is_total
from ...metamodel.codes import Code
from ...metamodel.diagnostics import InputError
from .listing import ListedHazard, Listing

_COUNT = r"\d{1,3}(?:[,.]\d{3}){1,4}|\d{1,15}"
_SETS = r"(?:(?:minimal\s)?cut[\s-]?sets?|products)"
_LIMIT = r"[\s:=<>]+(?:(?:at|of)\s)?(?:0?[.,]0*)?[1-9]"
_STATEMENT = re.compile(
    rf"""(?:(?:displaying|showing|first|top)\s)? (?P<shown>{_COUNT}) \s(?:out\s)?of\s (?P<all>{_COUNT}) \s{_SETS} .*
    | (?:displaying|showing)\s (?P<displayed>{_COUNT}) \s{_SETS} \W* (?:(?P<original>{_COUNT})\soriginal\W*)?
    | (?:(?:total\s)?(?:number|no\.?)\sof|total)\s{_SETS} [\s:=]+ (?P<total>{_COUNT})
    | total[\s:]+ (?P<sum>{_COUNT}) \s{_SETS}
    | (?P<limit>
        (?:top|first)\s\d+\s(?:\w+\s)?{_SETS} | (?:(?:list|output|results?|{_SETS})\s(?:is\s|was\s|were\s|are\s)?)?(?<!not\s)truncated
            (?=\W*$|\s(?:at|to|after|by|below|above)\b)
        | (?:probability\s)?(?:truncation|cut-?off)(?:\s(?:value|limit|level|probability|order))?
            (?!\s\d+(?:\s|$)) {_LIMIT}
        | (?:max(?:imum|\.)?\s(?:cut\sset\s)?order|order\slimit|up\sto\sorder) {_LIMIT}
        | (?:(?:\.\.\.|\u2026)\s?(?:and\s)?|and\s)\d+\smore
      ) .*""",
    re.IGNORECASE | re.VERBOSE,
)


class Statement(NamedTuple):
    """A row that describes the list itself, such as its number of cut sets or a cut-off."""

    row: TableRow
    text: str
    listed: int | None
    """The number of sets that it says are listed."""
    is_cut_short: bool


def statement_in(row: TableRow, *, anywhere: bool = False) -> Statement | None:
    """The statement about the list that a row makes, if any.

    A row among the sets may hold nothing else but figures. With `anywhere`, as for a title, the
    statement may stand amid other text.
    """
    cells = [row.text(at) for at, cell in enumerate(row.cells) if cell != ""]
    if not anywhere:
        cells = list(_from_first_words(cells))
    text = " ".join(cells)[:300]
    if (match := _STATEMENT.search(text) if anywhere else _STATEMENT.match(text)) is None:
        return None
    count = _number(match["shown"] or match["displayed"] or match["total"] or match["sum"])
    whole = _number(match["all"] or match["original"])
    return Statement(row, match[0][:80], count, bool(match["limit"]) or (whole or 0) > (count or 0))


def refuse_statement(member: str) -> None:
    """Raise an error if a cell of members holds a statement about the list.

    In a row that also names a hazard or a level, it cannot be told apart from a cut set.
    """
    if (match := _STATEMENT.fullmatch(member[:300])) and (
        not match["limit"] or member.endswith("more")
    ):
        raise InputError(
            f"'{member[:60]}' is a remark about the list, not an event",
            hint="Give it a row of its own, with nothing else in it.",
        )


def check_statements(
    table: Table,
    statements: Sequence[Statement],
    listed: int,
    hazards: Iterable[ListedHazard],
    listing: Listing,
) -> None:
    """Check a list's statements against the number of sets read, and mark truncated hazards.

    Several counts may each cover a part of the list.
    """
    reason = next((f"it says '{each.text}'" for each in statements if each.is_cut_short), "")
    counting = [each for each in statements if each.listed is not None]
    counts = [each.listed or 0 for each in counting]
    if counts and listed not in (max(counts), sum(counts)):
        if listed < sum(counts):
            reason = reason or f"it counts {sum(counts):,} sets, and has {listed:,}"
        else:
            lead = "a list has more sets than its own count says, so one may have been cut in two"
            note_row(table, counting[0].row, Code.TABLE_DOUBTFUL, lead, listing.log)
    for hazard in hazards if reason else ():
        hazard.cut_short = reason


def _from_first_words(cells: list[str]) -> list[str]:
    """The cells from the first with words on, skipping leading figures and the label of a total."""
    words = (at for at, each in enumerate(cells) if not (is_figure(each) or is_total(each)))
    return cells[next(words, len(cells)) :]


def _number(text: str | None) -> int | None:
    return None if text is None else int(re.sub(r"\D", "", text))
