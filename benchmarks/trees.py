"""Whole commands on trees whose BDD explodes, beside SCRAM, with the top events at D."""

import os

from .commands import OURS, Finished, run
from .models import OPTIMA, brake_system, tree_path
from .peers import has_scram, scram_command_seconds, scram_seconds
from .tables import header, in_short, megabytes, row

TIME_LIMIT = 30
RUNS = 3
"""Of `analyse` and of SCRAM, whose times are short. The quickest counts."""
CUT_SET_COUNTS = {"pairs": 360, "pwr/FT166": 547_528, "pwr/FT26": 1_247_725}


def main() -> None:
    if not os.environ.get("ASILKIT_SAMPLES"):
        print("ASILKIT_SAMPLES is not set, so only the project's own tree is measured.\n")
    in_short(_hard_allocations() | _counts())


def _proven_cost(finished: Finished) -> float | None:
    return finished.result["cost"] if finished.result.get("status") == "optimal" else None


def _hard_allocations() -> dict[str, str]:
    header("`allocate`", "Proven optimum", "Route", "s", "Peak MB")
    runs = {}
    for name in OPTIMA:
        if path := tree_path(name):
            ours = runs[name] = run(OURS, "allocate", path, "--asil", "D", time_limit=TIME_LIMIT)
            route = "tree" if ours.result.get("hazards_without_cut_sets") else "cut sets"
            row(path.stem, _proven_cost(ours), route, ours.outcome, megabytes(ours.peak_mb))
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
                search = scram_seconds(path, len(counts), TIME_LIMIT, "--zbdd")
            figures = seconds, theirs, search, theirs and seconds / theirs
            row(
                path.stem,
                f"{count:,}",
                *("" if each is None else f"{each:.2f}" for each in figures),
            )
            agreements.append(count == expected)
    return {"Counts that equal the reference": f"{sum(agreements)} of {len(agreements)}"}
