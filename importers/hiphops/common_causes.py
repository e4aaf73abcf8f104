"""Common causes: a perspective defines each as an event, and components link placeholders to it.

No public text has the tags for the cause and the link. So a cause is any named element under a
child of the perspective with CCF in its tag, and a link is any further text of the placeholder.
"""

from collections.abc import Iterator
from dataclasses import dataclass

from ...files.xml import XmlElement, XmlFile, attributes, tag, text
from ...metamodel.codes import Code
from ...metamodel.expressions import Deviation, Event
from ...metamodel.naming import UniqueNames
from ...metamodel.notices import NoticeLog
from ...metamodel.safety import (
    Component,
    Connection,
    Direction,
    FailureMode,
    Gate,
    Implementation,
    OutputDeviation,
    Port,
)

_FAILURE_CLASS = "CommonCause"


@dataclass(frozen=True)
class Placeholder:
    """A `PotentialCCF`, with the gate that stands for it in its component's logic."""

    perspective: str
    path: tuple[str, ...]
    element: XmlElement
    gate: Gate

    def links(self) -> list[str]:
        inner = (each for each in self.element if tag(each) not in ("Name", "Description"))
        texts = [text(each) for link in inner for each in link.iter()]
        texts += (value for each in self.element.iter() for value in attributes(each).values())
        return list(dict.fromkeys(filter(None, map(str.strip, texts))))


def holds_causes(element: XmlElement) -> bool:
    return "CCF" in tag(element).upper()


def actual_causes(perspective: XmlElement) -> Iterator[XmlElement]:
    for holder in filter(holds_causes, perspective):
        yield from [holder] if text(holder, "Name") else holder


def link_common_causes(
    file: XmlFile,
    system: Component,
    causes: list[FailureMode],
    placeholders: list[Placeholder],
    log: NoticeLog,
) -> None:
    """Add the common causes as failure modes of a new component, wired to their placeholders."""
    outputs = _add_source(system, causes) if causes else {}
    for each in placeholders:
        name, links = ".".join((*each.path, each.gate.name)), each.links()
        wanted = [link.removeprefix(f"{each.perspective}::") for link in links]
        if not links:
            lead = "a <PotentialCCF> that is linked to no common cause is taken never to occur"
            log.add(Code.TAKEN_NEVER_TO_OCCUR, lead, name, file.at(each.element))
        elif len(wanted) == 1 and wanted[0] in outputs:
            port = _lead_in(outputs[wanted[0]], each.gate.eContainer().eContainer(), system)
            each.gate.logic = Deviation(_FAILURE_CLASS, port.name)
        else:
            lead = "the link from a <PotentialCCF> to its common cause cannot be followed"
            log.add(
                Code.COMMON_CAUSE_UNRESOLVED, lead, name, file.at(each.element), ", ".join(links)
            )


def _add_source(system: Component, causes: list[FailureMode]) -> dict[str, Port]:
    parts = system.implementations[0].components
    name = UniqueNames(*(each.name for each in parts)).take("CommonCauses")
    ports = {each.name: Port(name=each.name, direction=Direction.OUT) for each in causes}
    deviations = [
        OutputDeviation(failure_class=_FAILURE_CLASS, port=port, logic=Event(cause))
        for cause, port in ports.items()
    ]
    own = Implementation(name=name, failure_modes=causes, output_deviations=deviations)
    parts.append(Component(name=name, ports=list(ports.values()), implementations=[own]))
    return ports


def _lead_in(source: Port, component: Component, system: Component) -> Port:
    """Add and return an input of a component, wired to `source` through each enclosing component."""
    around: Implementation = component.eContainer()
    parent: Component = around.eContainer()
    sender = source if parent is system else _lead_in(source, parent, system)
    port = Port(name=UniqueNames(*(each.name for each in component.ports)).take(source.name))
    component.ports.append(port)
    around.connections.append(Connection(sender=sender, receiver=port))
    return port
