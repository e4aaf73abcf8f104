"""The search that follows one relation as far as it leads."""

from collections.abc import Callable, Hashable, Iterable
from typing import TypeVar

Vertex = TypeVar("Vertex", bound=Hashable)


def closure(starts: Iterable[Vertex], step: Callable[[Vertex], Iterable[Vertex]]) -> list[Vertex]:
    """The starts and all that repeated steps lead to from them, each once, the nearest first."""
    found = list(dict.fromkeys(starts))
    seen = set(found)
    for vertex in found:
        for each in step(vertex):
            if each not in seen:
                seen.add(each)
                found.append(each)
    return found
