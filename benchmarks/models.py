"""The models to measure on: real ones from ASILKIT_SAMPLES, and without it the project's own."""

import csv
import os
from dataclasses import dataclass
from pathlib import Path

import asilkit

from .generator import vehicle

_EXAMPLES = Path(__file__).parent.parent / "examples"
OPTIMA = {
    "pairs": 2380,
    "aralia/nus9601": 140,
    "aralia/das9701": 1880,
    "pwr/FT105": 2480,
    "pwr/FT166": 2580,
    "pwr/FT26": 2280,
    "pwr/FT44": 4330,
}
"""The optima of trees whose BDD explodes, by the names that `tree_path` takes."""


@dataclass(frozen=True)
class Tree:
    """An Open-PSA file, with its reference figures where it has any."""

    path: Path
    cut_sets: int | None = None
    probability: float | None = None
    optimum: int | None = None

    @property
    def name(self) -> str:
        return self.path.stem

    def agrees(self, cut_sets: list[int], probabilities: list[float | None]) -> bool:
        """With the count, and with the six digits of the probability."""
        found, expected = next(iter(probabilities), None), self.probability
        return (
            expected is not None
            and found is not None
            and cut_sets == [self.cut_sets]
            and abs(found / expected - 1) < 1e-5
        )


def brake_system() -> Path:
    if samples := os.environ.get("ASILKIT_SAMPLES"):
        return Path(samples, "hiphops/hbs/4wheel/model_v14Big_Haz.xml")
    return _EXAMPLES / "brake-system/brake-system.xml"


def aralia_trees(*, hard: bool) -> list[Tree]:
    """The hard ones are those that SCRAM does not finish in 20 s."""
    if not (samples := os.environ.get("ASILKIT_SAMPLES")):
        return []
    folder = Path(samples, "open-psa")
    with (folder / "aralia.tsv").open(encoding="utf-8", newline="") as file:
        return [
            Tree(
                folder / "aralia" / f"{row['tree']}.xml",
                int(row["cut_sets"]) if row["cut_sets"] else None,
                float(row["probability"]) if row["probability"] else None,
                int(row["optimum"]) if row["optimum"] else None,
            )
            for row in csv.DictReader(file, delimiter="\t")
            if bool(row["scram_s"]) != hard
        ]


def tree_path(name: str) -> Path | None:
    if name == "pairs":
        return Path(__file__).parent.parent / "tests/faults/open-psa/pairs.xml"
    samples = os.environ.get("ASILKIT_SAMPLES")
    return Path(samples, "open-psa", f"{name}.xml") if samples else None


def generated_model(folder: Path, components: int) -> Path:
    path = folder / f"vehicle-{components}-components.xml"
    path.write_bytes(vehicle(components))
    return path


def usual_trees(folder: Path) -> list[Tree]:
    """The Aralia trees, or without the samples, the trees of generated models."""
    if trees := aralia_trees(hard=False):
        return trees
    print("ASILKIT_SAMPLES is not set, so generated models stand in for the Aralia trees.\n")
    for components in (100, 200, 300):
        document = asilkit.load(generated_model(folder, components))
        output = asilkit.save(document, folder / f"vehicle-{components}.xml", to="open-psa")
        trees.append(Tree(output.path))
    return trees
