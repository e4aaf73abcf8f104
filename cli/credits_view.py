"""The credits of a result as a person reads them, and as JSON."""

from collections.abc import Sequence
from typing import Any

from ..exporters.credits import credit_groups, headline, subjects_text
from ..metamodel.credits import Credit
from . import terminal

_MOST_NAMED = 12


def credits_json(credits: Sequence[Credit]) -> list[dict[str, Any]]:
    return [
        {
            "kind": each.kind,
            "subjects": each.subjects,
            "reason": each.reason,
            "file": each.location and each.location.file,
            "line": each.location and each.location.line,
            "identity": each.identity,
            "code": each.doubt and each.doubt.code,
        }
        for each in credits
    ]


def show_credits(credits: Sequence[Credit]) -> None:
    terminal.say(f"{headline(credits)}.\n", "bold")
    for title, groups in credit_groups(credits).items():
        terminal.say(title, "bold")
        for group in groups:
            terminal.say(f"  {group.words}", "" if group.stands else "bold red")
            for each in group.credits[:_MOST_NAMED]:
                place = f"  ({each.location})" if each.location else ""
                terminal.say(f"      {subjects_text(each)}{place}")
            if unnamed := len(group.credits[_MOST_NAMED:]):
                terminal.say(f"      ... and {unnamed:,} more, which --json lists")
        terminal.say()
