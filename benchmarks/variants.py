"""A product line of 20 variants of a model of 1,000 components, against the model alone."""

import random
import tempfile
from pathlib import Path

import asilkit
from asilkit.metamodel.safety import Variant

from .commands import OURS, run
from .models import generated_model
from .tables import header, row

COMPONENTS, VARIANTS, ABSENT, RUNS = 1000, 20, 5, 5


def main() -> None:
    header("Command", "One model, s", f"{VARIANTS} variants, s", "Ratio")
    with tempfile.TemporaryDirectory() as folder:
        paths = write_models(Path(folder))
        for command in ("allocate", "check"):
            # The two take turns, so that both meet the same machine.
            rounds = [[run(OURS, command, each) for each in paths] for _ in range(RUNS)]
            one, line = (
                sorted(runs, key=lambda each: each.seconds)[RUNS // 2]
                for runs in zip(*rounds, strict=True)
            )
            row(command, one.outcome, line.outcome, f"{line.seconds / one.seconds:.1f}")


def write_models(folder: Path) -> list[Path]:
    """The allocated model, and the same as a line in which all variants but one lack some second channels."""
    document, rng = asilkit.load(generated_model(folder, COMPONENTS)), random.Random(0)
    paths = [folder / "one.xmi", folder / "line.xmi"]
    asilkit.allocate(document)
    asilkit.save(document, paths[0])
    spares = [each for each in document.architecture().instances if each.name.endswith("2")]
    spares = [each for each in spares if "_" in each.name]
    document.model.variants = [
        Variant(name=f"V{number}", absent_components=rng.sample(spares, ABSENT if number else 0))
        for number in range(VARIANTS)
    ]
    asilkit.allocate(document)
    asilkit.save(document, paths[1])
    return paths
