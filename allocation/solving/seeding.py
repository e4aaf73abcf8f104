"""Make deap repeatable."""

import contextlib
import random
from collections.abc import Iterator


@contextlib.contextmanager
def seeded_for_deap(seed: int) -> Iterator[None]:
    """deap draws from the global generator, which belongs to the caller."""
    state = random.getstate()
    random.seed(f"deap {seed}")
    try:
        yield
    finally:
        random.setstate(state)
