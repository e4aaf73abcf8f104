"""Detect renames: something is gone, and exactly one thing like it is new."""

import functools
from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator

from .kinds import KINDS
from .summary import Names, Summary, Value, members_of

_Likeness = Callable[[Summary], Callable[[str], Hashable]]
"""Gives, for a summary, what a name must share with its successor."""


def find_renames(old: Summary, new: Summary) -> tuple[dict[str, str], Summary]:
    """The new name for each old one, and the old summary as it would read with the new names."""
    renames: dict[str, str] = {}
    steps: tuple[tuple[str, _Likeness], ...] = (
        ("hazard", _like_hazard),
        ("part", _like_part),
        ("part", functools.partial(_like_part, with_wiring=True)),
        ("failure-mode", _like_failure_mode),
    )
    for kind, likeness in steps:
        # A part within one that was renamed is matched in the next round.
        while found := _matches(old, new, kind, likeness):
            renames |= found
            old = _renamed(old, found)
    return renames, _with_rules_respelt(old, new)


def new_name(name: str, renames: dict[str, str]) -> str:
    """A path under the new names of whatever it lies in. They are looked up from the outside in."""
    first, *steps = name.split(".")
    path = renames.get(first, first)
    for step in steps:
        path = renames.get(f"{path}.{step}", f"{path}.{step}")
    return path


def enclosing(name: str) -> Iterator[str]:
    """A path, and then those of the components around it."""
    while name:
        yield name
        name = name.rpartition(".")[0]


def _matches(old: Summary, new: Summary, kind: str, likeness: _Likeness) -> dict[str, str]:
    gone, added = (
        one.facts[kind].keys() - other.facts[kind].keys() for one, other in ((old, new), (new, old))
    )
    if not (gone and added):
        return {}
    before, after = _only_ones(gone, likeness(old)), _only_ones(added, likeness(new))
    return {name: after[key] for key, name in before.items() if key in after}


def _only_ones(subjects: Iterable[Names], key: Callable[[str], Hashable]) -> dict[Hashable, str]:
    alike = defaultdict(list)
    for subject in subjects:
        alike[key(subject[0])].append(subject[0])
    return {each: names[0] for each, names in alike.items() if len(names) == 1}


def _values(summary: Summary, name: str, *kinds: str) -> tuple[Value | None, ...]:
    return tuple(summary.facts[kind].get((name,)) for kind in kinds)


def _like_hazard(summary: Summary) -> Callable[[str], Hashable]:
    causes = defaultdict(set)
    for subject, hazards in summary.facts["effect"].items():
        for each in members_of(hazards):
            causes[each].add(subject)
    return lambda name: (frozenset(causes[name]), _values(summary, name, "hazard", "cut-sets"))


def _like_failure_mode(summary: Summary) -> Callable[[str], Hashable]:
    kinds = ("failure-mode", "rate", "event-probability", "effect")
    return lambda name: (name.rpartition(".")[0], _values(summary, name, *kinds))


def _like_part(summary: Summary, with_wiring: bool = False) -> Callable[[str], Hashable]:
    """A key that a renamed part keeps: its parent, type and failure modes. Wiring tells twins apart."""
    inner: dict[str, set[Hashable]] = defaultdict(set)
    for name, *_ in summary.facts["failure-mode"]:
        data = _values(summary, name, "failure-mode", "rate", "effect") if with_wiring else ()
        for around in enclosing(name):
            inner[around].add((name[len(around) :], data))
    for ends in summary.facts["connection"] if with_wiring else ():
        for near, far in (ends[:2], ends[:2][::-1]):
            owner, _, port = near.rpartition(".")
            inner[owner].add((port, far.removeprefix(f"{owner}.")))
    for guest, hosts in summary.facts["host"].items() if with_wiring else ():
        for host in members_of(hosts):
            inner[host].add(guest)
    return lambda name: (
        name.rpartition(".")[0],
        _values(summary, name, "part"),
        frozenset(inner[name]),
    )


def _renamed(summary: Summary, renames: dict[str, str]) -> Summary:
    path = functools.cache(lambda name: new_name(name, renames))

    def member(text: str) -> str:
        label, colon, names = text.partition(": ")
        if not colon or path(text) != text:
            return path(text)
        if label in ("reference", "level", "design"):
            return text
        return f"{label}: {' feeds '.join(map(path, names.split(' feeds ')))}"

    renamed = Summary()
    for kind, facts in summary.facts.items():
        for subject, value in facts.items():
            names = subject if kind == "input" else tuple(map(path, subject))
            renamed.facts[kind][tuple(sorted(names)) if KINDS[kind].is_pair else names] = (
                value if isinstance(value, str) else frozenset(map(member, value))
            )
    return renamed


def _with_rules_respelt(old: Summary, new: Summary) -> Summary:
    """The old summary, with each rule whose patterns were only respelt under its new patterns.

    A rule counts as the same if it is of the same sort and has lost no member.
    """
    before, after = dict(old.facts["rule"]), new.facts["rule"]
    for subject in sorted(before.keys() - after.keys()):
        for other in sorted(after):
            if other[0] == subject[0] and members_of(before[subject]) <= members_of(after[other]):
                before[other] = members_of(before.pop(subject)) | members_of(before.get(other))
                break
    return Summary(defaultdict(dict, old.facts | {"rule": before}))
