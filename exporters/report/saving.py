"""Write a report in the form that the file's extension names."""

import re
from pathlib import Path

from ...allocation.report import Report
from ...analysis.results import HazardAnalysis
from ...documents.document import Document
from ...documents.variants import needs_one_variant
from ...files.atomic import FileChange, write_atomically, write_together
from ...files.source import StrPath
from ...metamodel.diagnostics import InputError, LimitError, Location, abridged, suggestion
from ...metamodel.naming import UniqueNames
from ..destination import refuse_input
from .supplier_names import component_path

MOST_LISTED = 1_000_000
"""The most cut sets that a report can list. An Excel sheet holds few more rows."""
_LONGEST_NAME = 60
_FORMATS = {
    ".html": "HTML",
    ".htm": "HTML",
    ".xlsx": "Excel",
    ".reqif": "ReqIF",
    ".svg": "SVG",
    ".dot": "DOT",
    ".gv": "DOT",
}
WHOLE_REPORTS = ("HTML", "Excel")
DRAWINGS = ("SVG", "DOT")


def save_report(
    report: Report,
    path: StrPath,
    *,
    hazard: str | None = None,
    cut_sets: int | None = None,
    architecture: bool = False,
    component: str | None = None,
) -> None:
    """Write a report as .html or .xlsx, its requirements as .reqif, or a tree as .svg or .dot.

    The write is atomic. `hazard` names the tree, where the model has several. `cut_sets` is how many
    of each hazard's shortest cut sets a page or workbook lists. With `architecture`, an .svg file
    shows that instead of a tree, and `hazard` brings out what reaches one. With `component`, the
    page, workbook or requirements hold only what that component's supplier may see. The page or
    workbook of a product line is an overview, and each variant's own is written beside it.
    """
    target = Path(path)
    kind = report_format(
        report.document,
        target,
        hazard,
        architecture=architecture,
        component=component,
        cut_sets=cut_sets,
    )
    if component is not None:
        from .supplier_forms import FORMS
        from .supplier_gathering import supplier_part

        write_atomically(target, FORMS[kind](supplier_part(report, component)))
    elif report.variants and kind in WHOLE_REPORTS:
        from .overview import overview_page, overview_workbook

        files = variant_files(report.document, target)
        data = {
            files[name]: _rendered(each, kind, cut_sets) for name, each in report.variants.items()
        }
        data[target] = (overview_page if kind == "HTML" else overview_workbook)(report, files)
        write_together(FileChange(*each) for each in data.items())
    else:
        write_atomically(target, _rendered(report, kind, cut_sets, hazard, architecture))


def variant_files(document: Document, overview: Path) -> dict[str, Path]:
    """Where the report of each variant goes: `report.Base.html` beside `report.html`."""
    files, free = {}, UniqueNames()
    for name in document.variants:
        safe = re.sub(r"[^A-Za-z0-9-]+", "_", name)[:_LONGEST_NAME]
        # Some file systems do not tell the cases apart.
        number = free.take(safe.lower())[len(safe) :]
        files[name] = overview.with_name(f"{overview.stem}.{safe}{number}{overview.suffix}")
    return files


def _rendered(
    report: Report,
    kind: str,
    cut_sets: int | None,
    hazard: str | None = None,
    architecture: bool = False,
) -> bytes:
    hazards = report.analysis.hazards
    if cut_sets and sum(min(each.cut_set_count or 0, cut_sets) for each in hazards) > MOST_LISTED:
        raise LimitError(
            f"a report can list at most {MOST_LISTED:,} cut sets",
            hint="Ask for the shortest ones with --cut-sets N.",
        )
    # Each form has its own libraries, which the others need not wait for.
    if kind == "HTML":
        from .page import page

        data = page(report, cut_sets)
    elif kind == "Excel":
        from .workbook import workbook

        data = workbook(report, cut_sets)
    elif kind == "ReqIF":
        from .reqif import reqif

        data = reqif(report)
    elif architecture:
        from .svg import architecture_svg

        data = architecture_svg(report, None if hazard is None else _named(hazards, hazard))
    elif kind == "SVG":
        from .svg import svg

        data = svg(report, _named(hazards, hazard))
    else:
        from .dot import dot

        data = dot(report, _named(hazards, hazard))
    return data


def report_format(
    document: Document,
    path: Path,
    hazard: str | None = None,
    *,
    architecture: bool = False,
    component: str | None = None,
    cut_sets: object = None,
) -> str:
    """The form that `save_report` would write, or an error if it must not."""
    refuse_input(document, path)
    kind = _FORMATS.get(path.suffix.lower())
    if kind is None:
        raise InputError(
            f"the extension '{path.suffix}' names no report format",
            Location(str(path)),
            hint="Use .html or .xlsx for the report, .reqif for the requirements, and .svg or .dot for one fault tree.",
        )
    if component is not None:
        component_path(document, component)
        if kind in DRAWINGS or hazard is not None or architecture or cut_sets is not None:
            raise InputError(
                "a supplier's part has no drawing and no cut sets, since those show other components",
                hint="With --component, write an .html, .xlsx or .reqif file, and leave out --hazard, --architecture and --cut-sets.",
            )
    elif document.is_product_line and kind in DRAWINGS:
        raise needs_one_variant("a drawing shows one product", document.variants)
    elif kind in WHOLE_REPORTS:
        for each in variant_files(document, path).values():
            refuse_input(document, each)
    names = [each.name for each in document.architecture().hazards]
    if hazard is not None and kind not in DRAWINGS:
        raise InputError("a report covers every hazard; --hazard is for an .svg or .dot file")
    if hazard is not None and hazard not in names:
        raise InputError(f"there is no hazard '{hazard}'", hint=suggestion(hazard, names))
    if architecture:
        if kind != "SVG":
            raise InputError("--architecture is for an .svg file; the page has the picture anyway")
        if not document.architecture().root.children:
            raise InputError("the model has no components, so there is no architecture to draw")
        return kind
    if not names and kind in DRAWINGS:
        raise InputError("the model has no hazard, so there is no fault tree to draw")
    if hazard is None and kind in DRAWINGS and len(names) > 1:
        raise InputError(
            f"a drawing holds one fault tree, and the model has {len(names):,} hazards",
            hint=f"Choose with --hazard NAME: {abridged(names, 8)}. Or draw the parts with --architecture.",
        )
    return kind


def _named(hazards: list[HazardAnalysis], name: str | None) -> HazardAnalysis:
    return next(each for each in hazards if name in (None, each.name))
