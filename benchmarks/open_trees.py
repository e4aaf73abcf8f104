"""The bounds that half a minute reaches on the hardest Aralia allocations."""

from .commands import OURS, Finished, run
from .models import tree_path
from .tables import header, row

TIME_LIMIT = 30
PROBLEMS = {"cea9601": "experimental-1", "das9207": "experimental-2", "edf9203": "experimental-2"}


def main() -> None:
    header("Tree", "Costs", "Optimum", "s")
    for name, table in PROBLEMS.items():
        if not (path := tree_path(f"aralia/{name}")):
            print("ASILKIT_SAMPLES is not set, and these trees are among the samples.")
            return
        arguments = "allocate", path, "--asil", "D", "--cost", table, "--time-limit", TIME_LIMIT
        row(name, f"`{table}`", *_cells(run(OURS, *arguments)))


def _cells(finished: Finished) -> tuple[str, str]:
    if not (result := finished.result):
        return "none", finished.outcome
    bound = "" if result["status"] == "optimal" else f"{result['lower_bound']:,} to "
    return f"{bound}{result['cost']:,}", finished.outcome
