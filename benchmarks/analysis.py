"""Cut sets and probabilities of the Aralia trees, beside SCRAM."""

import tempfile
from pathlib import Path

from .measuring import measure
from .models import usual_trees
from .peers import has_scram, scram_seconds
from .tables import header, megabytes, row, targets

SCRAM_TIME_LIMIT = 120


def main() -> None:
    if not has_scram():
        print("SCRAM is not installed, so asilkit is measured alone.\n")
    own, peer, agreements, peaks = [], [], [], []
    with tempfile.TemporaryDirectory() as folder:
        trees = usual_trees(Path(folder))
        header("Tree", "Events", "Cut sets", "asilkit, s", "SCRAM, s", "Ratio", "Peak MB")
        for tree in trees:
            found = measure(tree.path)
            own.append(found.analysis)
            peaks.append(found.peak_mb)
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

    met = []
    if agreements:
        measured = f"{sum(agreements)} of {len(agreements)}"
        met.append(("Counts and probabilities equal the reference", measured, all(agreements)))
    if peer:
        share = sum(own) / sum(peer)
        lag = max(ours - theirs for ours, theirs in zip(own, peer, strict=True))
        measured = f"{sum(own):.1f} s and {sum(peer):.1f} s, {share:.2f}"
        met.append(("In all, at most half of SCRAM's time", measured, share <= 0.5))
        met.append(("No tree takes over 1 s longer than SCRAM", f"{lag:+.2f} s", lag <= 1))
    if peak := max(each or 0 for each in peaks):
        met.append(("Under 1 GB", f"{peak:,} MB", peak < 1024))
    targets(*met)
