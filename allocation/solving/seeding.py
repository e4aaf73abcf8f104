"""Make deap repeatable."""

import contextlib
import random
from collections.abc import Iterator


@contextlib.contextmanager
def seeded_for_deap(seed: int) -> Iterator[None]:
    """Seed the global generator that deap draws from, and restore the caller's state afterwards."""
    state = random.getstate()
    random.seed(f"deap {seed}")
    try:
        yield
    finally:
        random.setstate(state)
