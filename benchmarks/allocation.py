"""The cheapest allocations of the Aralia trees, with the top event at D."""

import tempfile
from pathlib import Path

from asilkit.metamodel.asil import DEFAULT_COSTS, NAMED_COSTS

from .measuring import Solve, measure
from .models import usual_trees
from .tables import header, in_short, row

TIME_LIMITS = {DEFAULT_COSTS: 30.0} | {each: 10.0 for each in NAMED_COSTS if each != DEFAULT_COSTS}


def main() -> None:
    proven = dict.fromkeys(TIME_LIMITS, 0)
    totals, agreements = [], []
    with tempfile.TemporaryDirectory() as folder:
        trees = usual_trees(Path(folder))
        header("Tree", *(title for table in TIME_LIMITS for title in (f"`{table}`", "s")))
        for tree in trees:
            found = measure(tree.path, TIME_LIMITS)
            row(tree.name, *(cell for each in found.solves.values() for cell in cells(each)))
            for table, solve in found.solves.items():
                proven[table] += solve.is_optimal
            usual = found.solves[DEFAULT_COSTS]
            totals.append((found.reading + found.analysis + usual.seconds, tree.name))
            if tree.optimum is not None:
                agreements.append(usual.cost == tree.optimum)
    row(
        "Proven optimal",
        *(cell for each in proven.values() for cell in (f"{each} of {len(trees)}", "")),
    )

    longest, name = max(totals)
    figures = {f"The longest under `{DEFAULT_COSTS}`, from the file": f"{longest:.1f} s ({name})"}
    if agreements:
        figures["Optima that equal the reference"] = f"{sum(agreements)} of {len(agreements)}"
    in_short(figures)


def cells(solve: Solve) -> tuple[str, str]:
    """The cost, as a range from the lower bound if it is not proven, and the time."""
    bound = "" if solve.is_optimal else f"{solve.lower_bound or 0:,} to "
    return f"{bound}{solve.cost:,}", f"{solve.seconds:.2f}"
