"""The variants of a product line as a person reads them, and as JSON."""

from collections.abc import Callable, Mapping
from typing import Any, TypeVar

from . import terminal

T = TypeVar("T")


def show_each(variants: Mapping[str, T], whole: T, show: Callable[[T], None]) -> None:
    """Show the result of each variant under its name, or `whole` if there are none."""
    for name, each in variants.items():
        terminal.say(f"== Variant {name} ==\n", "bold")
        show(each)
    if not variants:
        show(whole)


def json_of_each(
    variants: Mapping[str, T], whole: T, as_json: Callable[[T], dict[str, Any]]
) -> dict[str, Any]:
    """The JSON of `whole`, or that of the variants in one: each record of a list names its variant."""
    if not variants:
        return as_json(whole)
    joined: dict[str, Any] = {}
    for name, own in variants.items():
        for key, value in as_json(own).items():
            if not isinstance(value, list):
                joined.setdefault(key, value)
            elif all(isinstance(each, dict) for each in value):
                joined.setdefault(key, []).extend(each | {"variant": name} for each in value)
            else:
                joined[key] = list(dict.fromkeys([*joined.get(key, ()), *value]))
    return joined | {"variants": [{"name": name} for name in variants]}
