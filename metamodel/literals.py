"""The literals of the metamodel's enumerations, as people spell them: `n-version` for N_VERSION."""

import re
from typing import TypeVar

from .diagnostics import InputError, suggestion
from .ecore import Enumeration

E = TypeVar("E", bound=Enumeration)


def spelling(literal: Enumeration) -> str:
    return literal.name.lower().replace("_", "-")


def parse_literal(enumeration: type[E], name: object) -> E:
    """The literal of that name, in any case, and however its words are joined."""
    known = {spelling(literal): literal for literal in enumeration}
    if (key := re.sub(r"[\s_-]+", "-", str(name).strip().lower())) not in known:
        subject = enumeration.__name__.removesuffix("Kind").lower()
        raise InputError(f"there is no {subject} '{name}'", hint=suggestion(key, known))
    return known[key]
