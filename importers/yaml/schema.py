"""The JSON Schema of the format, from the shapes that the reader goes by.

After a change of keys, run `python tools/generate_yaml_schema.py`.
"""

import json
import re
from typing import Any

from .vocabulary.keys import MODEL
from .vocabulary.shapes import ByName, FixedKeys, ListOf, NamesBeside, Scalar, Shape

_NOTHING = {"type": "null"}


def schema_text() -> str:
    definitions: dict[str, Any] = {}
    schema = {
        "$schema": "http://json-schema.org/draft-07/schema#",
        "title": "asilkit model",
        "description": "Checks keys and values. Only asilkit itself checks names and logic.",
        **_keys(MODEL, definitions),
        "definitions": definitions,
    }
    del schema["required"]  # An included file needs no key.
    return json.dumps(schema, indent=1) + "\n"


def _schema(shape: Shape, definitions: dict[str, Any]) -> dict[str, Any]:
    match shape:
        case Scalar():
            return _scalar(shape, definitions)
        case ListOf(item):
            each = _schema(item, definitions)
            alone = [each] if isinstance(item, Scalar) else []
            return {"anyOf": [{"type": "array", "items": each}, *alone, _NOTHING]}
        case ByName(entry):
            return {"type": ["object", "null"], "additionalProperties": _schema(entry, definitions)}
        case NamesBeside(record, entry):
            return _keys(record, definitions) | _schema(ByName(entry), definitions)
    name = _name_of(shape)
    if name not in definitions:
        definitions[name] = {}  # A component has components.
        forms = [
            _keys(shape, definitions),
            *([_scalar(shape.short, definitions)] if shape.short else []),
        ]
        if shape.key_of_list:
            forms.append(_schema(shape.keys[shape.key_of_list].shape, definitions)["anyOf"][0])
        may_be_empty = not any(each.is_required for each in shape.keys.values())
        definitions[name] = {"anyOf": [*forms, *[_NOTHING] * may_be_empty]}
    return _reference(name)


def _keys(record: FixedKeys, definitions: dict[str, Any]) -> dict[str, Any]:
    required = [key for key, each in record.keys.items() if each.is_required]
    return {
        "type": "object",
        "properties": {
            key: {"description": each.help, **_schema(each.shape, definitions)}
            for key, each in record.keys.items()
        },
        "additionalProperties": False,
        **({"required": required} if required else {}),
    }


def _scalar(scalar: Scalar, definitions: dict[str, Any]) -> dict[str, Any]:
    schema, name = dict(scalar.schema), _name_of(scalar)
    is_shared = "anyOf" in schema and definitions.setdefault(name, schema) == schema
    return _reference(name) if is_shared else schema


def _name_of(shape: Scalar | FixedKeys) -> str:
    words = re.findall(r"[\w-]+", shape.noun.partition(", such as")[0].replace("'s", "").lower())
    return "-".join(word for word in words if word not in ("a", "an", "the"))


def _reference(name: str) -> dict[str, Any]:
    """A `$ref` wrapped in `allOf`, since draft 7 ignores a description beside a bare reference."""
    return {"allOf": [{"$ref": f"#/definitions/{name}"}]}
