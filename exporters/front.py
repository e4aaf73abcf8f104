"""A Pareto front as a CSV table, and as a plot."""

import csv
import io
import math
from pathlib import Path
from typing import TYPE_CHECKING

from ..allocation.versions.front import measures
from ..allocation.versions.front.measures import Measure
from ..allocation.versions.front.results import Design, Selection, parts_of
from ..files.atomic import write_atomically
from ..files.source import StrPath
from ..metamodel.diagnostics import counted

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

MOST_PANELS = 9
_MOST_VECTOR_POINTS = 2_000


def save_front(selection: Selection, path: StrPath) -> None:
    """Write a front as a `.csv` table, or as an `.svg`, `.png` or `.pdf` plot."""
    target = Path(path)
    is_table = target.suffix.lower() == ".csv"
    write_atomically(target, front_table(selection) if is_table else front_plot(selection, target))


def front_table(selection: Selection) -> bytes:
    """The front as CSV: a row for each design, a column for each figure, module or component."""
    designs = list(selection.front)
    parts = parts_of(designs)
    figures = [each.title if each.hazard else each.key for each in selection.measures]
    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerow(["design", "chosen", *figures, *map(_as_text, parts)])
    for design in designs:
        is_chosen = selection.chosen is not None and design.number == selection.chosen.number
        writer.writerow(
            [
                design.number,
                "yes" if is_chosen else "",
                *map(design.value, selection.measures),
                *(_as_text(design.listed(part)) for part in parts),
            ]
        )
    table = text.getvalue()
    # Without the mark, Excel would read other scripts in the machine's code page.
    return table.encode("ascii" if table.isascii() else "utf-8-sig")


def _as_text(name: str) -> str:
    """Keep a spreadsheet from running a name such as `=1+1` as a formula."""
    return f"'{name}" if name.startswith(("=", "+", "-", "@", "\t", "\r")) else name


def front_plot(selection: Selection, path: Path) -> bytes:
    from .plotting import image_format, plot

    return plot(lambda figure: draw_front(figure, selection, selection.chosen), image_format(path))


def draw_front(
    figure: "Figure", selection: Selection, marked: Design | None, label: str = "Chosen"
) -> None:
    """Draw each risk against cost, with a further objective as colour and one design marked."""
    risks = [each for each in selection.objectives if each.is_risk]
    others = [each for each in selection.objectives if not each.is_risk and each != measures.COST]
    shade = others.pop(0) if risks and others else None
    panels = [*risks[: MOST_PANELS - len(others)], *others]
    columns = min(math.ceil(math.sqrt(len(panels))), 3)
    rows = math.ceil(len(panels) / columns)
    figure.set_size_inches(8, max(4.8, 2.8 * rows))
    all_axes = [figure.add_subplot(rows, columns, each + 1) for each in range(len(panels))]
    values = selection.front.values
    for axes, measure in zip(all_axes, panels, strict=True):
        points = axes.scatter(
            values[measures.COST],
            values[measure],
            c=values[shade] if shade else "#2a6f97",
            s=30 if len(selection.front) < 500 else 4,
            rasterized=len(selection.front) > _MOST_VECTOR_POINTS,
            zorder=2,
        )
        if marked is not None:
            _mark(axes, marked, measure, label)
        _label(axes, measure, [float(each) for each in values[measure]])
    if shade:
        figure.colorbar(points, ax=all_axes, label=shade.title, aspect=30)
    if marked is not None:
        all_axes[0].legend(loc="best")
    title = f"{'Exact' if selection.exact else 'Approximate'} Pareto front: {counted(len(selection.front), 'design')}"
    if hidden := len(risks) + len(others) - len(panels):
        title += f" ({counted(hidden, 'hazard')} not shown)"
    figure.suptitle(title)


def _mark(axes: "Axes", design: Design, measure: Measure, label: str) -> None:
    axes.plot(
        design.cost,
        design.value(measure),
        "o",
        markersize=13,
        markerfacecolor="none",
        markeredgecolor="#c1121f",
        markeredgewidth=2,
        label=f"{label}: design {design.number}" if design.number else f"{label} (off the front)",
        zorder=3,
    )


def _label(axes: "Axes", measure: Measure, values: list[float]) -> None:
    least = min(filter(None, values), default=0.0)
    if measure.is_risk and least and max(values) > 10 * least:
        if all(values):
            axes.set_yscale("log")
        else:
            axes.set_yscale("symlog", linthresh=least)
        axes.yaxis.set_major_formatter("{x:.0e}")
        axes.tick_params(which="minor", labelleft=False)
    elif measure.is_risk and max(values, default=0) < 0.01:
        axes.yaxis.set_major_formatter("{x:.2e}")
    axes.set_xlabel(measures.COST.title)
    axes.set_ylabel(measure.title if len(measure.title) < 36 else f"{measure.title[:32]}...)")
    axes.grid(color="#e5e5e5")
