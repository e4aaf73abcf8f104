"""The bounds that half a minute reaches on the hardest Aralia allocations, beside release 1.0."""

from .commands import OURS, Finished, peer, run
from .tables import header, row
from .trees import tree_path

TIME_LIMIT = 30
PROBLEMS = {"cea9601": "experimental-1", "das9207": "experimental-2", "edf9203": "experimental-2"}


def main() -> None:
    header("Tree", "Costs", "Optimum", "s", "Release 1.0", "s")
    for name, table in PROBLEMS.items():
        if not (path := tree_path(f"aralia/{name}")):
            print("ASILKIT_SAMPLES is not set, and these trees are among the samples.")
            return
        arguments = "allocate", path, "--asil", "D", "--cost", table, "--time-limit", TIME_LIMIT
        theirs = _cells(run(earlier, *arguments)) if (earlier := peer()) else ("", "")
        row(name, f"`{table}`", *_cells(run(OURS, *arguments)), *theirs)


def _cells(finished: Finished) -> tuple[str, str]:
    if not (result := finished.result):
        return "none", finished.outcome
    bound = "" if result["status"] == "optimal" else f"{result['lower_bound']:,} to "
    return f"{bound}{result['cost']:,}", finished.outcome
