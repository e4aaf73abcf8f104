"""The parameters of a solver: their defaults, their published values, and what the user typed."""

import dataclasses
import math
from collections.abc import Mapping
from typing import Any, ClassVar, TypeVar

from ...metamodel.codes import Code
from ...metamodel.diagnostics import InputError, suggestion
from ...metamodel.notices import NoticeLog

_Value = TypeVar("_Value", bool, int, float)
_SWITCHES = dict.fromkeys(("yes", "true", "on", "1"), True) | dict.fromkeys(
    ("no", "false", "off", "0"), False
)


def parameter(
    default: _Value, *, published: _Value | None = None, lowest: int = 0, highest: int = 10**9
) -> _Value:
    """A field of a method's parameters. `published` is left out where no value is known."""
    metadata = {"published": published, "lowest": lowest, "highest": highest}
    return dataclasses.field(default=default, metadata=metadata)


@dataclasses.dataclass(frozen=True, kw_only=True)
class Parameters:
    """The base of a solver's parameters, whose fields are made with `parameter`."""

    lacks_published_values: ClassVar[bool] = False


P = TypeVar("P", bound=Parameters)


def read_parameters(
    kind: type[P], solver: str, typed: Mapping[str, str], log: NoticeLog, **defaults: float
) -> P:
    """Read a solver's parameters: those typed, over the defaults or the published values.

    `settings=published` asks for the latter. `defaults` are those that depend on the problem.
    """
    fields = {field.name.replace("_", "-"): field for field in dataclasses.fields(kind)}
    given = {name.lower().replace("_", "-"): str(text).strip() for name, text in typed.items()}
    values: dict[str, Any] = dict(defaults)
    if _wants_published(given.pop("settings", "default")):
        known = {field.name: field.metadata["published"] for field in fields.values()}
        values |= {name: value for name, value in known.items() if value is not None}
        if kind.lacks_published_values:
            log.say(
                Code.SOLVER_REMARK,
                f"no published numbers are known for the solver '{solver}', so settings=published means only one start and no merging",
            )
    for name, text in given.items():
        if name not in fields:
            raise InputError(
                f"the solver '{solver}' has no parameter '{name}'",
                hint=suggestion(name, [*fields, "settings"]),
            )
        values[fields[name].name] = _value(name, fields[name], text)
    return kind(**values)


def _wants_published(text: str) -> bool:
    if text.lower() not in ("default", "published"):
        raise InputError(f"the parameter 'settings' is 'default' or 'published', not '{text}'")
    return text.lower() == "published"


def _value(name: str, field: dataclasses.Field[Any], text: str) -> float:
    if field.type is bool:
        if text.lower() not in _SWITCHES:
            raise InputError(f"the parameter '{name}' is 'yes' or 'no', not '{text}'")
        return _SWITCHES[text.lower()]
    try:
        number = int(text) if field.type is int else float(text)
    except ValueError:
        number = math.nan
    lowest, highest = field.metadata["lowest"], field.metadata["highest"]
    if not lowest <= number <= highest:
        kind = "a whole number" if field.type is int else "a number"
        raise InputError(
            f"the parameter '{name}' is {kind} from {lowest:,} to {highest:,}, not '{text}'"
        )
    return number
