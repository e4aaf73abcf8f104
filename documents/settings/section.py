"""What all tables of `asilkit.toml` share.

They are plain dataclasses that pydantic can validate, so that a run with no settings file never
pays for importing pydantic.
"""

import dataclasses
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from typing import Annotated, Any, ClassVar, TypeVar, dataclass_transform

from ...metamodel.asil import CostTable, parse_asil, parse_hazard_asil
from ...metamodel.diagnostics import InputError, Location
from ...metamodel.safety import Asil

T = TypeVar("T")
ONE_SHEET = "The settings name one sheet of the workbook, and the others are not read."


@dataclass_transform(frozen_default=True, kw_only_default=True, field_specifiers=(field,))
def settings_table(table: type[T]) -> type[T]:
    """Make a table a frozen dataclass that is compared and shown by the methods of `Section`.

    To generate those for each of thirty tables would slow the start of every run.
    """
    return dataclass(frozen=True, kw_only=True, eq=False, repr=False)(table)


@settings_table
class Section:
    """A table of settings. Its keys are the field names, with hyphens for underscores."""

    __pydantic_config__: ClassVar[dict[str, Any]] = {
        "extra": "forbid",
        "allow_inf_nan": False,
        "str_strip_whitespace": True,
        "alias_generator": lambda name: name.replace("_", "-"),
    }

    location: Location | None = field(default=None, compare=False)
    """Where the table starts. The reader fills it in."""

    binding: ClassVar[tuple[str, ...]] = ()
    """The fields without which a check could pass on lower levels."""

    narrowing: ClassVar[dict[str, str]] = {}
    """The fields that leave a part of the input out with no notice, each with words for its credit."""

    def __eq__(self, other: object) -> bool:
        return type(other) is type(self) and self._values() == other._values()

    def __hash__(self) -> int:
        return hash(self._values())

    def __repr__(self) -> str:
        shown = (f"{each.name}={getattr(self, each.name)!r}" for each in dataclasses.fields(self))
        return f"{type(self).__name__}({', '.join(shown)})"

    def _values(self) -> tuple[object, ...]:
        return tuple(getattr(self, each.name) for each in dataclasses.fields(self) if each.compare)

    def rules(self) -> Iterator[str]:
        """The keys of the binding settings that are in use, here and in the tables within."""
        return (key for key, name, table in self._in_use() if name in table.binding)

    def narrowings(self) -> Iterator[tuple[str, str, Location | None]]:
        """The key, the words and the place of each narrowing setting that is in use."""
        for key, name, table in self._in_use():
            if name in table.narrowing:
                yield key, table.narrowing[name], table.location

    def _in_use(self, prefix: str = "") -> Iterator[tuple[str, str, "Section"]]:
        """The dotted key, the field's name and the table of each setting that has a value."""
        for each in dataclasses.fields(self):
            key, value = prefix + each.name.replace("_", "-"), getattr(self, each.name)
            if isinstance(value, Section):
                yield from value._in_use(f"{key}.")
            elif value:
                yield key, each.name, self


@settings_table
class FormatSettings(Section):
    """The table that a format has for itself. Every field needs a default."""

    table: ClassVar[str]
    """Its name in the file."""


@dataclass(frozen=True)
class ReadBy:
    """Marks a setting whose value a function reads; it raises InputError for a bad one."""

    read: Callable[[Any], Any]

    def __get_pydantic_core_schema__(self, source: Any, handler: Any) -> Any:
        from pydantic_core import core_schema

        return core_schema.no_info_plain_validator_function(self._validate)

    def _validate(self, value: Any) -> Any:
        try:
            return self.read(value)
        except InputError as error:
            raise ValueError(f"{error.message}. {error.hint}".strip()) from error
        except TypeError as error:
            raise ValueError(f"{value!r} is the wrong kind of value") from error


Level = Annotated[Asil, ReadBy(parse_asil)]
HazardAsil = Annotated[Asil, ReadBy(parse_hazard_asil)]
Costs = Annotated[CostTable, ReadBy(CostTable.parse)]
