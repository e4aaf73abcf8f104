"""What a document remembers of the lists that it was read from."""

from dataclasses import dataclass


@dataclass(frozen=True)
class ListOrigin:
    """A model of one list can be copied as it is. One of several must be written anew."""

    is_one_file: bool
