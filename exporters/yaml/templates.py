"""Avoid repetition in YAML: the instances of one design get a type, and other copies an alias."""

import re
from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator
from typing import Any

from ...metamodel.naming import UniqueNames
from .layout import Anchored, OneLine, Repeat

Written = dict[str, Any]

_OF_INSTANCES = ("design", "runs-on")
_BRIEF = {"type", "runs-on"}
_WORTH_AN_ALIAS = 200
_MOST_ALIASED = 1_000_000
"""The least size that is worth an alias, and the most that all aliases stand for, in characters.

The second keeps a file well within what the reader lets aliases expand to.
"""


def extract_types(system: Written) -> dict[str, Written]:
    """Take the common keys out of the components, and return them by design."""
    by_design = defaultdict(list)
    for component in _all_within(system):
        if "design" in component:
            by_design[component["design"]].append(component)
    types = {design: _common(instances) for design, instances in by_design.items() if instances[1:]}
    for design, common in types.items():
        for component in by_design[design]:
            own = {"type": design} | _beyond(common, component)
            component.clear()
            component.update(own)
    for owner in (system, *types.values()):
        _shorten(owner)
    return types


def alias_copies(owners: Iterable[Written], were_aliases: Collection[str]) -> None:
    """Write a component that is just like an earlier one as an alias of that.

    It gets no type, since that would add to the model that the two are one design. A short one is
    written out, unless it was read as a copy, which a check must still see.
    """
    originals: dict[str, tuple[str, Anchored]] = {}
    anchors, room = UniqueNames(), _MOST_ALIASED

    def visit(owner: Written) -> None:
        nonlocal room
        for parts in _parts_of(owner):
            for name, part in parts.items():
                if len(text := repr(part)) < _WORTH_AN_ALIAS and name not in were_aliases:
                    continue
                if text in originals and len(text) <= room:
                    first, original = originals[text]
                    original.anchor = original.anchor or anchors.take(
                        re.sub(r"[^\w-]", "_", first, flags=re.ASCII)
                    )
                    parts[name], room = Repeat(original), room - len(text)
                else:
                    visit(part)
                    parts[name] = Anchored(part)
                    originals.setdefault(text, (name, parts[name]))

    for each in owners:
        visit(each)


def _common(instances: list[Written]) -> Written:
    common = {}
    for key in (key for key in instances[0] if key not in _OF_INSTANCES):
        first, *others = values = [each.get(key) for each in instances]
        if all(each == first for each in others):
            common[key] = first
        elif key == "failure-modes" and all(_differ_in_figures(first, each) for each in others):
            common[key] = max(values[:20], key=values.count)  # The usual one, without n² work.
    return common


def _differ_in_figures(first: Any, second: Any) -> bool:
    """Whether two values differ only in numbers, so that either overrides the other completely."""
    if isinstance(first, dict) and isinstance(second, dict):
        return first.keys() == second.keys() and all(
            _differ_in_figures(first[key], second[key]) for key in first
        )
    return first == second or all(str(each)[0].isdigit() for each in (first, second))


def _beyond(common: Written, component: Written) -> Written:
    own = {
        key: value
        for key, value in component.items()
        if key != "design" and value != common.get(key)
    }
    if usual := "failure-modes" in own and common.get("failure-modes"):
        own["failure-modes"] = {
            name: each for name, each in own["failure-modes"].items() if each != usual[name]
        }
    return own


def _all_within(component: Written) -> Iterator[Written]:
    found = [component]
    for each in found:
        yield each
        found += (part for parts in _parts_of(each) for part in parts.values())


def _parts_of(component: Written) -> Iterator[dict[str, Any]]:
    for each in (component, *component.get("alternatives", {}).values()):
        if "components" in each:
            yield each["components"]


def _shorten(owner: Written) -> None:
    for component in _all_within(owner):
        for parts in _parts_of(component):
            parts.update(
                {name: OneLine(part) for name, part in parts.items() if part.keys() <= _BRIEF}
            )
