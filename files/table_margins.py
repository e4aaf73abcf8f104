"""Tell the rows that people put around a table's data: units under the header, and totals."""

import re
from collections.abc import Sequence

_NOTHING = re.compile(r"[(\[]?[-\u2013\u2014]*[)\]]?")
_UNIT = re.compile(
    r"""[(\[].*[)\]] | units?:? | (?:in\s)?(?:
        %|percent|ppm|fit|kloc|kg|pcs | k?(?:[€$£¥₩]|eur|usd|gbp|chf|jpy|cny|krw)(?:/\w+)?
        | (?:(?:1|1e-\d+|failures)?\s?/\s?|per\s)?(?:h|hrs?|hours?|days?|weeks?|months?|years?)
    )""",
    re.IGNORECASE | re.VERBOSE,
)
_TOTAL = re.compile(
    r"(?:(?:grand |sub-?)?totals?|sum|summe|gesamt|totale|Σ|[合小総总總][計计]|합계)(?:\s.*|\s*:.*)?",
    re.IGNORECASE,
)
_FIGURE = re.compile(r"[\W\d]*(?:\de[+-]?\d+)?\W*(?:fit|h)?", re.IGNORECASE)


def is_nothing(cell: str | float) -> bool:
    """Whether a cell is empty, or has only the dash that stands for that."""
    return isinstance(cell, str) and _NOTHING.fullmatch(cell) is not None


def are_units(cells: Sequence[str | float]) -> bool:
    """Whether a row has nothing but units, such as `%`, `FIT` or anything in brackets."""
    return all(is_nothing(each) or _UNIT.fullmatch(str(each)[:200]) for each in cells)


def with_unit(heading: str | float, unit: str | float) -> str | float:
    """`Reliability (%)` for `Reliability` and `[%]`."""
    return heading if is_nothing(unit) else f"{heading} ({str(unit).strip('()[]')})"


def are_totals(cells: Sequence[str | float]) -> bool:
    """Whether a row has a word such as `Total`, and after that nothing but figures."""
    filled = (str(each)[:200] for each in cells if not is_nothing(each))
    return bool(_TOTAL.fullmatch(next(filled, ""))) and all(map(_FIGURE.fullmatch, filled))
