"""Generate the typed classes in metamodel/safety.py from metamodel/safety.ecore.

Run `python tools/generate_metamodel.py` after changing the Ecore file.
"""

from pathlib import Path
from typing import Any

from pyecore.ecore import EClass, EEnum
from pyecore.resources import ResourceSet

METAMODEL = Path(__file__).parent.parent / "metamodel"
PRIMITIVES = {"EString": "str", "EDouble": "float", "EBoolean": "bool", "EInt": "int"}
HEADER = '''\
# Generated from safety.ecore by tools/generate_metamodel.py. Do not edit.
# fmt: off
"""The classes of safety.ecore."""

from __future__ import annotations

from .diagnostics import Location
from .ecore import Enumeration, ModelObject, attribute, finish_package, reference
from .expressions import Expression

NAMESPACE = "{package.nsURI}"
'''


def generate() -> str:
    package = ResourceSet().get_resource(str(METAMODEL / "safety.ecore")).contents[0]
    parts = [HEADER.format(package=package)]
    parts += [_enumeration(each) for each in package.eClassifiers if isinstance(each, EEnum)]
    parts += [_class(each) for each in package.eClassifiers if isinstance(each, EClass)]
    parts.append(f'CLASSES = finish_package(__name__, "{package.name}", NAMESPACE)\n')
    return "\n\n".join(parts)


def _enumeration(enum: Any) -> str:
    literals = [f"    {literal.name} = {literal.value}" for literal in enum.eLiterals]
    return "\n".join([f"class {enum.name}(Enumeration):", *_docstring(enum), "", *literals, ""])


def _class(eclass: Any) -> str:
    base = eclass.eSuperTypes[0].name if eclass.eSuperTypes else "ModelObject"
    abstract = ", abstract=True" if eclass.abstract else ""
    lines = [f"class {eclass.name}({base}{abstract}):", *_docstring(eclass), ""]
    for feature in eclass.eStructuralFeatures:
        lines += [f"    {feature.name}: {_declaration(feature)}", *_docstring(feature)]
    return "\n".join(lines).rstrip() + "\n"


def _declaration(feature: Any) -> str:
    type_name = PRIMITIVES.get(feature.eType.name, feature.eType.name)
    default = None if feature.is_reference else feature.defaultValueLiteral
    flags = {
        "required": feature.lowerBound > 0,
        "many": feature.many,
        "containment": feature.is_reference and feature.containment,
    }
    arguments = [f'"{type_name}"' if feature.is_reference else type_name]
    arguments += [f'default="{default}"'] * (default is not None)
    arguments += [f"{flag}=True" for flag, is_set in flags.items() if is_set]
    if feature.many:
        annotation = f"list[{type_name}]"
    elif flags["required"] or default is not None:
        annotation = type_name
    else:
        annotation = f"{type_name} | None"
    factory = "reference" if feature.is_reference else "attribute"
    return f"{annotation} = {factory}({', '.join(arguments)})"


def _docstring(element: Any) -> list[str]:
    return [f'    """{each.details["documentation"]}"""' for each in element.eAnnotations]


if __name__ == "__main__":
    (METAMODEL / "safety.py").write_text(generate(), encoding="utf-8", newline="\n")
