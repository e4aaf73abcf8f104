"""Every command on generated YAML vehicles with coverages, of 500 and 5,000 components."""

import itertools
import random
import tempfile
from pathlib import Path

from .commands import OURS, Finished, run
from .tables import header, in_short, megabytes, row

SIZES, RUNS = (500, 5000), 3
_PARTS = 25
"""Of one function: two channels of eleven stages, a voter, a monitor and a lamp."""


def covered_vehicle(components: int, seed: int = 0) -> str:
    """A model whose goals grow with its parts: one for each function, with two hazards.

    Each goal has residual faults, pairs and cut sets of three.
    """
    rng, hazards, parts, connections = random.Random(seed), [], [], []

    def part(name: str, outputs: str, *modes: str) -> None:
        def data(mode: str) -> str:
            covered = f"coverage: {rng.choice([99.5, 99.9])}%, " * (mode == "Wrong")
            return f"{mode}: {{rate: {rng.randint(1, 40)} FIT, {covered}latent-coverage: 95%}}"

        parts.append(f"  {name}:\n    failure-modes: {{{', '.join(map(data, modes))}}}")
        parts.append(f"    outputs: {{{outputs}}}")

    for number in range(components // _PARTS):
        name, level = f"f{number}", rng.choice("BCD")
        for channel in "ab":
            stages = [f"{name}{channel}{at}" for at in range(11)]
            part(stages[0], "Omission-out: Dead, Value-out: Wrong", "Dead", "Wrong")
            for before, stage in itertools.pairwise(stages):
                logic = "Omission-out: Dead OR Omission-in, Value-out: Wrong OR Value-in"
                part(stage, logic, "Dead", "Wrong")
                connections.append(f"  - {before}.out -> {stage}.in")
            connections.append(f"  - {stages[-1]}.out -> {name}voter.{channel}")
        logic = "Omission-out: Omission-a AND Omission-b, Value-out: Wrong OR Value-a AND Value-b AND Omission-ok"
        part(f"{name}voter", logic, "Wrong")
        part(f"{name}monitor", "Omission-out: Dead OR Omission-in", "Dead")
        part(f"{name}lamp", "Omission-out: Dead", "Dead")
        connections.append(f"  - {name}lamp.out -> {name}monitor.in")
        connections.append(f"  - {name}monitor.out -> {name}voter.ok")
        hazards += (
            f"  {name}{kind}: {{id: SG-{number}, asil: {level}, cause: {kind}-{name}voter.out}}"
            for kind in ("Omission", "Value")
        )
    lines = ["asilkit: 1", "mission-time: 10000 h", "hazards:", *hazards, "components:", *parts]
    return "\n".join([*lines, "connections:", *connections, ""])


def main() -> None:
    times = (f"{each:,} components, s" for each in SIZES)
    header("Command", *times, "Time ratio", f"Peak MB at {SIZES[-1]:,}", "Memory ratio")
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        models = [folder / f"vehicle-{each}.yaml" for each in SIZES]
        stored = [each.with_suffix(".stored.yaml") for each in models]
        for size, model, copy in zip(SIZES, models, stored, strict=True):
            model.write_text(covered_vehicle(size))
            run(OURS, "allocate", model, "-o", copy)
        checks = "--hardware-metrics", "--max-probability", "0.5"
        large = {
            "analyse": _row("analyse", models, "analyse"),
            "allocate": _row("allocate", models, "allocate"),
            "check": _row("check, with metrics and a limit", stored, "check", *checks),
            "metrics": _row("metrics", models, "metrics"),
            "convert": _row("convert", models, "convert", "-o", folder / "model.xmi"),
            "report": _row("report, as a page", models, "report", "-o", folder / "report.html"),
            "workbook": _row(
                "report, as a workbook", models, "report", "-o", folder / "report.xlsx"
            ),
        }
    in_short(
        {
            f"At {SIZES[-1]:,}, the {each}": f"{large[each].seconds / large['allocate'].seconds:.2f} times allocate"
            for each in ("metrics", "report", "workbook")
        }
    )


def _row(title: str, models: list[Path], command: str, *options: object) -> Finished:
    """Print the quickest run at each size, and return that of the largest. The sizes take turns."""
    rounds = [[run(OURS, command, each, *options) for each in models] for _ in range(RUNS)]
    small, large = (min(own, key=lambda each: each.seconds) for own in zip(*rounds, strict=True))
    growth = f"{large.peak_mb / small.peak_mb:.1f}" if large.peak_mb and small.peak_mb else ""
    times = small.outcome, large.outcome, f"{large.seconds / small.seconds:.1f}"
    row(title, *times, megabytes(large.peak_mb), growth)
    return large
