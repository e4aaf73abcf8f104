"""The Aralia trees that SCRAM does not finish in 20 s, within the default memory budget."""

from .measuring import Measurement, measure
from .models import Tree, aralia_trees
from .peers import has_scram, scram_seconds
from .tables import header, megabytes, row

SCRAM_TIME_LIMIT = 30
MAX_ORDER = 4
"""For a second attempt at a tree that outgrows the budget."""


def main() -> None:
    if not (trees := aralia_trees(hard=True)):
        print("ASILKIT_SAMPLES is not set, and these trees are among the samples.")
        return
    header("Tree", "Cut sets", "Probability", "As published", "asilkit, s", "Peak MB", "SCRAM, s")
    for tree in trees:
        found, peer = measure(tree.path), ""
        if has_scram():
            seconds = scram_seconds(tree.path, 1, SCRAM_TIME_LIMIT)
            peer = f"{seconds:.1f}" if seconds else f"over {SCRAM_TIME_LIMIT}"
        row(tree.name, *_cells(tree, found), peer)
        if found.refusal:
            found = measure(tree.path, max_order=MAX_ORDER)
            row(f"{tree.name}, `--max-order {MAX_ORDER}`", *_cells(Tree(tree.path), found), "")


def _cells(tree: Tree, found: Measurement) -> list[str]:
    outcome = ["exit 3", "", ""]
    if not found.refusal:
        (probability,) = found.probabilities
        agrees = "yes" if tree.agrees(found.cut_sets, found.probabilities) else "**no**"
        outcome = [
            f"{found.cut_sets[0]:,}",
            "unknown" if probability is None else f"{probability:.6g}",
            "" if tree.cut_sets is None else agrees,
        ]
    return [*outcome, f"{found.analysis:.1f}", megabytes(found.peak_mb)]
