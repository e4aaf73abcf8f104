"""`python -m benchmarks [SUITE...]` prints each suite's figures as Markdown."""

import argparse
import subprocess
import sys

from .tables import machine

USUAL = ["release", "brake", "analysis", "allocation", "scale"]
SUITES = [
    *USUAL,
    "shapes",
    "hard",
    "trees",
    "open_trees",
    "methods",
    "versions",
    "hardware",
    "overlay",
    "changes",
    "credits",
    "variants",
]


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
    parser.add_argument(
        "suites",
        nargs="*",
        metavar="SUITE",
        help=f"{', '.join(SUITES)} or all; by default {', '.join(USUAL)}",
    )
    wanted = parser.parse_args().suites or USUAL
    if unknown := [name for name in wanted if name not in (*SUITES, "all")]:
        parser.error(f"there is no suite '{unknown[0]}'")
    print(machine(), flush=True)
    for name in SUITES if "all" in wanted else wanted:
        print(f"\n## {name}\n", flush=True)
        # A command's peak memory is never below its parent's, so no suite may grow another's.
        subprocess.run(
            [sys.executable, "-c", f"from benchmarks.{name} import main; main()"], check=True
        )


if __name__ == "__main__":
    main()
