"""The lines of a HiP-HOPS system."""

import functools

from ...files.xml import XmlElement, XmlFile, children, text
from ...metamodel.codes import Code
from ...metamodel.diagnostics import InputError, located, suggestion
from ...metamodel.expression_syntax import parse_expression
from ...metamodel.expressions import Event, Expression, Operation, Operator, fold
from ...metamodel.notices import NoticeLog
from ...metamodel.safety import Component, Connection, Implementation, Port, Refinement
from .operands import Names


def read_lines(
    file: XmlFile,
    system: XmlElement,
    component: Component,
    implementation: Implementation,
    names: Names,
    log: NoticeLog,
) -> None:
    """Add a connection from each source of each receiver.

    What the format leaves open is read so that no failure is lost, and remarked on.
    """

    @functools.cache
    def meanings(name: str) -> list[tuple[tuple[str, ...], Port]]:
        return names.ports(name, component, implementation)

    @functools.cache
    def end(name: str) -> Port:
        ports = [port for path, port in meanings(name) if len(path) < 2]
        if len(ports) > 1:
            raise InputError(
                f"'{name}' can mean more than one port",
                hint="Put the names that hold dots in double quotes.",
            )
        if not ports:
            known = [port.name for port in component.ports]
            known += [
                f"{part.name}.{port.name}"
                for part in implementation.components
                for port in part.ports
            ]
            raise InputError(f"there is no port '{name}'", hint=suggestion(name, known))
        return ports[0]

    def senders(expression: str, element: XmlElement) -> list[Port]:
        if meanings(expression):
            return [end(expression)]

        def leaf(operand: Expression) -> list[Port]:
            return [end(operand.name if isinstance(operand, Event) else expression)]

        def join(operation: Operation, operands: list[list[Port]]) -> list[Port]:
            if operation.operator is Operator.NOT:
                raise InputError(f"a line cannot negate its source, as '{expression}' does")
            if operation.operator is not Operator.OR:
                log.add(
                    Code.WIDER_READING,
                    f"{operation.operator} in a <PortExpression> is not understood, and is read as OR",
                    expression,
                    file.at(element),
                )
            return [port for ports in operands for port in ports]

        return fold(parse_expression(expression, Event), leaf, join)

    connections = []
    for line in children(system, "Lines", "Line"):
        default, kind = text(line, "Default") or "OR", text(line, "Type") or "Directed"
        for element in children(line, "Connections", "Connection"):
            receiver_name, location = file.required_text(element, "Port"), file.at(element)
            try:
                receiver = end(receiver_name)
                sources = senders(file.required_text(element, "PortExpression"), element)
            except InputError:
                if implementation.refinement is not Refinement.OWN_LOGIC:
                    with located(location, f"line in '{component.name}'"):
                        raise
                log.add(
                    Code.LINK_IGNORED,
                    "a broken line is left out of a subsystem that is not analysed",
                    receiver_name,
                    location,
                )
                continue
            pairs = [(sender, receiver) for sender in sources]
            if default.upper() != "OR":
                log.add(
                    Code.ELEMENT_IGNORED,
                    f"a line's <Default> '{default}' is not understood, and is read as OR",
                    receiver_name,
                    file.at(line),
                )
            if kind.lower() != "directed":
                log.add(
                    Code.WIDER_READING,
                    f"a line's <Type> '{kind}' is not understood, and is read as two-way",
                    receiver_name,
                    file.at(line),
                )
                pairs += [(receiver, sender) for sender in sources]
            connections += [
                Connection(sender=start, receiver=finish, source=location)
                for start, finish in pairs
            ]
    implementation.connections = connections
