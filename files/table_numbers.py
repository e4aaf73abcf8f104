"""Numbers as people write them in a table, in any country."""

import re
import unicodedata
from collections.abc import Iterable
from decimal import Decimal

from ..metamodel.diagnostics import InputError
from .table_cells import Cell

_GROUPED = {mark: re.compile(rf"[1-9]\d{{0,2}}(?:[{mark}]\d{{3}})+") for mark in ",."}
_SPACED = re.compile(r"[1-9]\d{0,2}(?:[ '\u2019]\d{3})+(?:[.,]\d*)?")
_NUMBER = re.compile(r"([+-]?)([\d.,' \u2019]*\d[.,]?)(e[+-]?\d{1,3})? ?(%?)", re.ASCII)


class Numbers:
    """Reads the numbers in one table, whose plain decimals show whether `1,250` is above a thousand."""

    def __init__(self, cells: Iterable[Cell], *, is_comma_separated: bool) -> None:
        # Where spreadsheets write decimal commas, they separate the cells by something else.
        self._expects_point = is_comma_separated
        parts = (_NUMBER.fullmatch(_plain(cell)) for cell in cells if isinstance(cell, str))
        self._marks = {_decimal_mark(match[2]) for match in parts if match} - {None}

    def read(self, cell: Cell, in_percent: bool = False) -> float:
        if isinstance(cell, float):
            return float(Decimal(repr(cell)) / 100) if in_percent else cell
        if match := _NUMBER.fullmatch(_plain(cell)):
            sign, digits, exponent, percent = match.groups("")
            digits = self._with_point(digits, cell, is_small=bool(exponent or percent))
            if re.fullmatch(r"\d*\.?\d*", digits):
                number = Decimal(sign + digits + exponent)
                return float(number / 100 if percent or in_percent else number) + 0.0
        raise InputError(f"'{cell[:40]}' is not a number")

    def read_counts(self, cell: Cell) -> list[int]:
        """Whole numbers, as in `0|100|300`."""
        texts = [cell] if isinstance(cell, float) else re.split(r"\s*[|;/]\s*|,\s+", cell)
        if isinstance(cell, str) and re.fullmatch(r"0(?:\s+[1-9]\d*|(?:,[1-9]\d*){2,})+", cell):
            texts = re.findall(r"\d+", cell)
        hint = "Write whole numbers with a bar between them, as in 0|100|300."
        if any(isinstance(text, str) and _SPACED.fullmatch(_plain(text)) for text in texts):
            raise InputError(f"'{cell}' could be one number or several", hint=hint)
        try:
            counts = [self.read(text) for text in texts]
        except InputError as error:
            raise InputError(error.message, hint=hint) from None
        if not all(count.is_integer() for count in counts):
            raise InputError(f"'{cell}' is not a whole number", hint=hint)
        return [int(count) for count in counts]

    def _with_point(self, digits: str, cell: str, is_small: bool) -> str:
        if _SPACED.fullmatch(digits):
            return re.sub(r"[^\d.,]", "", digits).replace(",", ".")
        mark = _decimal_mark(digits)
        if mark is None and (only := re.findall(r"[.,]", digits)):
            if len(only) > 1:
                mark = "," if only[0] == "." else "."
            elif is_small or (self._expects_point and not self._marks and only == ["."]):
                mark = only[0]
            elif len(self._marks) == 1:
                (mark,) = self._marks
            else:
                raise InputError(
                    f"'{cell}' is ambiguous: the table does not show whether '{only[0]}' marks decimals or thousands",
                    hint="Leave out separators of thousands, and use one decimal mark throughout.",
                )
        separator = "." if mark == "," else ","
        whole, point, fraction = digits.partition(mark or ".")
        if _GROUPED[separator].fullmatch(whole):
            whole = whole.replace(separator, "")
        elif separator in whole:
            raise InputError(f"'{cell}' is not a number")
        return f"{whole}.{fraction}" if point else whole


def _plain(text: str) -> str:
    """The text with ordinary digits, blanks and minus signs, and without a currency sign."""
    text = unicodedata.normalize("NFKC", text[:100]).replace("\u2212", "-").lower()
    return "".join(each for each in text if unicodedata.category(each) != "Sc").strip()


def _decimal_mark(digits: str) -> str | None:
    """The last mark in a number, unless that could as well separate thousands."""
    marks = re.findall(r"[.,]", digits)
    return marks[-1] if marks and not _GROUPED[marks[-1]].fullmatch(digits) else None
