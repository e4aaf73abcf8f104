"""Whole commands on trees whose BDD explodes, beside release 1.0 and SCRAM, with the top events at D."""

import os
from pathlib import Path

from .commands import OURS, Finished, peer, run
from .models import aralia_trees, brake_system
from .peers import has_scram, scram_command_seconds, scram_seconds
from .tables import header, megabytes, row, targets

PEER_TIME_LIMIT = 60
OPTIMA = {
    "pairs": 2380,
    "aralia/nus9601": 140,
    "aralia/das9701": 1880,
    "pwr/FT105": 2320,
    "pwr/FT166": 2580,
    "pwr/FT26": 2140,
    "pwr/FT44": 3460,
}
CUT_SET_COUNTS = {"pairs": 360, "pwr/FT166": 547_528, "pwr/FT26": 1_247_725}

_Target = tuple[str, str, bool]


def main() -> None:
    if not os.environ.get("ASILKIT_SAMPLES"):
        print("ASILKIT_SAMPLES is not set, so only the project's own tree is measured.\n")
    if not peer():
        print("ASILKIT_PEER does not name the command of release 1.0, so that is left out.\n")
    targets(*_hard_allocations(), *_counts(), *_usual_allocations())


def tree_path(name: str) -> Path | None:
    if name == "pairs":
        return Path(__file__).parent.parent / "tests/faults/open-psa/pairs.xml"
    samples = os.environ.get("ASILKIT_SAMPLES")
    return Path(samples, "open-psa", f"{name}.xml") if samples else None


def _allocate(program: list[str], path: Path) -> Finished:
    return run(program, "allocate", path, "--asil", "D", time_limit=PEER_TIME_LIMIT)


def _proven_cost(finished: Finished) -> float | None:
    return finished.result["cost"] if finished.result.get("status") == "optimal" else None


def _hard_allocations() -> list[_Target]:
    header("`allocate`", "Proven optimum", "Route", "s", "Peak MB", "Release 1.0, s")
    runs = {}
    for name in OPTIMA:
        if path := tree_path(name):
            ours = runs[name] = _allocate(OURS, path)
            route = "tree" if ours.result.get("hazards_without_cut_sets") else "cut sets"
            theirs = _allocate(earlier, path).outcome if (earlier := peer()) else ""
            row(path.stem, _proven_cost(ours), route, ours.outcome, megabytes(ours.peak_mb), theirs)
    proven = sum(_proven_cost(each) == OPTIMA[name] for name, each in runs.items())
    longest = max(each.seconds for each in runs.values())
    met = [
        ("The reference optimum is proven", f"{proven} of {len(runs)}", proven == len(runs)),
        ("Each in under 20 s", f"{longest:.1f} s", longest < 20),
    ]
    if peak := max(each.peak_mb or 0 for each in runs.values()):
        met.append(("Each within 1 GB", f"{peak:,} MB", peak < 1024))
    if nus := runs.get("aralia/nus9601"):
        met.append(("nus9601 in under 5 s", f"{nus.seconds:.1f} s", nus.seconds < 5))
    return met


def _counts() -> list[_Target]:
    start_up = min(run(OURS, "analyse", brake_system()).seconds for _ in range(3))
    print()
    header(
        "`analyse`",
        "Cut sets",
        f"s, less {start_up:.2f} for start-up",
        "`scram --zbdd`, s",
        "Of that, before it lists them",
    )
    met = []
    for name, expected in CUT_SET_COUNTS.items():
        if path := tree_path(name):
            ours = run(OURS, "analyse", path)
            counts = [each["cut_set_count"] for each in ours.result.get("hazards", ())]
            count, seconds = max(counts, default=0), max(ours.seconds - start_up, 0)
            theirs = search = None
            if has_scram():
                theirs = scram_command_seconds(path, "--zbdd")
                search = scram_seconds(path, len(counts), PEER_TIME_LIMIT, "--zbdd")
            times = ("" if each is None else f"{each:.2f}" for each in (seconds, theirs, search))
            row(path.stem, f"{count:,}", *times)
            if theirs:
                target = f"{path.stem} is counted in at most 3 times SCRAM's time"
                is_met = count == expected and seconds <= 3 * theirs
                met.append((target, f"{seconds / theirs:.2f} times", is_met))
    return met


def _usual_allocations() -> list[_Target]:
    if not (trees := aralia_trees(hard=False)) or not (earlier := peer()):
        return []
    pairs = [(_allocate(OURS, tree.path), _allocate(earlier, tree.path)) for tree in trees]
    kept = sum(_proven_cost(ours) == (_proven_cost(theirs) or -1) for ours, theirs in pairs)
    now, before = (sum(each.seconds for each in runs) for runs in zip(*pairs, strict=True))
    return [
        ("The Aralia trees keep 1.0's optima", f"{kept} of {len(trees)}", kept == len(trees)),
        ("Together they take no longer", f"{now:.1f} s against {before:.1f} s", now <= before),
    ]
