"""Gather the mistakes in a model, so that one run reports them all."""

import contextlib
from collections.abc import Iterator

from ...metamodel.diagnostics import InputError, Location, counted

MOST_SHOWN = 30


class ModelMistakesError(InputError):
    """Several mistakes. Its own message, place and hint are those of the first."""

    def __init__(self, errors: list[InputError]) -> None:
        super().__init__(errors[0].message, errors[0].location, hint=errors[0].hint)
        self.errors = errors

    def __str__(self) -> str:
        shown = f", and these are the first {MOST_SHOWN}" if len(self.errors) > MOST_SHOWN else ""
        heading = f"the model has {counted(len(self.errors), 'mistake')}{shown}"
        return "\n".join([heading, *map(str, self.errors[:MOST_SHOWN])])


class Mistakes:
    """Each is kept once, however many instances of a type repeat it."""

    def __init__(self) -> None:
        self._errors: dict[tuple[Location | None, object], InputError] = {}

    def __bool__(self) -> bool:
        return bool(self._errors)

    def add(
        self, message: str, location: Location | None, hint: str = "", about: object = None
    ) -> None:
        """`about` tells the mistakes at one place apart, where the message differs by instance."""
        error = InputError(message, location, hint=hint)
        self._errors.setdefault((location, about or message), error)

    @contextlib.contextmanager
    def at(self, location: Location | None) -> Iterator[None]:
        """Note an error that ends the block, and go on after it."""
        try:
            yield
        except InputError as error:
            self.add(error.message, error.location or location, error.hint)

    def raise_any(self) -> None:
        errors = sorted(
            self._errors.values(), key=lambda each: (each.location and each.location.line) or 0
        )
        if errors:
            raise errors[0] if len(errors) == 1 else ModelMistakesError(errors)
