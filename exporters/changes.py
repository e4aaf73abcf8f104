"""A difference between two safety concepts as JSON, and as Markdown for a pull request."""

import itertools
import re
from collections import defaultdict
from collections.abc import Iterator
from typing import Any

from ..allocation.asil.changes.comparison import Difference
from ..allocation.asil.changes.summary import ConceptChange, Trend, Value
from ..metamodel.diagnostics import printable

TITLES = {Trend.WORSE: "Worse", Trend.BETTER: "Better", Trend.NEUTRAL: "Other changes"}
_MOST_IN_MARKDOWN = {Trend.WORSE: 30, Trend.BETTER: 10, Trend.NEUTRAL: 10}
_LONGEST_LINE = 400
_MARKUP = re.compile(r"[\\`*\[\]<&|~$]|(?<![^\W_])_|_(?![^\W_])")
_LINKED = re.compile(r"[@#]|:(?=\S)|(?<=www)\.|(?<=GH)-|!(?=\d)|%(?=\S)", re.IGNORECASE)
"""What GitHub and GitLab would make a mention, reference, emoji or link of, even if it is escaped."""


def changes_json(changes: list[ConceptChange]) -> list[dict[str, Any]]:
    return [
        {
            "kind": each.kind,
            "subject": each.subject,
            "before": _plain(each.before),
            "after": _plain(each.after),
            "worse": each.worse,
            "trend": each.trend,
            "message": each.message,
            "causes": list(each.causes),
            "variants": list(each.variants),
            "file": each.location and each.location.file,
            "line": each.location and each.location.line,
        }
        for each in changes
    ]


def selected(changes: list[ConceptChange], most: int) -> list[ConceptChange]:
    """At most `most` changes, in their original order.

    Changes for the worse are picked first, and the kinds of change take turns.
    """
    turns: dict[tuple[str, Trend], Iterator[int]] = defaultdict(itertools.count)
    ranks = [(not each.worse, next(turns[each.kind, each.trend])) for each in changes]
    return [changes[at] for at in sorted(sorted(range(len(changes)), key=ranks.__getitem__)[:most])]


def markdown(difference: Difference, title: str) -> str:
    """The difference as Markdown that fits in a comment, however large the change is.

    Names are escaped, so they are never read as markup.
    """
    lines = [f"### {_text(title)}: {difference.verdict}"]
    if difference.doubts:
        lines += ["", f"The model has {difference.doubts} open."]
    for trend, most in _MOST_IN_MARKDOWN.items():
        if changes := difference.of(trend):
            lines += ["", f"**{TITLES[trend]}**", ""]
            for each in selected(changes, most):
                lines.append(f"- {_text(each.message)}")
                lines += (f"  - because {_text(cause)}" for cause in each.causes[: 1 + each.worse])
            if len(changes) > most:
                lines.append(
                    f"- and {len(changes) - most:,} more, which `asilkit diff --json` lists"
                )
    return "\n".join(lines)


def _plain(value: Value | None) -> str | list[str] | bool | None:
    """A value in its JSON form. A fact that is only present or absent becomes True if present."""
    return sorted(value) if isinstance(value, frozenset) else True if value == "" else value


def _text(text: str) -> str:
    line = printable(" ".join(text.split()))
    line = line if len(line) <= _LONGEST_LINE else f"{line[:_LONGEST_LINE]}…"
    line = _LINKED.sub("\\g<0>\u2060", _MARKUP.sub(r"\\\g<0>", line))
    # At the start of a list item, more characters are markup.
    return re.sub(r"^(\d*)([-+>#.)=])", r"\1\\\2", line)
