"""Gather the mistakes in a model, so that one run reports them all."""

import contextlib
from collections.abc import Iterator

from ...metamodel.diagnostics import InputError, Location

MOST_MISTAKES = 50
"""The number of mistakes at which reading stops: nobody reads more, and each hint takes time."""


class ModelMistakesError(InputError):
    """Several mistakes. Its own message, place and hint are those of the first."""

    def __init__(self, errors: list[InputError]) -> None:
        super().__init__(errors[0].message, errors[0].location, hint=errors[0].hint)
        self.errors = errors

    def __str__(self) -> str:
        more = " or more" if len(self.errors) >= MOST_MISTAKES else ""
        return "\n".join(
            [f"the model has {len(self.errors)} mistakes{more}", *map(str, self.errors)]
        )


class Mistakes:
    """Collects a model's mistakes, each once, however many instances of a type repeat it."""

    def __init__(self) -> None:
        self._errors: dict[tuple[Location | None, object], InputError] = {}

    def __bool__(self) -> bool:
        return bool(self._errors)

    def add(
        self, message: str, location: Location | None, hint: str = "", about: object = None
    ) -> None:
        """Record a mistake. `about` identifies it at its location if the message varies by instance."""
        error = InputError(message, location, hint=hint)
        self._errors.setdefault((location, about or message), error)
        if len(self._errors) >= MOST_MISTAKES:
            self.raise_any()

    @contextlib.contextmanager
    def at(self, location: Location | None) -> Iterator[None]:
        """Note an error that ends the block, and go on after it."""
        try:
            yield
        except ModelMistakesError:
            raise
        except InputError as error:
            self.add(error.message, error.location or location, error.hint)

    def raise_any(self) -> None:
        if errors := sorted(self._errors.values(), key=_file_and_line):
            raise errors[0] if len(errors) == 1 else ModelMistakesError(errors)


def _file_and_line(error: InputError) -> tuple[str, int]:
    place = error.location
    return (place.file, place.line) if place and place.line else ("", 0)
