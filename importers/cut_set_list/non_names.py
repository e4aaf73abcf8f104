"""Refuse what cannot be the name of an event, since as a member it would take a share of the level."""

import re

from ...files.table_cells import is_error
from ...metamodel.diagnostics import InputError
from .vocabulary.names import NO_ANSWER

_NUMBER = r"[-+<>~\u2212]?[\d.,]*\d\.?(?:\s?(?:e|d(?=[-+])|[x\u00d7]\s?10\^?)[-+\u2212]?\d+)?\s?%?"
_MONTH = "(?:Jan|Feb|M[aä]r|Mrz|Apr|Ma[iy]|Jun|Jul|Aug|Sep|O[ck]t|Nov|De[cz])"
_DATE = rf"""\d{{1,4}}([-/.])\d{{1,2}}(?:\1\d{{1,4}}|\.)?(?:[T\s][\d:.+Z]+(?:\s?[AP]M)?)? | \d+:[\d:]+
    | \d{{1,2}}[-./\s]+(?i:{_MONTH})[a-z]{{0,6}}\.?(?:[-/\s]+\d{{2,4}})? | {_MONTH}[-\s]\d\d(?:\d\d)?"""
_QUOTE_IT = "If it is a name, put it in quotes."
_NAME_THE_COLUMNS = "Name the columns under [cut-sets.columns]. Events can then have whole numbers as names, and any others in quotes."
_KINDS = (
    (
        re.compile(_NUMBER, re.I),
        "a number, and could be a rank or a probability",
        _NAME_THE_COLUMNS,
    ),
    (re.compile(rf"{_NUMBER}\s*(?:fits?|ppm|(?:1?\s*/|per\s)\s*[a-z]+)", re.I), "a rate,", ""),
    (re.compile(rf"(?:p|q|pr|prob\w*|λ)\s?[=:]\s?{_NUMBER}", re.I), "a probability,", ""),
    (
        re.compile(_DATE, re.VERBOSE),
        "a date or a time,",
        "A spreadsheet may have converted a name into it. " + _QUOTE_IT,
    ),
    (re.compile(r"[\W\d_]+"), "figures or signs,", _QUOTE_IT),
    (re.compile(r"=.*"), "a formula,", "Save the table with the values of its formulas."),
    (
        NO_ANSWER,
        "a truth value or an abbreviation,",
        "Write TRUE, FALSE, or a dash for nothing. " + _QUOTE_IT,
    ),
    (re.compile(r"<.*>"), "a constant that is not known,", _QUOTE_IT),
    (re.compile(r"\{.*\}|[(\[].*[,;*].*[)\]]"), "", "Give each cut set a row of its own."),
)
_ANY_LOGIC = re.compile(
    r"""[\w)\]'"] (?: \+\s* | \s+\+\s+ | \s+\+(?!\d) ) [\w(\['"/~!¬] | [|\u2228\u2295\u22bb]
    | [\s)] (?: (?i:x?or|oder) | NOR | NAND | OU ) [\s(] | (?<!\S) (?:NOT|NICHT) \s
    | \A (?: (?i:not|and|x?or|at_?least|\d+oo\d+) \s* \( | not\s | [-\\^\u2212] )""",
    re.VERBOSE,
)
"""Matches logic in a member's text, including signs of negation that could also begin a name."""
_CONJUNCTION = re.compile(r"\w\w&\w\w|&&|[*\u2227]|\s(?:AND|UND)\s")


def refuse_non_name(text: str, *, allows_numbers: bool) -> None:
    if allows_numbers and re.fullmatch(r"0*[1-9]\d*", text):
        return
    if is_error(text):
        raise InputError(f"'{text}' is a spreadsheet formula's error value, not an event")
    for pattern, kind, hint in _KINDS:
        if pattern.fullmatch(text):
            what = f"is {kind}" if kind else "looks like a cut set of its own,"
            raise InputError(f"'{text[:60]}' {what} and no event", hint=hint)


def refuse_logic(text: str, *, is_separator_stated: bool) -> None:
    """Raise an error if a member's text is logic rather than a name.

    If the separator is stated, the other signs for AND count as part of a name.
    """
    outside_brackets = re.sub(r"(?<=.)\([^()]*\)", "", text)
    if _ANY_LOGIC.search(text) or (
        _CONJUNCTION.search(outside_brackets) and not is_separator_stated
    ):
        raise InputError(
            f"'{text[:60]}' is a logic expression, not an event",
            hint="Give each cut set a row of its own, and write a success as /name. Put a name with such a word or sign in quotes.",
        )
