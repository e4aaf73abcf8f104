"""The cheapest allocations of the Aralia trees, with the top event at D."""

import tempfile
from pathlib import Path

from asilkit.metamodel.asil import DEFAULT_COSTS, NAMED_COSTS

from .measuring import Solve, measure
from .models import usual_trees
from .tables import header, in_short, row

TIME_LIMITS = {DEFAULT_COSTS: 30.0} | {each: 10.0 for each in NAMED_COSTS if each != DEFAULT_COSTS}


def main() -> None:
    """Print the optimum and the time of each tree, and then a summary for each cost table."""
    solves: dict[str, dict[str, Solve]] = {table: {} for table in TIME_LIMITS}
    agreements = []
    with tempfile.TemporaryDirectory() as folder:
        trees = usual_trees(Path(folder))
        header("Tree", *(title for table in TIME_LIMITS for title in (f"`{table}`", "s")))
        for tree in trees:
            found = measure(tree.path, TIME_LIMITS).solves
            row(tree.name, *(cell for each in found.values() for cell in cells(each)))
            for table, solve in found.items():
                solves[table][tree.name] = solve
            if tree.optimum is not None:
                agreements.append(found[DEFAULT_COSTS].cost == tree.optimum)

    print()
    header("Cost table", "Proven optimal", "In all, s", "Longest, s")
    for table, by_tree in solves.items():
        proven = sum(each.is_optimal for each in by_tree.values())
        longest, name = max((each.seconds, name) for name, each in by_tree.items())
        total = sum(each.seconds for each in by_tree.values())
        row(f"`{table}`", f"{proven} of {len(trees)}", f"{total:.1f}", f"{longest:.2f} ({name})")
    if agreements:
        in_short({"Optima that equal the reference": f"{sum(agreements)} of {len(agreements)}"})


def cells(solve: Solve) -> tuple[str, str]:
    """The cost, as a range from the lower bound if it is not proven, and the time."""
    bound = "" if solve.is_optimal else f"{solve.lower_bound or 0:,} to "
    return f"{bound}{solve.cost:,}", f"{solve.seconds:.2f}"
