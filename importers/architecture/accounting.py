"""The one rule for all architectures: every element of the file is accounted for.

An element is read, or is of a kind that its reader lists as harmless, or is unaccounted. An
unaccounted element is a gap if it lies in, refers to, or is referred to by anything under the root.
So is a reference that the reader does not follow, and a part or connector that it has described in
a place where no instance is made of it. An element that is not read stands for all that it holds,
so that one gap names it.
"""

import itertools
from collections import defaultdict
from collections.abc import Collection, Iterator

from ...documents.description import (
    DescribedConnector,
    DescribedPart,
    DescribedType,
    FileElement,
    Hosting,
    Inventory,
    Reading,
)
from ...metamodel.codes import Code
from ...metamodel.diagnostics import abridged
from ...metamodel.graphs import closure
from ...metamodel.notices import NoticeLog


def account_for_elements(inventory: Inventory, in_use: Collection[Reading], log: NoticeLog) -> None:
    """Name in gaps what the file has under the root, and the model lacks."""
    account = _Account(inventory, in_use)
    for element, partners in account.left_out():
        lead = (
            f"an element of the kind {element.kind} is not read, so a part or a path may be missing"
        )
        log.add(Code.ELEMENT_IGNORED, lead, _label(element, partners), element.location)
    for element, role, target in account.unfollowed():
        lead = f"the reference '{role}' is not followed, so a path or a host may be missing"
        name = f"{_label(element)} to {_label(target)}"
        log.add(Code.ELEMENT_IGNORED, lead, name, element.location)


class _Account:
    """Sorts the elements of a file, given the readings that are under the root."""

    def __init__(self, inventory: Inventory, in_use: Collection[Reading]) -> None:
        self._inventory, self._in_use = inventory, in_use
        self._ids = {each.id for each in in_use if not isinstance(each, Hosting)}
        self._harmless = {kind: each for each in inventory.harmless for kind in each.kinds.split()}
        self._harmless_roles = {role for each in inventory.harmless for role in each.roles.split()}
        self._members: dict[FileElement | None, list[FileElement]] = defaultdict(list)
        self._heads: dict[FileElement, FileElement] = {}
        """For each element that is not read, the one that stands for it: itself, or one around it."""
        for each in inventory.elements:
            self._members[each.owner].append(each)
            if each.read_as is None:
                self._heads[each] = self._head(each)
        used = [e for e in inventory.elements if any(one in in_use for one in e.read_as or ())]
        # A host from outside the root puts the type that holds it in use, with that type's wires.
        used += [e.owner for e in used if e.owner and _is(e, DescribedPart) and e.owner.read_as]
        self._used = set(closure(used, self._details))
        self._reached = set(closure(self._used, self._leads_to))
        """Those in use, and the types behind them that have no instance, such as that of a port."""

    def left_out(self) -> Iterator[tuple[FileElement, list[FileElement]]]:
        """The elements that concern the root and are not in the model, each with what it refers to."""
        targets: dict[FileElement, list[FileElement]] = defaultdict(list)
        for element, head in self._heads.items():
            targets[head] += (target for _, target in self._references(element))
        named = {self._heads.get(t) for each in self._used for _, t in self._references(each)}
        for element in self._inventory.elements:
            if element in targets:
                holder = next((e for e in _around(element) if e.read_as is not None), None)
                things = list(dict.fromkeys(filter(None, map(self._thing, targets[element]))))
                if (harmless := self._harmless.get(element.kind)) is None:
                    is_near = element in named or holder in self._reached
                    if is_near or not self._used.isdisjoint(targets[element]):
                        yield element, things
                elif harmless.unless_relating and self._relates(element, things):
                    yield element, things
            elif self._lacks_instance(element) or self._lacks_guest(element):
                yield element, []

    def unfollowed(self) -> Iterator[tuple[FileElement, str, FileElement]]:
        """The references that the reader passes over, between elements of which one is in use."""
        for element in (each for each in self._inventory.elements if each.read_as is not None):
            followed = self._inventory.followed.get(element.kind, "").split()
            for role, target in self._references(element):
                is_near = target in self._used or (element in self._used and target.read_as)
                if is_near and role not in followed:
                    yield element, role, target

    def _head(self, element: FileElement) -> FileElement:
        outer = self._heads.get(element.owner) if element.owner else None
        if outer is None:
            return element
        own, around = self._harmless.get(element.kind), self._harmless.get(outer.kind)
        if own:
            is_apart = not (own.unless_relating and around)
        else:
            is_apart = bool(around) and element.kind in self._inventory.structural.split()
        return element if is_apart else outer

    def _references(self, element: FileElement) -> list[tuple[str, FileElement]]:
        return [each for each in element.references if each[0] not in self._harmless_roles]

    def _details(self, element: FileElement) -> Iterator[FileElement]:
        return (each for each in self._members.get(element, ()) if each.read_as == [])

    def _leads_to(self, element: FileElement) -> Iterator[FileElement]:
        yield from self._details(element)
        if not _is(element, Hosting):
            followed = self._inventory.followed.get(element.kind, "").split()
            targets = (each for role, each in self._references(element) if role in followed)
            yield from (each for each in targets if _is(each, DescribedType))

    def _lacks_instance(self, element: FileElement) -> bool:
        """Whether a part or connector that is not in use belongs under the root all the same."""
        if element in self._used or not (
            element.owner and _is(element, DescribedPart, DescribedConnector)
        ):
            return False
        return element.owner in self._reached or any(
            _is_astray(connector, owner, self._ids)
            for connector in element.read_as or ()
            for owner in element.owner.read_as or ()
            if isinstance(connector, DescribedConnector) and isinstance(owner, DescribedType)
        )

    def _lacks_guest(self, element: FileElement) -> bool:
        """Whether an allocation names something in use that cannot be a guest, such as a port."""
        hostings = (each for each in element.read_as or () if isinstance(each, Hosting))
        return any(
            each not in self._in_use and not self._ids.isdisjoint(each.guest[-1:])
            for each in hostings
        )

    def _thing(self, element: FileElement) -> FileElement | None:
        """The type, part, connector or unaccounted element that an element is or belongs to."""
        head = self._heads.get(element)
        if head and head.kind not in self._harmless:
            return head
        kinds = DescribedType, DescribedPart, DescribedConnector
        return next((each for each in (element, *_around(element)) if _is(each, *kinds)), None)

    def _relates(self, element: FileElement, things: list[FileElement]) -> bool:
        """Whether an element relates something in use to something else.

        What it only lies in, or mentions by the way, is nothing else than its own parts and bases.
        """
        ends = {self._thing(each) for _, each in self._references(element) if each.read_as}
        if len(ends - {None}) > 1 and not self._used.isdisjoint(ends):
            return True
        holder = self._thing(element)
        return any(
            not (self._used.isdisjoint(pair) or _includes(*pair) or _includes(*reversed(pair)))
            for pair in itertools.combinations([*things, *filter(None, [holder])], 2)
        )


def _includes(whole: FileElement, other: FileElement) -> bool:
    """Whether `other` is `whole`, lies within it, or is an instance or an heir of it."""
    readings = [each for one in (other, *_around(other)) for each in one.read_as or ()]
    own = (each.type if isinstance(each, DescribedPart) else each for each in other.read_as or ())
    readings += (base for each in own if isinstance(each, DescribedType) for base in each.lineage)
    return whole is other or not set(readings).isdisjoint(whole.read_as or ())


def _is_astray(connector: DescribedConnector, owner: DescribedType, in_use: set[str]) -> bool:
    """Whether a connector starts at a part in use that the connector's owner does not have."""
    starts = {end.parts[0] for end in connector.ends if end and end.parts} & in_use
    return bool(starts and starts - {part.id for each in owner.lineage for part in each.parts})


def _is(element: FileElement, *kinds: type) -> bool:
    return any(isinstance(each, kinds) for each in element.read_as or ())


def _around(element: FileElement) -> Iterator[FileElement]:
    while element.owner:
        yield (element := element.owner)


def _label(element: FileElement, partners: Collection[FileElement] = ()) -> str:
    """An element's name after its owner's, or else words that tell it from others of its kind."""
    owner = next((each for each in _around(element) if each.name), None)
    if element.name:
        is_member = owner and owner.read_as != []
        return f"{owner.name}.{element.name}" if owner and is_member else element.name
    if partners and (len(partners) > 1 or not (owner and owner.read_as)):
        return f"unnamed for {abridged([_label(each) for each in partners]).replace(', ', ' and ')}"
    return f"unnamed in {owner.name}" if owner else "unnamed"
