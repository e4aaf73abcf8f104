"""The partners that a host's fault can defeat: the failure modes of whatever runs on that host."""

from collections import defaultdict

from ...metamodel.instances import Instance, is_systematic
from ..results import HazardAnalysis


def hosted_partners(hazard: HazardAnalysis) -> dict[frozenset[int], list[int]]:
    """The events of a hazard that run on one host, each set with the random faults of that host."""
    architecture, events = hazard.architecture, hazard.possible_causes
    hosts = {
        owner: architecture.hosts_below(owner)
        for owner in {each for event in events for each in hazard.owners_of(event)}
    }
    guests: dict[Instance, set[int]] = defaultdict(set)
    for event in events:
        for host in set.intersection(*(hosts[each] for each in hazard.owners_of(event))):
            guests[host].add(event)

    faults: dict[frozenset[Instance], list[int]] = defaultdict(list)
    for event in sorted(events) if guests else ():
        # A part of a host is that host's hardware, unless it runs on the host itself.
        struck = frozenset(
            whole
            for owner in hazard.owners_of(event)
            for whole in owner.with_ancestors()
            if whole in guests and whole not in hosts[owner]
        )
        if struck and not all(map(is_systematic, hazard.modes_of(event))):
            faults[struck].append(event)
    partners: dict[frozenset[int], list[int]] = defaultdict(list)
    for struck, own in faults.items():
        partners[frozenset().union(*(guests[each] for each in struck))] += own
    return partners
