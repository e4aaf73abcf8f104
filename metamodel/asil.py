"""The ASIL algebra of ISO 26262: reading, classifying, writing and pricing levels."""

import itertools
import re
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction

from .diagnostics import InputError, suggestion
from .safety import Asil

_LEVEL = r"(?:ASIL[ _-]*)?(QM|[A-D0-4])"
_NOTATION = re.compile(rf"{_LEVEL}\s*(?:\(\s*{_LEVEL}\s*\))?", re.IGNORECASE)

NAMED_COSTS = {
    "linear": (0, 10, 20, 30, 40),
    "logarithmic": (0, 10, 100, 1000, 10000),
    "experimental-1": (0, 10, 20, 40, 50),
    "experimental-2": (0, 5, 30, 35, 50),
}
DEFAULT_COSTS = "experimental-1"


def parse_decomposed(text: str) -> tuple[Asil, Asil | None]:
    """The level and, if it is given, the origin: B and D for `B(D)`."""
    match = _NOTATION.fullmatch(text.strip())
    if match is None:
        raise InputError(f"'{text}' is not an ASIL", hint="Write QM, A, B, C or D, or 0 to 4.")
    level, *origin = (
        Asil(int(each)) if each.isdigit() else Asil[each.upper()] for each in match.groups() if each
    )
    if origin and origin[0] < level:
        raise InputError(f"'{text}' is not an ASIL: a decomposed level cannot exceed its origin")
    return level, origin[0] if origin else None


def parse_asil(level: Asil | str | int) -> Asil:
    """Read a level as people write it: `D`, `d`, `ASIL D`, `ASIL_D`, `4`, or B from `B(D)`."""
    return parse_decomposed(str(level))[0]


def parse_hazard_asil(level: Asil | str | int) -> Asil:
    """Read the level of a hazard or a goal. `B(D)` could mean either of its two, so it counts as D."""
    share, origin = parse_decomposed(str(level))
    return share if origin is None else origin


def notation(level: Asil, origin: Asil | None, is_share: bool = False) -> str:
    """A level as text, such as `B(D)` where it is below its origin.

    A share that has all of its origin reads `D(D)`. Any other level stands alone.
    """
    is_decomposed = origin is not None and (origin > level or is_share)
    return f"{level}({origin})" if is_decomposed else str(level)


def classify(severity: int, exposure: int, controllability: int) -> Asil:
    """The level of a hazardous event from its S, E and C classes (ISO 26262-3)."""
    if 0 in (severity, exposure, controllability):
        return Asil.QM
    return Asil(max(severity + exposure + controllability - 6, 0))


def plain_number(number: Fraction | float) -> int | float:
    """A cost as people expect to see it: 830, not 830.0."""
    return int(number) if number == int(number) else float(number)


@dataclass(frozen=True)
class CostTable:
    """What each level costs, from QM to D. Fractions keep sums and ties exact."""

    name: str
    costs: tuple[Fraction, ...]

    @classmethod
    def parse(cls, table: str | Sequence[float]) -> "CostTable":
        """A table from its name, five numbers, or five numbers with commas between them."""
        if isinstance(table, str) and (name := table.strip().lower()) in NAMED_COSTS:
            return cls(name, tuple(map(Fraction, NAMED_COSTS[name])))
        if isinstance(table, str) and "," not in table:
            raise InputError(
                f"there is no cost table '{table}'", hint=suggestion(table, NAMED_COSTS)
            )
        entries = table.split(",") if isinstance(table, str) else table
        try:
            costs = tuple(Fraction(str(float(entry))) for entry in entries)
        except ValueError:
            costs = ()
        if len(costs) != len(Asil) or min(costs) < 0:
            raise InputError(
                f"the cost table '{table}' is not five numbers of zero or more",
                hint="Give the costs of QM, A, B, C and D, as in 0,10,20,40,50.",
            )
        if any(lower > higher for lower, higher in itertools.pairwise(costs)):
            raise InputError(
                f"in the cost table '{table}' a level costs less than the one below it",
                hint="Give the costs in the order QM, A, B, C, D.",
            )
        return cls(",".join(str(plain_number(cost)) for cost in costs), costs)

    def __str__(self) -> str:
        prices = ", ".join(f"{level} {plain_number(self.costs[level])}" for level in Asil)
        return f"{self.name} ({prices})" if self.name in NAMED_COSTS else prices
