"""The pages of `--help`, on which commands and options are grouped by when they are used."""

from collections.abc import Iterable, Mapping
from typing import Any

from typer.core import TyperCommand, TyperGroup

_USUAL = "Options"
_SECTIONS = {
    "Costs and fixed levels": "--cost --per --fix --cautious-cost",
    "Further demands": "--require-optimal --require-evidence --no-single-point --max-probability --hardware-metrics",
    "The argument for the levels": "--why --credits --decompositions --worksheet --claims --price-claims --proof",
    "Solvers": "--solver --published --population --generations --seed --parameter --trace",
    "Reading the model": "--config --variant --as-variants --levels-from --asil --encoding --supply-faults",
    "Limits": "--time-limit --max-order --memory",
    "General": "--strict --json --debug --help",
}
"""The options under each heading. Any other option is a usual one, and is listed before them."""
_OWN_SECTIONS = {
    "check": {_USUAL: "--strict --junit --sarif"},
    "compare": {_USUAL: "--solver --seed"},
    "report": {_USUAL: "--price-claims"},
    "select": {
        _USUAL: "--budget --min-reliability",
        "Further bounds": "--deadline --max-time --max-mean-error --max-probability --max-weight --max-asil-cost --max-total-cost --hardware-metrics",
        "Objectives": "--ignore-time --hazards --weight --asil-cost --cost",
        "Redundancy": "--scheme --voting --formula",
    },
}
"""Headings of one command, which go before the shared ones."""

_Rows = list[tuple[str, str]]


class CommandsPage(TyperGroup):
    """The page of `asilkit --help`. Each command is under the heading that is its `rich_help_panel`."""

    def format_options(self, ctx: Any, formatter: Any) -> None:
        sections: dict[str, _Rows] = {}
        for name, each in self.commands.items():
            heading = getattr(each, "rich_help_panel", _USUAL)
            sections.setdefault(heading, []).append((name, each.short_help or ""))
        sections[_USUAL] = [row for _, row in _parameters(self, ctx)]
        _write(formatter, sections)


class OptionsPage(TyperCommand):
    """The page of `asilkit COMMAND --help`."""

    def format_options(self, ctx: Any, formatter: Any) -> None:
        headings = [*_OWN_SECTIONS.get(self.name or "", {}).items(), *_SECTIONS.items()]
        sections: dict[str, _Rows] = {
            heading: [] for heading in ("Arguments", _USUAL, *dict(headings))
        }
        for names, row in _parameters(self, ctx):
            fitting = (heading for heading, flags in headings if names & set(flags.split()))
            is_option = row[0].startswith("-")
            sections[next(fitting, _USUAL) if is_option else "Arguments"].append(row)
        _write(formatter, sections)


def _parameters(page: Any, ctx: Any) -> Iterable[tuple[set[str], tuple[str, str]]]:
    """The names of each argument and option, with its row on the page."""
    for each in page.get_params(ctx):
        if row := each.get_help_record(ctx):
            yield set(each.opts), row


def _write(formatter: Any, sections: Mapping[str, _Rows]) -> None:
    """Write the sections that have rows, with the texts of all in one column."""
    width = min(24, max(len(term) for rows in sections.values() for term, _ in rows))
    for heading, rows in sections.items():
        if rows:
            with formatter.section(heading):
                formatter.write_dl([(term.ljust(width), text) for term, text in rows], width)
