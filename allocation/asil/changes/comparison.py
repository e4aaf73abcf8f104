"""List the differences between two summaries, those for the worse first."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field, replace

from ....metamodel.diagnostics import Location, counted
from ....metamodel.instances import Architecture
from ....metamodel.notices import Notice, WithNotices
from .causes import LevelCauses
from .kinds import KINDS, FactKind
from .renames import enclosing, find_renames
from .staleness import evidence_changes
from .summary import ConceptChange, Names, Summary, Trend, Value, as_text

_ROUNDING = 2e-5
"""The relative difference that counts as rounding: two formats may round the sixth digit apart."""
_NAMED = ("hazard", "part", "failure-mode")


@dataclass(frozen=True, eq=False)
class Difference(WithNotices):
    """The changes from one safety concept to another: the worse, the better, and then the rest."""

    changes: list[ConceptChange]
    notices: list[Notice] = field(default_factory=list)

    @property
    def worse(self) -> list[ConceptChange]:
        return self.of(Trend.WORSE)

    def of(self, trend: Trend) -> list[ConceptChange]:
        return [each for each in self.changes if each.trend is trend]

    @property
    def verdict(self) -> str:
        """The changes counted in words, such as "3 changes: 1 worse, 2 neutral"."""
        counts = (f"{len(own):,} {trend}" for trend in Trend if (own := self.of(trend)))
        total = counted(len(self.changes), "change")
        return f"{total}: {', '.join(counts)}" if self.changes else "no change"


def changes_between(
    old: Summary, new: Summary, architecture: Architecture, margin: float = 0.0
) -> list[ConceptChange]:
    """The changes from the old summary to the new one, those for the worse first.

    A figure that has lost no more than the `margin`, as a share of itself, is not worse. The
    `architecture` is that of the new summary, and gives each change its place.
    """
    renames, old = find_renames(old, new)
    changes = [
        ConceptChange(
            "rename", (after,), before, after, Trend.NEUTRAL, f"{before} is now called {after}"
        )
        for before, after in sorted(renames.items())
    ]
    unshared = {
        subject[0] for kind in _NAMED for subject in old.facts[kind].keys() ^ new.facts[kind].keys()
    }
    for kind in KINDS.values():
        if kind.name == "evidence":
            changes += evidence_changes(old, new)
        else:
            changes += _changes_of(kind, old, new, unshared, margin)
    if any(each.kind == "level" for each in changes):
        causes = LevelCauses(changes, old, new)
        changes = [causes.explained(each) if each.kind == "level" else each for each in changes]
    places = _places(architecture) if changes else {}
    placed = (replace(each, location=_place(each.names, places)) for each in changes)
    return sorted(placed, key=lambda each: list(Trend).index(each.trend))


def _changes_of(
    kind: FactKind, old: Summary, new: Summary, unshared: set[str], margin: float
) -> Iterator[ConceptChange]:
    before, after = old.facts[kind.name], new.facts[kind.name]
    for names in sorted({names for names, _ in before.items() ^ after.items()}):
        was, now = before.get(names), after.get(names)
        if kind.is_detail and names[0] in unshared:
            continue
        if judged := _judged(kind, was, now, margin):
            trend, ending = judged
            message = f"{_filled(kind.words, names)} {ending}"
            if kind.comes_and_goes and None in (was, now):
                message = _filled(kind.comes_and_goes[now is None], names, was or now or "")
            yield ConceptChange(kind.name, names, was, now, trend, message)


def _filled(words: str, names: Names, value: Value = "") -> str:
    for_rest = f" for {', '.join(names[1:])}" if names[1:] else ""
    return words.replace("{}", "{all}").format(
        *names, all=", ".join(names), for_rest=for_rest, value=as_text(value)
    )


def _judged(
    kind: FactKind, before: Value | None, after: Value | None, margin: float
) -> tuple[Trend, str] | None:
    """What a change means, and the end of its sentence. None if it is only rounding."""
    if before is None:
        trend = kind.if_new.get(after or "", kind.new)
        return trend, f"is new: {as_text(after)}" if after else "is new"
    if after is None:
        return kind.gone, f"is gone; it was {as_text(before)}" if before else "is gone"
    if isinstance(before, frozenset) and isinstance(after, frozenset):
        moves = (kind.gone, "lost", before - after), (kind.new, "gained", after - before)
        trend = min((trend for trend, _, members in moves if members), key=list(Trend).index)
        if kind.replaced and after - before:
            trend = kind.replaced
        return trend, "has " + " and ".join(
            f"{verb} {as_text(own)}" for _, verb, own in moves if own
        )
    words = f"goes from {as_text(before) or 'none'} to {as_text(after) or 'none'}"
    if kind.rank is None or not (isinstance(before, str) and isinstance(after, str)):
        return kind.rise, words
    was, now = kind.rank(before), kind.rank(after)
    if kind.is_figure and math.isclose(was, now, rel_tol=_ROUNDING):
        return None
    if kind.is_figure and was < now <= was * (1 + margin):
        return Trend.NEUTRAL, f"{words}, which is within the margin"
    if kind.is_floor and now < was:
        return Trend.WORSE, words
    return Trend.NEUTRAL if now == was else kind.rise if now > was else kind.rise.opposite, words


def _places(architecture: Architecture) -> dict[str, Location | None]:
    return (
        {each.name: each.location for each in architecture.model.hazards}
        | {each.name: each.component.location for each in architecture.instances.values()}
        | {name: each.location for name, each in architecture.basic_events.items()}
    )


def _place(names: Names, places: dict[str, Location | None]) -> Location | None:
    return next(
        filter(None, (places.get(each) for name in names for each in enclosing(name))), None
    )
