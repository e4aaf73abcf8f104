"""The failure logic of an error behaviour: equations in the HiP-HOPS notation."""

import re
from collections.abc import Iterator

from ...metamodel.codes import Code
from ...metamodel.diagnostics import InputError, located, suggestion
from ...metamodel.expression_syntax import parse_expression, read_operand
from ...metamodel.expressions import (
    Constant,
    Deviation,
    Event,
    Expression,
    FromAllocation,
    any_of,
    substitute,
)
from .vocabulary.concepts import FAULTS, INPUT, OUTPUT, Concept, ConceptLog

_OTHER_NOTATIONS = {"ALTARICA": "AltaRica", "AADL": "AADL"}
_QUOTED = re.compile(r'"[^"]*"')
# An equation ends at a semicolon, or where the next line starts another.
_SEPARATOR = re.compile(r";|\n(?=[^\n;=]*[^\s;=][ \t]*=)")


class EquationReader:
    """Reads logic against the members of one error model type, given with their unique names.

    A name that several members share means any of them.
    """

    def __init__(self, names: dict[Concept, str], log: ConceptLog) -> None:
        self._names, self._log = names, log
        self._faults: dict[str, list[Concept]] = {}
        self._ports: dict[str, list[Concept]] = {}
        for member in names:
            if member.kind in (*FAULTS, INPUT, OUTPUT):
                index = self._faults if member.kind in FAULTS else self._ports
                index.setdefault(member.name, []).append(member)

    def equations(self, behaviour: Concept) -> Iterator[tuple[str, Concept, Expression]]:
        """The failure class, the output and the causes of each equation."""
        logic = behaviour.values.get("failureLogic", "")
        with located(behaviour.location, f"error behaviour '{behaviour}'"):
            if logic and (other := _OTHER_NOTATIONS.get(behaviour.values.get("type", "").upper())):
                raise InputError(
                    f"its logic is in {other}, which asilkit does not analyse",
                    hint="Write it in the HiP-HOPS notation, as in Omission-out = fault OR Omission-in.",
                )
            if logic and behaviour.values.get("type", "HIP_HOPS").upper() != "HIP_HOPS":
                lead = "a behaviour of another kind is read as if it were in the HiP-HOPS notation"
                self._log.about(
                    Code.UNKNOWN_NOTATION, lead, behaviour, detail=behaviour.values["type"]
                )
            for left, right in _split(logic):
                failure_class, ports = self._deviation(left)
                if failure_class is None:
                    raise InputError(
                        f"'{left}' must be a failure class and a port, as in Omission-out"
                    )
                causes = self._causes(right, behaviour) if right else Constant(False)
                if not right:
                    lead = "a deviation whose equation has no right side is taken never to occur"
                    self._log.about(
                        Code.TAKEN_NEVER_TO_OCCUR, lead, behaviour, f"{left} in {behaviour}"
                    )
                outputs = [each for each in ports if each.kind == OUTPUT]
                if not outputs:
                    self._log.about(
                        Code.UNKNOWN_PORT,
                        "an equation for an output that its type does not have is ignored",
                        behaviour,
                        f"{left} in {behaviour}",
                    )
                yield from ((failure_class, output, causes) for output in outputs)

    def _causes(self, logic: str, behaviour: Concept) -> Expression:
        def meaning(operand: Expression) -> Expression:
            match operand:
                case FromAllocation(Event(text)):
                    return FromAllocation(_plain_operand(text))
                case Event(text):
                    return self._operand(text, behaviour)
            return operand

        return substitute(parse_expression(logic, Event, self._faults), meaning)

    def _operand(self, text: str, behaviour: Concept) -> Expression:
        plain = _plain_operand(text)
        failure_class, ports = self._deviation(text)
        if faults := self._faults.get(plain.name if isinstance(plain, Event) else text):
            if ports:
                raise InputError(
                    f"'{text}' is both a fault and a deviation at a port",
                    hint="Put the fault's name, or the failure class, in double quotes.",
                )
            return any_of(Event(self._names[each]) for each in faults)
        if failure_class is None:
            hint = suggestion(text, self._faults)
            if text in self._ports:
                hint = f"A port needs a failure class, as in Omission-{text}."
            raise InputError(f"its type has no internal or process fault '{text}'", hint=hint)
        if not ports and (faults := self._faults_with_value(text, plain)):
            return any_of(Event(self._names[each]) for each in faults)
        if not ports:
            if len(text.split()) > 1 and '"' not in text:
                raise InputError(f"'{text}' names no port", hint="Is an operator missing?")
            self._log.about(
                Code.UNKNOWN_PORT,
                "a deviation at a port that its type does not have is taken never to occur",
                behaviour,
                f"{text} in {behaviour}",
            )
        # Where an input and an output share a name, causes come from the input.
        ports = [each for each in ports if each.kind == INPUT] or ports
        return any_of(Deviation(failure_class, self._names[each]) for each in ports)

    def _faults_with_value(self, text: str, plain: Event | Deviation) -> list[Concept]:
        """The faults that an operand of the form `Class-fault` names.

        A fault's datatype lists the classes that it can have.
        """
        names = [plain.port] if isinstance(plain, Deviation) else []
        names += (text[hyphen.end() :].strip() for hyphen in re.finditer("-", text))
        return next(filter(None, map(self._faults.get, names)), [])

    def _deviation(self, text: str) -> tuple[str | None, list[Concept]]:
        plain = _plain_operand(text)
        if not isinstance(plain, Deviation):
            return None, []
        if plain.port not in self._ports and '"' not in text:
            for hyphen in re.finditer("-", text):  # The class may hold a hyphen too.
                if ports := self._ports.get(text[hyphen.end() :].strip()):
                    return text[: hyphen.start()].strip(), ports
        return plain.failure_class, self._ports.get(plain.port, [])


def _plain_operand(text: str) -> Event | Deviation:
    """An operand as an event or a deviation.

    Names may hold dots and hyphens without quotes, so only the first hyphen divides class from
    port.
    """
    if '"' in text:
        operand = read_operand(text)
        assert isinstance(operand, Event | Deviation)
        if operand.path:
            raise InputError(f"'{text}' reaches into a part, which only a link can do")
        return operand
    failure_class, _, port = (each.strip() for each in text.partition("-"))
    return Deviation(failure_class, port) if failure_class and port else Event(text)


def _split(logic: str) -> Iterator[tuple[str, str]]:
    masked = _QUOTED.sub(lambda match: "_" * len(match[0]), logic)
    start = 0
    for end in (*(match.start() for match in _SEPARATOR.finditer(masked)), len(logic)):
        if equation := logic[start:end].strip():
            if masked.count("=", start, end) != 1:
                raise InputError(
                    f"'{equation[:80]}' is not one equation",
                    hint="Write Class-port = causes, with ';' between equations. Logic in another file is not read.",
                )
            sign = masked.index("=", start, end)
            yield logic[start:sign].strip(), logic[sign + 1 : end].strip()
        start = end + 1
