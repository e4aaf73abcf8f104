"""What a document remembers of the lists that it was read from."""

from dataclasses import dataclass


@dataclass(frozen=True)
class ListOrigin:
    """Whether a model came from one list, which can be copied as it is. Several must be written anew."""

    is_one_file: bool
