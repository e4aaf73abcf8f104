"""Check nodes against the shapes of the format, and read their scalars."""

import difflib
from typing import Any

from ...metamodel.diagnostics import suggestion
from .mistakes import Mistakes
from .vocabulary.origin import YamlNode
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
    elif not node.value and not (node.is_quoted and not shape.is_placed):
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
    if isinstance(node.value, dict):
        for written, inner in node.value.items():
            key = written if written in shape.keys else _meant(written, node.value, shape, mistakes)
            value = key and read_value(inner, shape.keys[key].shape, key, mistakes)
            if key and value is not None:
                fields.put(key, value, inner.location)
            else:
                fields.is_whole = False
    elif isinstance(node.value, str) and shape.short and not node.is_empty:
        fields.is_whole = False
        with mistakes.at(node.location):
            key, text = shape.short.read(node.value)
            value = read_value(YamlNode(text, node.location), shape.keys[key].shape, name, mistakes)
            if value is not None:
                fields.put(key, value, node.location)
                fields.is_whole = True
    elif not node.is_empty:
        fields.is_whole = False
        first = [key for key, each in shape.keys.items() if each.is_required] or list(shape.keys)
        _note_form(node, name, f"the keys of {shape.noun}, such as `{first[0]}: ...`", mistakes)
    for key, each in shape.keys.items():
        if each.is_required and fields.is_whole and fields.get(key, ()) == ():
            mistakes.add(f"'{name}' has no '{key}', which {shape.noun} needs", node.location)
            fields.is_whole = False
    return fields


def _meant(
    written: str, beside: dict[str, YamlNode], shape: FixedKeys, mistakes: Mistakes
) -> str | None:
    """Note an unknown key, and give the one that it plainly stands for, so that no errors follow from it."""
    hint = suggestion(written, shape.keys).replace("Known names", "Its keys are")
    mistakes.add(f"{shape.noun} has no key '{written}'", beside[written].location, hint)
    unused = [key for key in shape.keys if key not in beside]
    return next(iter(difflib.get_close_matches(written.lower(), unused, 1, cutoff=0.8)), None)


def _note_form(node: YamlNode, name: str, wanted: str, mistakes: Mistakes) -> None:
    found = {list: "a list", dict: "keys"}.get(type(node.value)) or f"'{node.value[:60]}'"  # type: ignore[index]
    hint = "Put text that holds ': ' in single quotes." if isinstance(node.value, dict) else ""
    mistakes.add(f"'{name}' takes {wanted}, and has {found}", node.location, hint)
