"""Read the workbook's dependent failure analysis sheet, once filled in, as evidence."""

from collections.abc import Iterator
from dataclasses import replace

from ..documents.document import Document
from ..documents.settings.evidence import ANALYSIS_SHEET, Claimed, EvidenceEntry, PairEvidence
from ..files.sheets import TableRow, workbook_sheets
from ..files.source import SourceFile
from ..files.table import Table, TableKind
from ..files.table_accounting import note_row
from ..files.table_cells import is_absent
from ..files.table_columns import TableColumn, column_key
from ..files.table_parsing import parse_tables
from ..files.text_or_workbook import is_workbook, read_any
from ..metamodel.codes import Code
from ..metamodel.diagnostics import InputError
from ..metamodel.notices import NoticeLog
from ..metamodel.patterns import as_tuple

_SHOWN, _REFUTED, _UNDECIDED = "shown", "refuted", ("", "open")
_CLAIMED: dict[str, Claimed] = {
    "independence": "independence",
    "freedom_from_interference": "freedom-from-interference",
}
_FOR_THE_ANALYST = (
    "point|gate|hazards|components|findings?|measures?|shared_resource|shared_input|environment"
    "|systematic_coupling|identical_type|communication|unintended_interface"
)
_KIND = TableKind(
    noun="a dependent failure analysis",
    columns=[
        *map(TableColumn, ("branches", "between", "and", "must_show", "result", "reference")),
        TableColumn("prose", _FOR_THE_ANALYST, repeats=True),
    ],
    is_header=lambda names: {"must_show", "result", "reference"} <= names,
    header_missing="no row has the headings Must show, Result and Reference",
    example=f"Start from the sheet '{ANALYSIS_SHEET}' of `asilkit report MODEL -o dfa.xlsx`.",
    surplus_hint="Put a cell that holds the delimiter in quotes.",
)


def add_evidence_tables(document: Document) -> None:
    """Add the rows whose result is "shown" to the evidence of the settings."""
    settings, log = document.settings, NoticeLog()
    entries = list(settings.evidence)
    for name in as_tuple(settings.evidence_table):
        source = read_any(document.settings_folder / name, log, settings.encoding)
        document.sources.append(source)
        for table in parse_tables(source, _KIND, log, _own_sheet(source)):
            entries += _entries(table, log)
    document.settings = replace(settings, evidence=tuple(entries))
    document.warnings += log.notices()


def _own_sheet(source: SourceFile) -> str | None:
    """The name of the analysis sheet, if the file is a workbook that has one.

    The file may be a whole report, whose other sheets hold results.
    """
    if not is_workbook(source):
        return None
    with workbook_sheets(source, None) as sheets:
        return next((each.name for each in sheets if each.name == ANALYSIS_SHEET), None)


def _entries(table: Table, log: NoticeLog) -> Iterator[EvidenceEntry]:
    for row in table.rows:
        written, reference = table.text(row, "result"), table.text(row, "reference")
        result = "" if is_absent(written) else written.lower()
        has_reference = not is_absent(reference)
        if result == _REFUTED:
            lead = "the dependent failure analysis has refuted a claim"
            note_row(table, row, Code.CLAIM_REFUTED, lead, log)
        elif result == _SHOWN:
            with table.within(row):
                if not has_reference:
                    raise InputError("the result is 'shown', but no reference names the analysis")
                entry = _entry(table, row, reference)
            yield entry
        elif result not in _UNDECIDED:
            with table.within(row, "result"):
                raise InputError(f"'{written}' is no result", hint="Write shown, refuted or open.")
        elif has_reference and not result:
            lead = "rows with a reference close nothing until their result is 'shown'"
            note_row(table, row, Code.TABLE_ASSUMED, lead, log)


def _entry(table: Table, row: TableRow, reference: str) -> EvidenceEntry:
    claim, location = table.text(row, "must_show"), table.at(row)
    if (shows := _CLAIMED.get(column_key(claim))) is None:
        raise InputError(f"'{claim}' is neither independence nor freedom from interference")
    point = tuple(filter(None, map(str.strip, table.text(row, "branches").splitlines())))
    pair = tuple(filter(None, (table.text(row, "between"), table.text(row, "and"))))
    if len(point) > 1 and not pair:
        return EvidenceEntry(point=point, shows=shows, reference=reference, location=location)
    if len(pair) == 2 and not point:
        return PairEvidence(between=pair, shows=shows, reference=reference, location=location)
    raise InputError(
        "it must have either Branches, each on a line of its own, or both Between and And"
    )
