"""The `[check]` table: what a pipeline demands beyond valid levels."""

from dataclasses import field
from typing import Annotated

from ...metamodel.asil import parse_asil
from ...metamodel.diagnostics import InputError
from ...metamodel.safety import Asil
from ...reliability.units import read_share
from .section import ReadBy, Section, settings_table


def levels_from_text(text: Asil | str) -> tuple[Asil, ...]:
    """The levels that a text stands for: `C` is C alone, and `C+` is C and all above."""
    written = str(text).strip()
    level = parse_asil(written.removesuffix("+"))
    return tuple(each for each in Asil if each >= level) if written.endswith("+") else (level,)


def _levels(texts: object) -> tuple[Asil, ...]:
    listed = texts if isinstance(texts, list | tuple) else [texts]
    return tuple(level for text in listed for level in levels_from_text(str(text)))


def _margin(value: str | float) -> float:
    if isinstance(value, bool) or not 0 <= (share := read_share(value)) <= 1:
        raise InputError("it must be between 0 and 100 %")
    return share


@settings_table
class CheckSettings(Section):
    """The demands of `check`."""

    binding = ("no_single_point", "max_probability", "hardware_metrics", "require_evidence")

    require_optimal: bool = False
    hardware_metrics: bool = False
    require_evidence: bool = False
    no_single_point: Annotated[tuple[Asil, ...], ReadBy(_levels)] = ()
    max_probability: dict[str, float] = field(default_factory=dict)
    margin: Annotated[float, ReadBy(_margin)] = 0.05
    """How much a figure may lose against the baseline, as a share of itself."""
