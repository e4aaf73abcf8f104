"""Cut sets and probabilities of the Aralia trees, beside SCRAM."""

import tempfile
from pathlib import Path

from .measuring import measure
from .models import usual_trees
from .peers import has_scram, scram_seconds
from .tables import header, in_short, megabytes, row

SCRAM_TIME_LIMIT = 120


def main() -> None:
    if not has_scram():
        print("SCRAM is not installed, so asilkit is measured alone.\n")
    own, peer, agreements = [], [], []
    with tempfile.TemporaryDirectory() as folder:
        trees = usual_trees(Path(folder))
        header("Tree", "Events", "Cut sets", "asilkit, s", "SCRAM, s", "Ratio", "Peak MB")
        for tree in trees:
            found = measure(tree.path)
            own.append(found.analysis)
            if tree.cut_sets is not None:
                agreements.append(tree.agrees(found.cut_sets, found.probabilities))
            beside = ["", ""]
            if has_scram():
                seconds = scram_seconds(tree.path, len(found.cut_sets), SCRAM_TIME_LIMIT)
                peer.append(seconds or SCRAM_TIME_LIMIT)
                beside = [
                    f"{'' if seconds else 'over '}{peer[-1]:.3f}",
                    f"{own[-1] / peer[-1]:.2f}",
                ]
            counts = f"{found.failure_modes:,}", found.refusal or f"{sum(found.cut_sets):,}"
            row(tree.name, *counts, f"{own[-1]:.3f}", *beside, megabytes(found.peak_mb))

    figures = {}
    if agreements:
        figures["Counts and probabilities that equal the reference"] = (
            f"{sum(agreements)} of {len(agreements)}"
        )
    if peer:
        lag = max(ours - theirs for ours, theirs in zip(own, peer, strict=True))
        figures["Total time"] = (
            f"{sum(own):.1f} s; {sum(own) / sum(peer):.2f} times SCRAM's {sum(peer):.1f} s"
        )
        figures["The most that SCRAM is ahead on a tree"] = f"{lag:.2f} s"
    in_short(figures)
