"""Components that are copies of each other, and so share their systematic faults."""

from collections import defaultdict
from collections.abc import Iterator

from ....metamodel.diagnostics import Location
from ....metamodel.instances import Architecture, Instance


def copies_of_one_text(architecture: Architecture) -> dict[str, list[Instance]]:
    """The components with no design that one text defines, as an alias does, by the first one's name.

    They stand in different places, and yet a failure mode of each was read from one and the same.
    """
    owners: dict[tuple[str, Location], list[Instance]] = defaultdict(list)
    for mode, owner in architecture.owners.items():
        if not owner.component.design and (source := mode.source) and source.line:
            owners[mode.name, source].append(owner)
    found: dict[str, dict[Instance, None]] = defaultdict(dict)
    for namesakes in owners.values():
        if len(namesakes) > 1 and len(copies := list(_where_they_part(namesakes))) > 1:
            found[min(each.name for each in copies)] |= dict.fromkeys(copies)
    return {name: list(copies) for name, copies in found.items()}


def _where_they_part(namesakes: list[Instance]) -> Iterator[Instance]:
    """The copied components: the namesakes, or their nearest ancestors that are defined apart.

    Components that have a design are left out.
    """
    for around in zip(*(each.with_ancestors() for each in namesakes), strict=False):
        if len({each.component.source for each in around}) > 1:
            yield from (each for each in dict.fromkeys(around) if not each.component.design)
            return
