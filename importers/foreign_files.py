"""Recognise common files that asilkit cannot read as a model, and say how to use their content."""

import re
from dataclasses import replace
from typing import NamedTuple

from ..documents.settings.concept import HazardAnalysisColumns
from ..documents.settings.hardware import SupplierColumns
from ..files.source import SourceFile
from ..files.table import TableKind
from ..files.table_parsing import has_header
from ..metamodel.diagnostics import InputError, Location
from .goal_table import hazard_analysis_kind
from .supplier_columns import supplier_kind


class _Notation(NamedTuple):
    noun: str
    extensions: tuple[str, ...]
    line: str
    """A regular expression for the start of a line that only such a file has."""
    way_in: str


_NOTATIONS = (
    _Notation(
        "a fault tree in the Galileo format",
        (".dft",),
        r"toplevel[ \t]+[^\n;]{1,200};",
        "Write the tree as Open-PSA XML, or export its cut sets as a table with the column 'cut set'. A dynamic gate needs a static one that fails at least as often.",
    ),
    _Notation(
        "a fault tree or cut set file of CAFTA",
        (".caf", ".cut", ".ftp", ".rr"),
        r"ENDTREE\b",
        "Export the cut sets as CSV or Excel, and name their columns under [cut-sets.columns] in asilkit.toml. A tree must be converted to Open-PSA XML.",
    ),
    _Notation(
        "a PlantUML diagram",
        (".puml", ".plantuml", ".pu"),
        r"@start(?:uml|mindmap|wbs)\b",
        "A drawing has no failure logic. Run `asilkit init`, and write its components and connections into that model.",
    ),
)
_FAILURE_DATA = {"failure_mode", "rate", "share", "coverage", "latent_coverage"}
_TABLES = (
    TableKind(
        noun="an FMEDA or another table of failure data",
        columns=supplier_kind(SupplierColumns()).columns,
        is_header=lambda found: len(found & _FAILURE_DATA) > 1,
        example='It has no failure logic, so give a model, and name this file in its asilkit.toml: table = "{file}" under [hardware]. Then run `asilkit metrics MODEL`.',
    ),
    replace(
        hazard_analysis_kind(HazardAnalysisColumns()),
        example='It has no failure logic, so give a model, and name this file in its asilkit.toml: table = "{file}" under [hazard-analysis]. A hazard takes the level of the row or goal that it is named after, or that its `id` names.',
    ),
)


def refuse_foreign_file(source: SourceFile) -> None:
    """Raise an explanatory error if an unreadable file is of a known kind, such as an FMEDA."""
    location = Location(str(source.path))
    for each in _NOTATIONS:
        has_line = re.search(rf"(?:^|[\r\n])[ \t]*{each.line}", source.text)
        if has_line or source.path.suffix.lower() in each.extensions:
            message = f"this looks like {each.noun}, which asilkit does not read"
            raise InputError(message, location, hint=each.way_in)
    for kind in (each for each in _TABLES if has_header(source, each)):
        message = f"this looks like {kind.noun}, which is not a model"
        raise InputError(message, location, hint=kind.example.format(file=source.path.name))
