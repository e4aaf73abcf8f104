"""How the terminal shows changes to a safety concept."""

from ..allocation.asil.changes.comparison import Difference
from ..allocation.asil.changes.summary import Trend
from ..exporters.changes import TITLES, selected
from . import terminal

_MOST_SHOWN = 40
_STYLES = {Trend.WORSE: "bold red", Trend.BETTER: "bold green", Trend.NEUTRAL: "bold"}


def show_changes(difference: Difference) -> None:
    for trend in Trend:
        if changes := difference.of(trend):
            terminal.say(f"{TITLES[trend]}:", _STYLES[trend])
            for each in selected(changes, _MOST_SHOWN):
                terminal.say(f"  {each.message}")
                for cause in each.causes:
                    terminal.say(f"    because {cause}")
            if len(changes) > _MOST_SHOWN:
                terminal.say(f"  ... and {len(changes) - _MOST_SHOWN:,} more, which --json lists.")
            terminal.say()
