"""Components as plain data, with nothing stated that the reader can tell by itself."""

import re
from collections import defaultdict
from collections.abc import Iterator
from typing import Any

from ...importers.yaml.vocabulary.keys import (
    ALTERNATIVE,
    COMPONENT,
    GATE,
    IMPLEMENTATION,
    NARROWING,
    OUTPUT,
    PORT,
)
from ...importers.yaml.vocabulary.names import spell_end, spell_host
from ...importers.yaml.vocabulary.sources import Sources, waits
from ...metamodel.expressions import Deviation, any_of, leaves
from ...metamodel.instances import by_name, current_implementation, is_condition
from ...metamodel.paths import ModelPaths, all_components
from ...metamodel.safety import (
    Component,
    Direction,
    Gate,
    Hazard,
    Implementation,
    NarrowingKind,
    OutputDeviation,
    Port,
    Refinement,
    SafetyModel,
)
from .basic_events import basic_event
from .layout import WIDTH, Lines
from .logic import LogicScope, spell_deviation
from .records import each_named, one_or_list, record, short_record

_PLACEHOLDER = re.compile(r"Default|Implementation\d*")
"""What tools call an implementation that nobody has named."""


class ComponentWriter:
    def __init__(self, model: SafetyModel, paths: ModelPaths) -> None:
        self._paths = paths
        self._open = _without_source(model)
        self._implied = _implied_directions(model)
        self._chosen = {one for each in model.variants for one in each.implementations}
        names = [each.implementations[0].name for path, each in all_components(model) if path]
        self._name_of_all = names[0] if names[1:] and len(set(names)) == 1 else None

    def component(self, component: Component) -> dict[str, Any]:
        first, *others = component.implementations
        declared = (
            (name, port)
            for name, port in each_named(component.ports, "port")
            if self._must_declare(port)
        )
        keys: dict[str, Any] = {
            "runs-on": one_or_list(
                spell_host(each, component, self._paths) for each in component.allocated_to
            ),
            "ports": {name: short_record(PORT, port) for name, port in declared},
            "narrowed": self._narrowed(component),
        }
        if others or first.description or first.excluded_from_optimisation:
            keys["alternatives"] = {
                name: record(ALTERNATIVE, each, self._behaviour(each))
                for name, each in each_named(component.implementations, "implementation")
            }
            current = current_implementation(component)
            keys["current"] = None if current is first else current.name
        else:
            keys["implementation"] = first.name if self._is_named(component) else None
        if component.included_in_optimisation != bool(others):
            keys["optimise"] = component.included_in_optimisation
        own = (
            {} if "alternatives" in keys else record(IMPLEMENTATION, first, self._behaviour(first))
        )
        written = record(COMPONENT, component, keys) | own
        return {key: written[key] for key in COMPONENT.keys if key in written}

    def _behaviour(self, implementation: Implementation) -> dict[str, Any]:
        scope = LogicScope(implementation)
        by_name([*implementation.failure_modes, *implementation.gates], "event")
        events = [(each.name, each) for each in implementation.failure_modes]
        parts = {}
        for name, part in each_named(implementation.components, "component"):
            parts[name] = self.component(part)
        return {
            "decided-by": _refinement(implementation),
            "conditions": {name: basic_event(each) for name, each in events if is_condition(each)},
            "failure-modes": {
                name: basic_event(each) for name, each in events if not is_condition(each)
            },
            "gates": {
                each.name: short_record(GATE, each, {"cause": scope.text(each.logic)})
                for each in implementation.gates
            },
            "outputs": _outputs(implementation, scope),
            "components": parts,
            "connections": _connections(implementation),
            "open": self._open_entries(implementation),
        }

    def _open_entries(self, implementation: Implementation) -> list[str]:
        """The entries under `open`: the needed ones as the engineer stated them, and other stated ports."""
        component = implementation.eContainer()
        records = (each for each in component.narrowings if each.kind is NarrowingKind.OPEN)
        stated = {name: None for each in records for name in each.subjects}
        needed = self._open.get(implementation, ())
        ports = [each.partition("-")[2] for each in needed]
        entries = [
            port if port in stated else each for each, port in zip(needed, ports, strict=True)
        ]
        entries += (each.name for each in component.ports if each.name in stated)
        return list(dict.fromkeys(entries))

    def _narrowed(self, component: Component) -> list[Any]:
        """A component's narrowings, without those that `open` already states."""
        return [
            short_record(NARROWING, each)
            for each in component.narrowings
            if each.kind is not NarrowingKind.OPEN
            or not any(
                {*each.subjects} <= {*self._open_entries(one)} for one in component.implementations
            )
        ]

    def _is_named(self, component: Component) -> bool:
        """Whether a component's only implementation has a name that is worth writing."""
        if component.implementations[0] in self._chosen:
            return True
        name = component.implementations[0].name
        is_usual = name in (component.name, component.design, self._name_of_all)
        return not (is_usual or _PLACEHOLDER.fullmatch(name))

    def _must_declare(self, port: Port) -> bool:
        return bool(port.description) or self._implied.get(port) is not port.direction


def _refinement(implementation: Implementation) -> Refinement | None:
    """The value of `decided-by`; None unless it switches off the subsystem or the own logic."""
    switched_off = {
        Refinement.OWN_LOGIC: implementation.components or implementation.connections,
        Refinement.SUBSYSTEM: implementation.output_deviations,
    }
    return implementation.refinement if switched_off.get(implementation.refinement) else None


def _outputs(implementation: Implementation, scope: LogicScope) -> dict[str, Any]:
    """The output deviations as plain data. Several causes of one deviation are joined with OR."""
    alike: dict[str, list[OutputDeviation]] = defaultdict(list)
    for each in implementation.output_deviations:
        alike[spell_deviation(Deviation(each.failure_class, each.port.name))].append(each)
    written = {}
    for key, outputs in alike.items():
        causes = [each.logic for each in outputs if each.logic and not each.is_assumed]
        assumed = [each.logic for each in outputs if each.logic and each.is_assumed]
        keys = {
            "cause": scope.text(any_of(causes)) if causes else None,
            "assumed-cause": scope.text(any_of(assumed)) if assumed else None,
            "description": " ".join(filter(None, (each.description for each in outputs))),
        }
        written[key] = short_record(OUTPUT, None, keys)
    return written


def _connections(implementation: Implementation) -> Lines:
    def end(port: Port) -> str:
        owner = port.eContainer()
        return spell_end(
            (port.name,) if owner is implementation.eContainer() else (owner.name, port.name)
        )

    by_sender: dict[str, list[str]] = {}
    for each in implementation.connections:
        sender, receiver = end(each.sender), end(each.receiver)
        lines = by_sender.setdefault(sender, [])
        if lines and len(lines[-1]) + len(receiver) < WIDTH - 10:
            lines[-1] += f", {receiver}"
        else:
            lines.append(f"{sender} -> {receiver}")
    return Lines(line for lines in by_sender.values() for line in lines)


def _without_source(model: SafetyModel) -> dict[Implementation, dict[str, None]]:
    """For each implementation, the deviations that have no source and must be declared `open`."""
    sources, found = Sources(model), defaultdict[Implementation, dict[str, None]](dict)
    for operand, owner, scope in waits(model):
        if isinstance(operand, Deviation):
            sides = sources.sides(scope, operand, isinstance(owner, Hazard))
            if sources.is_in_vain(sides, operand.failure_class):
                found[scope][spell_deviation(operand)] = None
    return found


def _implied_directions(model: SafetyModel) -> dict[Port, Direction]:
    """The directions that the reader infers for undeclared ports. Ports it would refuse have none."""
    uses: dict[Port, set[Direction]] = defaultdict(set)
    senders: list[Port] = []
    named_as_parts: list[Port] = []
    for _, component in all_components(model):
        ports = {each.name: each for each in component.ports}
        for each in component.implementations:
            named_as_parts += filter(None, (ports.get(part.name) for part in each.components))
            for port in filter(None, map(ports.get, _awaited_ports(each))):
                uses[port].add(Direction.IN)
            for output in each.output_deviations:
                uses[output.port].add(Direction.OUT)
            for link in each.connections:
                leads_out = link.receiver.eContainer() is component
                uses[link.receiver].add(Direction.OUT if leads_out else Direction.IN)
                if link.sender.eContainer() is component:
                    uses[link.sender].add(Direction.IN)
                else:
                    senders.append(link.sender)
    for port in [*named_as_parts, *(each for each in senders if Direction.OUT not in uses[each])]:
        uses.pop(port, None)
    return {port: Direction.INOUT if len(ways) > 1 else min(ways) for port, ways in uses.items()}


def _awaited_ports(implementation: Implementation) -> Iterator[str]:
    owners: list[Gate | OutputDeviation] = [
        *implementation.gates,
        *implementation.output_deviations,
    ]
    for logic in filter(None, (each.logic for each in owners)):
        yield from (
            each.port for each in leaves(logic) if isinstance(each, Deviation) and not each.path
        )
