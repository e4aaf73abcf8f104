"""Turn objects of the metamodel into the keys that the format has for them."""

from collections.abc import Iterable
from typing import Any

from ...importers.yaml.vocabulary.shapes import FixedKeys, ListOf, Scalar
from ...metamodel.ecore import ModelObject, values_of
from ...metamodel.instances import N, by_name
from .layout import OneLine


def record(
    shape: FixedKeys, owner: ModelObject | None, others: dict[str, Any] | None = None
) -> dict[str, Any]:
    """An object as a mapping, with its keys in the format's order.

    It has the features that are not at their defaults, and the `others` that are not empty.
    """
    values, written = values_of(owner) if owner else {}, {}
    for key, keyword in shape.keys.items():
        value = values.get(keyword.feature)
        if others and key in others:
            value = others[key]
        elif keyword.is_required and keyword.feature:
            value = getattr(owner, keyword.feature)
        if value is None or value in ("", (), [], {}):
            continue
        match keyword.shape:
            case Scalar(write=write):
                value = write(value)
            case ListOf(Scalar(write=write)) if keyword.feature:
                value = list(map(write, value))
        written[key] = value
    return written


def short_record(
    shape: FixedKeys, owner: ModelObject | None, others: dict[str, Any] | None = None
) -> Any:
    """A `record` as brief as the format allows: as nothing, as one scalar, or on one line."""
    return shortened(shape, record(shape, owner, others))


def shortened(shape: FixedKeys, written: dict[str, Any]) -> Any:
    short = shape.short.write(written) if shape.short and len(written) == 1 else None
    return (OneLine(written) or None) if short is None else short


def one_or_list(names: Iterable[str]) -> str | list[str]:
    listed = list(dict.fromkeys(names))
    return listed[0] if len(listed) == 1 else listed


def each_named(elements: Iterable[N], kind: str) -> Iterable[tuple[str, N]]:
    """Each element with its name. Names become keys, so duplicates are refused, and not merged."""
    return by_name(elements, kind).items()
