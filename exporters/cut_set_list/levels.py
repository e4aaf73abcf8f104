"""Write the allocated levels as a table, with how they were found and what is in doubt below it."""

from collections.abc import Iterator

from ...importers.cut_set_list.vocabulary.headings import ALLOCATED_ASIL, FAILURE_MODE, RECORD
from ...importers.cut_set_list.vocabulary.names import spelt
from ...metamodel.asil import notation, plain_number
from ...metamodel.codes import Code
from ...metamodel.diagnostics import OutputError
from ...metamodel.features import ALL_FEATURES, feature_keys
from ...metamodel.safety import AsilAllocation
from ..destination import own_files
from ..exporter import Export, Exporter
from .levels_update import OPEN_NOTICE, updated_table
from .rows import EXTENSIONS, table_file


def _render(export: Export) -> bytes:
    modes, record = export.architecture.failure_modes, export.document.model.asil_allocation
    if export.path not in own_files(export.document).values():
        if all(mode.asil is None for mode in modes.values()):
            raise OutputError(
                "the model has no allocated levels to write as a table",
                hint="Allocate first, or write its cut sets with --to cut-sets.",
            )
        export.warn("a table of levels holds nothing else of the model", Code.DATA_LOST)
    levels = {
        name: "" if mode.asil is None else notation(mode.asil, mode.asil_origin)
        for name, mode in modes.items()
    }
    notes = list(_comments(record, export)) if record else []
    still_open = dict.fromkeys(each.code for each in export.doubts if each.accepted is None)
    notes += (f"# {OPEN_NOTICE}: {code} ({code.kind})" for code in still_open)
    if export.replaced:
        return updated_table(export.replaced, levels, notes)
    rows = [[spelt(name), level] for name, level in levels.items()] + [[note, ""] for note in notes]
    return table_file(export.path, "Levels", [FAILURE_MODE, ALLOCATED_ASIL], rows)


def _comments(record: AsilAllocation, export: Export) -> Iterator[str]:
    for key, feature in RECORD.items():
        value = export.proven_optimal if feature == "proven_optimal" else getattr(record, feature)
        if isinstance(value, bool):
            yield f"# {key}: {'yes' if value else 'no'}"
        elif value not in (None, ""):
            yield f"# {key}: {value if isinstance(value, str) else plain_number(value)}"


EXPORTER = Exporter(
    _render,
    title="a table of levels",
    shared_extensions=dict.fromkeys(EXTENSIONS, "levels"),
    # One notice says that all but the levels is lost. With no logic, it cannot pass for a model.
    holds=ALL_FEATURES - feature_keys(Hazard="logic"),
    holds_conditions=True,
    holds_versions=True,
    holds_notices=True,
)
