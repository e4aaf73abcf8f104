"""`diff` and a check against a baseline, beside a plain `check`, and the size of the baseline."""

import shutil
import tempfile
from pathlib import Path

import asilkit

from .commands import OURS, run
from .generator import vehicle
from .tables import header, in_short, row

SIZES, RUNS = (200, 2000), 3


def main() -> None:
    times = "check, s", "diff, s", "check with a baseline, s"
    header("Components", "Claims", "Baseline, kB", *times)
    summary, sizes = {}, []
    for components in SIZES:
        with tempfile.TemporaryDirectory() as folder:
            plain, approved = _allocated_twice(Path(folder), components)
            run(OURS, "approve", approved, time_limit=600)
            baseline = next(approved.parent.glob("*.approved.toml")).read_bytes()
            pairs = asilkit.check(asilkit.load(plain), optimum=False).worksheet.pairs
            claims = sum(sum(each.claims.values()) for each in pairs)
            commands = ("check", plain), ("diff", plain, approved), ("check", approved)
            # The commands take turns, so that all meet the same machine.
            rounds = [[run(OURS, *each, time_limit=600) for each in commands] for _ in range(RUNS)]
        check, diff, guarded = medians = [
            sorted(runs, key=lambda each: each.seconds)[RUNS // 2]
            for runs in zip(*rounds, strict=True)
        ]
        sizes.append((claims, len(baseline)))
        counts = components, sizes[-1][0], len(baseline) // 1000
        row(*(f"{each:,}" for each in counts), *(each.outcome for each in medians))
        for name, each in (("diff", diff), ("A check with a baseline", guarded)):
            summary[f"{name}, for {components:,}"] = (
                f"{each.seconds / check.seconds:.2f} times check"
            )
    claims, size = (large / small for small, large in zip(*sizes, strict=True))
    in_short(
        summary | {"The baseline grows": f"{size:.1f} times, and the claims {claims:.1f} times"}
    )


def _allocated_twice(folder: Path, components: int) -> tuple[Path, Path]:
    (folder / "plain").mkdir()
    (folder / "vehicle.xml").write_bytes(vehicle(components))
    run(OURS, "allocate", folder / "vehicle.xml", "-o", folder / "plain/m.xmi", time_limit=600)
    shutil.copytree(folder / "plain", folder / "approved")
    return folder / "plain/m.xmi", folder / "approved/m.xmi"
