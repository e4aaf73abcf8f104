"""Write a model's minimal cut sets as a CSV, TSV or Excel table, with a row for each."""

from collections.abc import Collection, Iterator

from ...analysis.results import HazardAnalysis
from ...importers.cut_set_list.vocabulary.headings import ASIL, CONDITIONS, CUT_SET, HAZARD
from ...importers.cut_set_list.vocabulary.names import ALWAYS, NEVER, spelt
from ..exporter import Export, Exporter
from .rows import EXTENSIONS, table_file
from .sets import HELD, listed_hazards, unchanged_or


def _render(export: Export) -> bytes:
    """The table of cut sets.

    Conditions have a column of their own, so that no reader takes them for partners in a
    decomposition.
    """
    conditions = export.analysis.architecture.conditions
    header = [HAZARD, ASIL, CUT_SET, *([CONDITIONS] if conditions else [])]
    spellings = {name: spelt(name) for name in export.analysis.event_names}
    rows = [
        row[: len(header)]
        for hazard in listed_hazards(export)
        for row in _rows(hazard, spellings, conditions)
    ]
    return table_file(export.path, "Cut sets", header, rows)


def _rows(
    hazard: HazardAnalysis, spellings: dict[str, str], conditions: Collection[str]
) -> Iterator[list[str]]:
    level = hazard.hazard.asil
    start = [spelt(hazard.name), "" if level is None else str(level)]
    if not hazard.cut_set_count:
        yield [*start, NEVER, ""]
    for names in hazard.cut_sets():
        failures = ", ".join(spellings[each] for each in names if each not in conditions)
        given = ", ".join(spellings[each] for each in names if each in conditions)
        yield [*start, failures or ALWAYS, given]


EXPORTER = Exporter(
    _render,
    title="a table of cut sets",
    shared_extensions=dict.fromkeys(EXTENSIONS, "model"),
    holds=HELD,
    holds_conditions=True,
    write_back=unchanged_or(_render),
    edits=(),
)
