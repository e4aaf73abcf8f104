"""Plot how the cost fell over time in each run of a comparison."""

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import StrMethodFormatter

from ..allocation.asil.compare import Comparison, SolverRecord
from .plotting import plot

_MARKERS = "Dos^vPX<>"


def cost_over_time(comparison: Comparison, extension: str) -> bytes:
    """An image of cost over time, with a line for each run and a mark where it found its best."""
    return plot(lambda figure: _draw(comparison, figure), extension)


def _draw(comparison: Comparison, figure: Figure) -> None:
    axes = figure.add_subplot(
        title=f"Best cost so far in each run, under {comparison.cost_table.name}",
        xlabel="Time (s)",
        ylabel="Cost",
        xscale="log",
    )
    legend = [
        _draw_runs(axes, record, f"C{number}", _MARKERS[number % len(_MARKERS)])
        for number, record in enumerate(comparison.records)
        if record.runs
    ]
    if comparison.optimum is not None:
        label = f"proven optimum, {comparison.optimum}"
        legend.append(axes.axhline(comparison.optimum, color="black", ls="--", lw=0.8, label=label))
    axes.xaxis.set_major_formatter(StrMethodFormatter("{x:g}"))
    axes.tick_params(which="minor", labelbottom=False)
    axes.grid(alpha=0.25)
    figure.legend(handles=legend, loc="outside lower center", ncols=3, frameon=False)


def _draw_runs(axes: Axes, record: SolverRecord, colour: str, marker: str) -> Line2D:
    """Draw the runs of one solver, and return its entry in the legend."""
    for run in record.runs:
        steps = [*((each.seconds, each.cost) for each in run.improvements), (run.seconds, run.cost)]
        axes.step(*zip(*steps, strict=True), where="post", color=colour, lw=1, alpha=0.5)
        axes.plot(run.seconds_to_best, run.cost, marker=marker, color=colour, ms=5, zorder=3)
    return Line2D([], [], color=colour, marker=marker, ms=5, label=record.solver)
