"""Tell what a cell is from its text: nothing, a figure, a unit, an error, or the label of a result."""

import re
from collections.abc import Sequence

Cell = str | float
"""A cell's value. A workbook's numbers stay numbers, so that no decimal mark has to be guessed."""

_LONGEST_LOOKED_AT = 200
_NOTHING = re.compile(r"[(\[]?[-\u2013\u2014]*[)\]]?")
_SCALE = r"(?:1|1?e-?\d+|(?:[x\u00d7]\s?)?10\s?\^?\s?[-\u2212]?\d+|failures)"
_TIME = r"(?:(?-i:m?s|[day])|sec|(?:milli)?seconds?|min|minutes?|h|hrs?|hours?|days?|weeks?|months?|yrs?|years?)"
_UNIT = re.compile(
    rf"""(?:in\s)?(?:
        %|percent|ppm|fits?|kloc|kg|pcs|0\s?(?:-|\.\.+|to)\s?1
        | [km]?(?:[€$£¥₩]|eur|usd|gbp|chf|jpy|cny|krw)(?:/\w+)?
        | (?:{_SCALE}?\s?(?:/|per)\s?)?(?:{_SCALE}\s?)?{_TIME}(?:\^?[-\u2212]1)?
    )""",
    re.IGNORECASE | re.VERBOSE,
)
_UNITS = re.compile("units?:?", re.IGNORECASE)
_BRACKETED = re.compile(r"[(\[].*[)\]]")
_FIGURE = re.compile(r"[^\w#]*\d[\W\d]*(?:(?<=[\d.])e[+-]?\d+\W*)?(?:fits?|h|ppm)?", re.IGNORECASE)
_ERROR = re.compile(r"#+|#[¡¿]?[^\W\d_](?:[^\W\d]|[/. ]|(?<=/)0)*[!?]?|(?:Err|Fehler) ?: ?\d{3}")
_SUM = r"(?:(?:grand |sub-?)?totals?|sum|summe|gesamt|totale|Σ|[合小总総總][計计]|합계)"
_RATE = r"(?:failure rate|rate|fit|lambda|λ)"
_TOTAL = re.compile(rf"{_SUM}(?: ?{_RATE})?(?: ?\((?:fit|%)\))? ?:?", re.IGNORECASE)
_METRIC = r"""(?: spfm | lfm | pmhf | (?:single.point|latent).faults?.metric | results?
    | (?:total\s)?(?:(?:not\s|non.)?safety.related|residual|latent)\s(?:failure\srate|fit) )"""
_RESULT = re.compile(
    rf"{_METRIC}(?:\s?[(\[].*[)\]])?\s?(?:[:=][\W\d]*(?:fit)?)?", re.IGNORECASE | re.VERBOSE
)
_TOTAL_OF_SOMETHING = re.compile(rf"{_SUM}(?:\s.*|\s*:.*)", re.IGNORECASE)
_VERDICT = re.compile(
    r"accept(?:ed)?|reject(?:ed)?|pass(?:ed)?|fail(?:ed)?|(?:not )?(?:ok|met)|missed|target|asil [a-d]",
    re.IGNORECASE,
)


class Unreadable(str):
    """A cell of a workbook that has no value to go by. Its text says why."""

    __slots__ = ()


def is_nothing(cell: Cell) -> bool:
    """Whether a cell is empty, or has only the dash that stands for that."""
    return _is(_NOTHING, cell)


def is_absent(cell: Cell) -> bool:
    """Whether a cell is nothing, or says in place of a figure that there is none."""
    return is_nothing(cell) or str(cell).lower() in ("n/a", "na")


def is_unit(cell: Cell) -> bool:
    return _is(_UNIT, cell)


def is_figure(cell: Cell) -> bool:
    """Whether a cell is a number, a percentage or a rate, in any country's notation."""
    return isinstance(cell, float) or _is(_FIGURE, cell)


def is_error(text: str) -> bool:
    """Whether a text is what a spreadsheet shows for a failed formula, in any language."""
    if text.startswith("#"):
        return text == text.upper() and _is(_ERROR, text)
    return ":" in text and _is(_ERROR, text)


def is_total(cell: Cell) -> bool:
    """Whether a cell as a whole is a label such as `Sum:` or `Total failure rate`."""
    return _is(_TOTAL, cell)


def is_result_label(cell: Cell) -> bool:
    """Whether a cell as a whole is the label of a total or of a metric, such as `SPFM`."""
    return is_total(cell) or _is(_RESULT, cell)


def is_bracketed(cell: Cell) -> bool:
    return not is_nothing(cell) and _is(_BRACKETED, cell)


def are_units(cells: Sequence[Cell]) -> bool:
    """Whether a row has nothing but units, such as `%`, `FIT` or anything in brackets."""
    return all(
        is_nothing(each) or is_unit(each) or is_bracketed(each) or _is(_UNITS, each)
        for each in cells
    )


def are_results(cells: Sequence[Cell]) -> bool:
    """Whether a row has labels such as `Total` or `SPFM`, and else only figures and verdicts."""
    has_label = False
    for each in cells:
        if is_result_label(each) or _is(_TOTAL_OF_SOMETHING, each):
            has_label = True
        elif not (
            is_figure(each)
            or is_absent(each)
            or is_unit(each)
            or _is(_VERDICT, each)
            or isinstance(each, Unreadable)
        ):
            return False
    return has_label


def _is(pattern: re.Pattern[str], cell: Cell) -> bool:
    return (
        isinstance(cell, str)
        and len(cell) <= _LONGEST_LOOKED_AT
        and pattern.fullmatch(cell) is not None
    )
