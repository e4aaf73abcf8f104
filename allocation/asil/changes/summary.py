"""The summary of a safety concept, and a change between two of them."""

import enum
from collections import defaultdict
from dataclasses import dataclass, field

from ....metamodel.diagnostics import Location, abridged

Names = tuple[str, ...]
"""What a fact is about, such as a failure mode and a hazard."""
Value = str | frozenset[str]
"""A fact's value: a text, or a set of names, each of which may follow a label ("hardware: mcu1")."""


@dataclass
class Summary:
    """The facts of one safety concept, by their kind and subject."""

    facts: dict[str, dict[Names, Value]] = field(default_factory=lambda: defaultdict(dict))


class Trend(enum.StrEnum):
    """What a change means for safety, the gravest first."""

    WORSE = "worse"
    BETTER = "better"
    NEUTRAL = "neutral"

    @property
    def opposite(self) -> "Trend":
        return {Trend.WORSE: Trend.BETTER, Trend.BETTER: Trend.WORSE}.get(self, self)


@dataclass(frozen=True)
class ConceptChange:
    """One fact that is new, gone or different. `before` and `after` are None where there is none."""

    kind: str
    names: Names
    before: Value | None
    after: Value | None
    trend: Trend
    message: str
    causes: tuple[str, ...] = ()
    """For a level, the messages of the changes that can have moved it, the nearest first."""
    stale: tuple[str, ...] = ()
    """For evidence, the references that no longer hold."""
    location: Location | None = None
    variants: tuple[str, ...] = ()
    """The variants of a product line in which it was found."""

    @property
    def subject(self) -> str:
        return ", ".join(self.names)

    @property
    def worse(self) -> bool:
        return self.trend is Trend.WORSE

    def __str__(self) -> str:
        return f"{self.message} (because {'; '.join(self.causes)})" if self.causes else self.message


def members_of(value: Value | None) -> frozenset[str]:
    return value if isinstance(value, frozenset) else frozenset()


def labelled(members: frozenset[str], label: str) -> list[str]:
    """The names of the members that have this label."""
    start = f"{label}: "
    return sorted(each.removeprefix(start) for each in members if each.startswith(start))


def as_text(value: Value) -> str:
    return value if isinstance(value, str) else abridged(sorted(value))
