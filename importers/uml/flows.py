"""Find the parts between which a flow runs, where the model names only its ports or their types.

A connector belongs to a type, and names the parts at its ends. An information flow belongs to no type,
so it is given to each type that is the innermost to hold an instance of both of its ends.
"""

import functools
import itertools
from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from ...documents.description import Described, DescribedPart, DescribedPort, DescribedType, End
from ...metamodel.diagnostics import InputError
from .structure import UmlStructure

MOST_PLACES = 1000
"""The most places that one end of a flow may have. Every pair of places gets a connector."""


class Place(NamedTuple):
    """Where an element is, seen from a type that holds it."""

    end: End
    within: tuple[DescribedType, ...]
    """The types on the way out from the element. The last is the one that it is seen from."""


class FlowPlaces:
    """The places of types, parts and ports within other types."""

    def __init__(self, structure: UmlStructure) -> None:
        self._owners = structure.owners
        self._uses: dict[DescribedType, list[DescribedPart]] = defaultdict(list)
        self._heirs: dict[DescribedType, list[DescribedType]] = defaultdict(list)
        for each in structure.types.values():
            for part in each.parts:
                if part.type:
                    self._uses[part.type].append(part)
            for base in each.bases:
                self._heirs[base].append(each)
        self.of = functools.cache(self._find)

    def is_used(self, kind: DescribedType) -> bool:
        """Whether any part is an instance of a type."""
        return any(each in self._uses for each in self.with_heirs(kind))

    def with_heirs(self, kind: DescribedType) -> list[DescribedType]:
        found = [kind]
        for each in found:
            found += [heir for heir in self._heirs.get(each, ()) if heir not in found]
        return found

    def between(
        self, source: Described, target: Described
    ) -> Iterator[tuple[DescribedType, End, End]]:
        """Each type that is the innermost to hold both elements, with their places in it."""
        sources, targets = self.of(source), self.of(target)
        for owner in (each for each in sources if each in targets):
            for first, second in itertools.product(sources[owner], targets[owner]):
                is_innermost = set(first.within[:-1]).isdisjoint(second.within[:-1])
                if is_innermost or _is_from_peer_to_peer(first, second):
                    yield owner, first.end, second.end

    def _find(self, element: Described) -> dict[DescribedType, list[Place]]:
        match element:
            case DescribedType():
                places = [Place(End(), (element,))]
            case DescribedPort():
                places = [Place(End((), element), (self._owners[element],))]
            case _:
                places = [Place(End((element.id,)), (self._owners[element],))]
        by_type: dict[DescribedType, list[Place]] = defaultdict(list)
        for end, within in places:
            by_type[within[-1]].append(Place(end, within))
            steps = [(end, heir) for heir in self._heirs.get(within[-1], ())]
            steps += [
                (End((part.id, *end.parts), end.port), self._owners[part])
                for part in self._uses.get(within[-1], ())
            ]
            places += [Place(end, (*within, kind)) for end, kind in steps if kind not in within]
            if len(places) > MOST_PLACES:
                raise InputError(
                    f"a flow or connector names '{element.name}' and no part, and that could be in more than {MOST_PLACES:,} places",
                    element.location,
                    hint="Draw a connector between the parts, and let it realise the flow.",
                )
        return dict(by_type)


def _is_from_peer_to_peer(first: Place, second: Place) -> bool:
    """Whether a flow between the ports of one type can run between two of its instances here."""
    is_at_own_ports = len(first.end.parts) == len(second.end.parts) == 1 and first.end.port
    return bool(is_at_own_ports and second.end.port) and first.end.parts != second.end.parts
