"""Whole commands on trees whose BDD explodes, beside release 1.0 and SCRAM, with the top events at D."""

import os
from pathlib import Path

from .commands import OURS, Finished, beside_peer, peer, run
from .models import aralia_trees, brake_system
from .peers import has_scram, scram_command_seconds, scram_seconds
from .tables import header, in_short, megabytes, row

PEER_TIME_LIMIT = 30
RUNS = 3
"""Of `analyse` and of SCRAM, whose times are short. The quickest counts."""
RUNS_OF_USUAL = 5
"""Of each Aralia tree, where start-up is most of the time. The median counts."""
OPTIMA = {
    "pairs": 2380,
    "aralia/nus9601": 140,
    "aralia/das9701": 1880,
    "pwr/FT105": 2480,
    "pwr/FT166": 2580,
    "pwr/FT26": 2280,
    "pwr/FT44": 4330,
}
CUT_SET_COUNTS = {"pairs": 360, "pwr/FT166": 547_528, "pwr/FT26": 1_247_725}


def main() -> None:
    if not os.environ.get("ASILKIT_SAMPLES"):
        print("ASILKIT_SAMPLES is not set, so only the project's own tree is measured.\n")
    if not peer():
        print("ASILKIT_PEER does not name the command of release 1.0, so that is left out.\n")
    in_short(_hard_allocations() | _counts() | _usual_allocations())


def tree_path(name: str) -> Path | None:
    if name == "pairs":
        return Path(__file__).parent.parent / "tests/faults/open-psa/pairs.xml"
    samples = os.environ.get("ASILKIT_SAMPLES")
    return Path(samples, "open-psa", f"{name}.xml") if samples else None


def _allocate(program: list[str], path: Path) -> Finished:
    return run(program, "allocate", path, "--asil", "D", time_limit=PEER_TIME_LIMIT)


def _proven_cost(finished: Finished) -> float | None:
    return finished.result["cost"] if finished.result.get("status") == "optimal" else None


def _hard_allocations() -> dict[str, str]:
    header("`allocate`", "Proven optimum", "Route", "s", "Peak MB", "Release 1.0, s")
    runs = {}
    for name in OPTIMA:
        if path := tree_path(name):
            ours = runs[name] = _allocate(OURS, path)
            route = "tree" if ours.result.get("hazards_without_cut_sets") else "cut sets"
            theirs = _allocate(earlier, path).outcome if (earlier := peer()) else ""
            row(path.stem, _proven_cost(ours), route, ours.outcome, megabytes(ours.peak_mb), theirs)
    proven = sum(_proven_cost(each) == OPTIMA[name] for name, each in runs.items())
    return {"Proven optima that equal the reference": f"{proven} of {len(runs)}"}


def _counts() -> dict[str, str]:
    start_up = min(run(OURS, "analyse", brake_system()).seconds for _ in range(RUNS))
    print()
    header(
        "`analyse`",
        "Cut sets",
        f"s, less {start_up:.2f} for start-up",
        "`scram --zbdd`, s",
        "Of that, before it lists them",
        "Ratio",
    )
    agreements = []
    for name, expected in CUT_SET_COUNTS.items():
        if path := tree_path(name):
            ours = min(
                (run(OURS, "analyse", path) for _ in range(RUNS)), key=lambda each: each.seconds
            )
            counts = [each["cut_set_count"] for each in ours.result.get("hazards", ())]
            count, seconds = max(counts, default=0), max(ours.seconds - start_up, 0)
            theirs = search = None
            if has_scram():
                theirs = min(scram_command_seconds(path, "--zbdd") for _ in range(RUNS))
                search = scram_seconds(path, len(counts), PEER_TIME_LIMIT, "--zbdd")
            figures = seconds, theirs, search, theirs and seconds / theirs
            row(
                path.stem,
                f"{count:,}",
                *("" if each is None else f"{each:.2f}" for each in figures),
            )
            agreements.append(count == expected)
    return {"Counts that equal the reference": f"{sum(agreements)} of {len(agreements)}"}


def _usual_allocations() -> dict[str, str]:
    if not (trees := aralia_trees(hard=False)) or not peer():
        return {}
    runs = (beside_peer("allocate", tree.path, "--asil", "D", runs=RUNS_OF_USUAL) for tree in trees)
    pairs = [(ours, theirs) for ours, theirs in runs if theirs]
    kept = sum(_proven_cost(ours) == (_proven_cost(theirs) or -1) for ours, theirs in pairs)
    now, before = (sum(each.seconds for each in own) for own in zip(*pairs, strict=True))
    return {
        "Aralia trees with the optimum of release 1.0": f"{kept} of {len(trees)}",
        "Their `allocate` commands together": f"{now:.1f} s; {now / before:.2f} times release 1.0's {before:.1f} s",
    }
