"""The fault trees of many architectures, synthesised once for all that differ only in their rates."""

from collections.abc import Hashable, Mapping
from dataclasses import dataclass, replace

from ...analysis.hazards import analyse, event_probabilities
from ...analysis.limits import Limits
from ...analysis.probability import TopEventDiagram
from ...metamodel.diagnostics import Notice
from ...metamodel.document import Document
from ...metamodel.expression_syntax import format_expression
from ...metamodel.instances import Architecture, Instance
from ...metamodel.safety import Component, Implementation, Port


@dataclass(frozen=True, eq=False)
class Structure:
    """What architectures with the same failure logic share."""

    diagrams: dict[str, TopEventDiagram]
    events: dict[str, list[int]]
    """Those in each hazard's cut sets."""
    warnings: list[Notice]


@dataclass(frozen=True)
class Variant:
    """The architecture with one choice of implementations."""

    architecture: Architecture
    structure: Structure
    probabilities: list[float | None]


class FaultTreeCache:
    def __init__(self, document: Document, limits: Limits) -> None:
        self._document, self._limits = replace(document, warnings=[]), limits
        self._shapes: dict[Hashable, int] = {}
        self._shape_of: dict[Implementation, int] = {}
        self._structures: dict[tuple[int, ...], Structure] = {}

    def __len__(self) -> int:
        return len(self._structures)

    def variant(self, implementations: Mapping[Component, Implementation]) -> Variant:
        document = self._document
        architecture = Architecture(document.model, implementations)
        key = tuple(map(self._shape, architecture.instances.values()))
        if key not in self._structures:
            limits = for_one_design(self._limits)
            analysis = analyse(document, limits=limits, implementations=implementations)
            self._structures[key] = Structure(
                {hazard.name: hazard.diagram for hazard in analysis.hazards},
                {hazard.name: sorted(hazard.family.events) for hazard in analysis.hazards},
                analysis.warnings,
            )
        probabilities = event_probabilities(architecture, document.settings.mission_time)
        return Variant(architecture, self._structures[key], probabilities)

    def _shape(self, instance: Instance) -> int:
        """A number for all of an instance, short of its subcomponents, that trees or ASILs depend on."""
        component, own = instance.component, instance.implementation
        if own not in self._shape_of:

            def end(port: Port) -> Hashable:
                owner = port.eContainer()
                return None if owner is component else owner.name, port.name

            shape = (
                instance.path,
                component.kind,
                tuple(component.allocated_to),
                tuple((port.name, port.direction) for port in component.ports),
                own.refinement,
                tuple((mode.name, mode.kind, mode.required_asil) for mode in own.failure_modes),
                tuple((gate.name, format_expression(gate.logic)) for gate in own.gates),
                tuple(
                    (
                        each.failure_class,
                        end(each.port),
                        each.logic and format_expression(each.logic),
                    )
                    for each in own.output_deviations
                ),
                tuple((end(line.sender), end(line.receiver)) for line in own.connections),
                # Chosen versions bring logic that belongs to this implementation alone.
                own if len(instance.failure_modes) < len(own.failure_modes) else None,
            )
            self._shape_of[own] = self._shapes.setdefault(shape, len(self._shapes))
        return self._shape_of[own]


def for_one_design(limits: Limits) -> Limits:
    """With a clock of their own, so that a search that runs out of time keeps what it has."""
    return replace(
        limits, seconds=None if limits.seconds is None else max(limits.seconds, 1), on_progress=None
    )
