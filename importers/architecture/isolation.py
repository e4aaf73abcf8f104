"""Find the parts that have lost all their links and guests, or the host that they run on."""

from collections.abc import Iterator

from ...metamodel.codes import Code
from ...metamodel.expressions import AnyFailure, leaves
from ...metamodel.notices import NoticeLog
from ...metamodel.paths import all_components
from ...metamodel.safety import Component, SafetyModel
from .assumed_logic import stated_logic
from .causes import has_parts, hosts_of, with_ancestors
from .expansion import PartInstance


def note_isolated_parts(model: SafetyModel, root: PartInstance, log: NoticeLog) -> None:
    """Warn of each part of the architecture that no connection, guest or stated logic relies on.

    A part counts with one around it that is a host or is named as a whole. Only the outermost is named.
    """
    paths = {component: path for path, component in all_components(model)}
    wholes = {paths[host] for each in paths for host in each.allocated_to}
    joined = {paths[each] for each in _connected(model)}
    for owner, scope in stated_logic(model):
        for operand in leaves(owner.logic) if owner.logic else ():
            path = (*paths[scope.eContainer()], *getattr(operand, "path", ()))
            if path != paths[scope.eContainer()]:
                (wholes if isinstance(operand, AnyFailure) else joined).add(path)
    relied_on = {path[:end] for path in wholes | joined for end in range(len(path) + 1)}
    pending = list(root.parts.values())
    for part in pending:
        if part.path not in relied_on:
            if part.described:
                lead = "a part is connected to nothing and hosts nothing, so a connector or an allocation may be missing"
                log.add(Code.PART_NOT_CONNECTED, lead, part.dotted(), part.location)
        elif part.path not in wholes:
            pending += part.parts.values()


def note_parts_on_a_bus_alone(model: SafetyModel, root: PartInstance, log: NoticeLog) -> None:
    """Warn of each part whose only hosts carry its signals, since those would pass for its hardware."""
    buses = {
        each.path: {bus.path for bus in each.buses} for each in root.with_parts() if each.buses
    }
    paths = {component: path for path, component in all_components(model)} if buses else {}
    for component, path in paths.items():
        hosts = {paths[each] for each in hosts_of(component)}
        around = (buses.get(paths[each], ()) for each in with_ancestors(component))
        is_whole = not any(map(has_parts, component.implementations))
        if is_whole and hosts and not hosts.difference(*around):
            lead = "a function's signals are allocated and it is not, so its hardware is missing"
            log.add(Code.RUNS_ON_NO_HARDWARE, lead, ".".join(path), component.location)


def _connected(model: SafetyModel) -> Iterator[Component]:
    for _, component in all_components(model):
        for each in (link for one in component.implementations for link in one.connections):
            yield from (each.sender.eContainer(), each.receiver.eContainer())
