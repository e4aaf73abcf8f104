"""The credits of a result as a person reads them, and as JSON."""

from collections.abc import Sequence
from typing import Any

from ..exporters.credits import credit_groups, headline, subjects_text
from ..metamodel.credits import Credit
from . import terminal

_MOST_REASONS, _MOST_NAMED = 100, 12


def credits_json(credits: Sequence[Credit]) -> list[dict[str, Any]]:
    return [
        {
            "kind": each.kind,
            "subjects": each.subjects,
            "reason": each.reason,
            "file": each.location and each.location.file,
            "line": each.location and each.location.line,
            "identity": each.identity,
            "variants": each.variants,
            "code": each.doubt and each.doubt.code,
        }
        for each in credits
    ]


def show_credits(credits: Sequence[Credit]) -> None:
    terminal.say(f"{headline(credits)}.\n", "bold")
    for title, groups in credit_groups(credits).items():
        terminal.say(title, "bold")
        for group in groups[:_MOST_REASONS]:
            if group.stands and len(group.credits) == 1:
                terminal.say(f"  {group.words}  [{_placed(group.credits[0])}]")
                continue
            terminal.say(f"  {group.words}", "" if group.stands else "bold red")
            for each in group.credits[:_MOST_NAMED]:
                terminal.say(f"      {_placed(each)}")
            _say_unlisted(len(group.credits) - _MOST_NAMED, "      ")
        _say_unlisted(sum(len(each.credits) for each in groups[_MOST_REASONS:]), "  ")
        terminal.say()


def _placed(credit: Credit) -> str:
    return (
        f"{subjects_text(credit)}, at {credit.location}"
        if credit.location
        else subjects_text(credit)
    )


def _say_unlisted(count: int, indent: str) -> None:
    if count > 0:
        terminal.say(f"{indent}... and {count:,} more, which --json lists")
