"""Groups of failure modes that follow from the architecture: one component's, or one processor's."""

from collections import defaultdict
from collections.abc import Iterator

from ....metamodel.codes import Code
from ....metamodel.diagnostics import Location
from ....metamodel.instances import Architecture, Instance
from ....metamodel.notices import NoticeLog
from ....metamodel.safety import Component, ComponentKind


def events_by_component(architecture: Architecture) -> dict[Instance, tuple[int, ...]]:
    """The failure modes of each component. Those of the system as a whole belong to none."""
    events: dict[Instance, list[int]] = defaultdict(list)
    for event, owner in _owners(architecture):
        events[owner].append(event)
    return {owner: tuple(own) for owner, own in events.items() if owner.parent}


def structural_groups(
    rule: str, architecture: Architecture, location: Location | None, log: NoticeLog
) -> dict[str, tuple[int, ...]]:
    """The groups of "same-component" or "same-hardware", by words that say whose they are.

    A rule that cannot act adds a notice.
    """
    instances = architecture.instances
    if len(instances) == 1:
        note_idle_rule(rule, location, log)
        return {}
    groups: dict[str, list[int]] = defaultdict(list)
    if rule == "same-component":
        for event, owner in _owners(architecture):
            groups[f"the failure modes of {architecture.whole_of(owner).name}"].append(event)
    else:
        hosts = {host for instance in instances.values() for host in instance.hosts()}
        if not hosts:
            message = f"the rule '{rule}' joins no functions: the model allocates none to hardware"
            log.say(Code.RULE_WITHOUT_HARDWARE, message, location)
        for guest in instances.values():
            hosts.update(each.component for each in hardware_of(guest, architecture))
        for event, owner in _owners(architecture):
            for hardware in _hardware_under(architecture.whole_of(owner), architecture, hosts):
                name = instances[hardware].name if hardware in instances else hardware.name
                groups[f"the failure modes on {name}"].append(event)
    return {subject: tuple(events) for subject, events in groups.items() if len(events) > 1}


def hardware_of(guest: Instance, architecture: Architecture) -> list[Instance]:
    """What a component runs on, however indirectly.

    That takes in what a host runs on in turn, as a virtual machine does, and the hardware around a
    host, as a chip is around a core.
    """
    found = [guest]
    for each in found:
        hosts = filter(None, map(architecture.instances.get, each.hosts()))
        around = dict.fromkeys(outer for host in hosts for outer in host.with_ancestors())
        found += (host for host in around if _is_shared(host, architecture) and host not in found)
    return found[1:]


def note_idle_rule(rule: str, location: Location | None, log: NoticeLog) -> None:
    message = f"the model has no components, so the rule '{rule}' cannot act, and each failure mode counts as independent"
    log.say(Code.RULE_CANNOT_ACT, message, location, subject=rule)


def _is_shared(around: Instance, architecture: Architecture) -> bool:
    """Whether a component around a host is shared hardware too: it hosts, or can fail itself.

    Otherwise it only groups the host with others.
    """
    return architecture.is_host(around) or bool(around.parent and around.failure_modes)


def _owners(architecture: Architecture) -> Iterator[tuple[int, Instance]]:
    return enumerate(architecture.owners[mode] for mode in architecture.failure_modes.values())


def _hardware_under(
    owner: Instance, architecture: Architecture, hosts: set[Component]
) -> list[Component]:
    """What a component runs on, and the hardware that it is, or is a part of."""
    hardware = [*owner.hosts(), *(each.component for each in hardware_of(owner, architecture))]
    if owner.component.kind is ComponentKind.HARDWARE:
        hardware.append(owner.component)
    hardware += (each.component for each in owner.with_ancestors() if each.component in hosts)
    return list(dict.fromkeys(hardware))
