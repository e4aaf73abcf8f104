"""The forms that a value can have. The reader, the writer and the JSON Schema all follow them."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from ....metamodel.diagnostics import Location


@dataclass(frozen=True, eq=False)
class Scalar:
    """Text that stands for one value."""

    noun: str
    read: Callable[[str], Any]
    write: Callable[[Any], Any]
    schema: Mapping[str, Any]
    is_placed: bool = False
    """Whether it is read as a Placed, since its meaning depends on the rest of the model."""


@dataclass(frozen=True, eq=False)
class ListOf:
    """Several values. A single scalar needs no brackets."""

    item: "Shape"


@dataclass(frozen=True, eq=False)
class ByName:
    """A mapping from names that the engineer chooses."""

    entry: "Shape"


class Keyword(NamedTuple):
    shape: "Shape"
    help: str
    feature: str = ""
    """The attribute of the metamodel that takes the value as it is, if there is one."""
    is_required: bool = False


@dataclass(eq=False)
class FixedKeys:
    """A mapping with fixed keys."""

    noun: str
    keys: dict[str, Keyword] = field(default_factory=dict)
    short: Scalar | None = None
    """The short form: a scalar in place of the mapping. Its `read` gives the key that the text is for."""
    key_of_list: str = ""
    """The key whose list can stand for the whole."""


@dataclass(frozen=True, eq=False)
class NamesBeside:
    """A mapping with some fixed keys, in which any other key is a name."""

    record: FixedKeys
    entry: "Shape"


Shape = Scalar | ListOf | ByName | FixedKeys | NamesBeside


class Placed(NamedTuple):
    """Text, with the place to name if it turns out to be wrong."""

    text: str
    location: Location


class Fields(dict[str, Any]):
    """A mapping that has been read: its values by key, and where each stands."""

    def __init__(self, location: Location) -> None:
        super().__init__()
        self.location = location
        self.places: dict[str, Location] = {}
        self.unread: set[str] = set()
        """The keys that could not be read because of a mistake. An empty one means that it could be any."""

    @property
    def is_whole(self) -> bool:
        """Whether all keys were read. If not, a mistake is on record, and its effects need no report."""
        return not self.unread

    def put(self, key: str, value: object, location: Location) -> None:
        self[key], self.places[key] = value, location

    def features(self, record: FixedKeys) -> dict[str, Any]:
        """The arguments for an object of the metamodel that need no further work."""
        given = ((record.keys[key].feature, value) for key, value in self.items())
        return {feature: value for feature, value in given if feature} | {"source": self.location}
