"""Write a model's minimal cut sets as Cecilia lists them in a `.seq` file."""

from collections import Counter
from collections.abc import Container, Iterator

from ...analysis.results import HazardAnalysis
from ...metamodel.codes import Code
from ...metamodel.diagnostics import OutputError
from ...metamodel.features import feature_keys
from ..exporter import Export, Exporter
from .sets import HELD, listed_hazards, unchanged_or


def _render(export: Export) -> bytes:
    hazards = listed_hazards(export)
    if len(hazards) > 1:
        message = f"the file has the lists of {len(hazards)} hazards in a row, where other tools expect one"
        export.warn(message, Code.WRITTEN_DIFFERENTLY)
    conditions = export.analysis.architecture.conditions
    for name in conditions:
        lead = "a .seq file has no conditions, so they are taken as always true, and left out"
        export.log.add(Code.WRITTEN_DIFFERENTLY, lead, name)
    lines = (f"{line}\n" for hazard in hazards for line in _lines(hazard, conditions))
    return "".join(lines).encode(errors="backslashreplace")


def _lines(hazard: HazardAnalysis, conditions: Container[str]) -> Iterator[str]:
    """The lines for one hazard. The counts come first, so that a reader notices a missing product."""
    subject = f"MCS({_quoted(hazard.name)})"
    sets = dict.fromkeys(
        tuple(each for each in names if each not in conditions) for names in hazard.cut_sets()
    )
    yield from ("/*", f"orders({subject}) =", "orders\tproduct-number")
    yield from (f"{order}\t{count}" for order, count in Counter(map(len, sets)).items())
    yield from (f"total\t{len(sets)}", "end", "*/", f"products({subject}) =")
    yield from (f"{{{', '.join(map(_quoted, names))}}}" for names in sets)
    yield "end"


def _quoted(name: str) -> str:
    if name.startswith("/") or "*/" in name:
        raise OutputError(
            f"a .seq file cannot hold the name {name!r}", hint="Write a table, such as a .csv file."
        )
    return "'" + name.replace("'", "''") + "'"


EXPORTER = Exporter(
    _render,
    title="a .seq file",
    extensions=(".seq",),
    holds=HELD - feature_keys(Hazard="asil"),
    holds_conditions=True,  # By leaving them out.
    write_back=unchanged_or(_render),
    edits=(),
)
