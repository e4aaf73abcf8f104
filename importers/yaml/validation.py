"""Check nodes against the shapes of the format, and read their scalars."""

import difflib
from typing import Any

from ...metamodel.diagnostics import suggestion
from .mistakes import Mistakes
from .vocabulary.origin import YamlNode
from .vocabulary.scalars import TEXT
from .vocabulary.shapes import ByName, Fields, FixedKeys, ListOf, NamesBeside, Placed, Scalar, Shape


def read_value(node: YamlNode, shape: Shape, name: str, mistakes: Mistakes) -> Any:
    """The value of the key `name`: Fields for a mapping, a tuple for a list, None after a mistake."""
    match shape:
        case Scalar():
            return _scalar(node, shape, name, mistakes)
        case ListOf():
            return _list(node, shape, name, mistakes)
        case FixedKeys():
            return _record(node, shape, name, mistakes)
    return _by_name(node, shape, name, mistakes)


def _scalar(node: YamlNode, shape: Scalar, name: str, mistakes: Mistakes) -> Any:
    if not isinstance(node.value, str):
        _note_form(node, name, shape.noun, mistakes)
    elif not node.value and shape is not TEXT:
        mistakes.add(f"'{name}' is empty, and takes {shape.noun}", node.location)
    else:
        with mistakes.at(node.location):
            value = shape.read(node.value)
            return Placed(value, node.location) if shape.is_placed else value
    return None


def _list(node: YamlNode, shape: ListOf, name: str, mistakes: Mistakes) -> tuple[Any, ...] | None:
    if isinstance(node.value, dict):
        _note_form(node, name, "a list", mistakes)
        return None
    items = node.value if isinstance(node.value, list) else [] if node.is_empty else [node]
    values = [read_value(each, shape.item, name, mistakes) for each in items]
    return tuple(each for each in values if each is not None)


def _by_name(
    node: YamlNode, shape: ByName | NamesBeside, name: str, mistakes: Mistakes
) -> Fields | None:
    fields = Fields(node.location)
    if not isinstance(node.value, dict):
        if node.is_empty:
            return fields
        _note_form(node, name, "lines of the form `name: ...`", mistakes)
        return None
    fixed = shape.record.keys if isinstance(shape, NamesBeside) else {}
    for key, inner in node.value.items():
        if not key:
            mistakes.add(f"a name under '{name}' is empty", inner.location)
        elif inner.is_empty and node.is_in_brackets and ":" in key:
            mistakes.add(f"'{key}' needs a blank after its colon", inner.location)
        else:
            entry = fixed[key].shape if key in fixed else shape.entry
            if (value := read_value(inner, entry, key, mistakes)) is not None:
                fields.put(key, value, inner.location)
    return fields


def _record(node: YamlNode, shape: FixedKeys, name: str, mistakes: Mistakes) -> Fields:
    fields = Fields(node.location)
    for key, inner, called in _entries(node, shape, name, mistakes):
        value = read_value(inner, shape.keys[key].shape, called, mistakes) if key else None
        if value is None:
            fields.unread.add(key)
        else:
            fields.put(key, value, inner.location)
    for key, each in shape.keys.items():
        if each.is_required and fields.get(key, ()) == () and fields.unread.isdisjoint((key, "")):
            mistakes.add(f"'{name}' has no '{key}', which {shape.noun} needs", node.location)
            fields.unread.add(key)
    return fields


def _entries(
    node: YamlNode, shape: FixedKeys, name: str, mistakes: Mistakes
) -> list[tuple[str, YamlNode, str]]:
    """Each key, or an empty one after a mistake, with its node and what a message calls that."""
    if isinstance(node.value, dict):
        return [
            (key if key in shape.keys else _meant(key, node.value, shape, mistakes), inner, key)
            for key, inner in node.value.items()
        ]
    if node.is_empty:
        return []
    if isinstance(node.value, list) and shape.key_of_list:
        return [(shape.key_of_list, node, name)]
    if isinstance(node.value, str) and shape.short:
        with mistakes.at(node.location):
            return [(shape.short.read(node.value), node, name)]
    else:
        first = [key for key, each in shape.keys.items() if each.is_required] or list(shape.keys)
        _note_form(node, name, f"the keys of {shape.noun}, such as `{first[0]}: ...`", mistakes)
    return [("", node, name)]


def _meant(written: str, beside: dict[str, YamlNode], shape: FixedKeys, mistakes: Mistakes) -> str:
    """Note an unknown key, and give the one that it plainly stands for, so that no errors follow from it."""
    hint = suggestion(written, shape.keys).replace("Known names", "Its keys are")
    mistakes.add(f"{shape.noun} has no key '{written}'", beside[written].location, hint)
    unused = [key for key in shape.keys if key not in beside]
    return next(iter(difflib.get_close_matches(written.lower(), unused, 1, cutoff=0.8)), "")


def _note_form(node: YamlNode, name: str, wanted: str, mistakes: Mistakes) -> None:
    found, hint = "a list", ""
    if isinstance(node.value, str):
        found = f"'{node.value[:60]}'"
    elif isinstance(node.value, dict):
        found, hint = "keys", "Put text that holds ': ' in single quotes."
    mistakes.add(f"'{name}' takes {wanted}, and has {found}", node.location, hint)
