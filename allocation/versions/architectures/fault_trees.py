"""The fault trees of many architectures, synthesised once for all that differ only in their rates."""

import functools
import math
from collections.abc import Hashable, Mapping
from dataclasses import dataclass, replace

from ....analysis.certain_events import is_stated_as_certain
from ....analysis.hazards import analyse_architecture, event_probabilities
from ....analysis.quantities.probability import TopEventDiagram
from ....analysis.resources.limits import Limits
from ....analysis.synthesis.common_causes import CommonCauses
from ....documents.document import Document
from ....metamodel.expression_syntax import format_expression
from ....metamodel.instances import Architecture
from ....metamodel.notices import Notice
from ....metamodel.safety import Component, FailureMode, Implementation, Port


@dataclass(frozen=True, eq=False)
class Structure:
    """The diagrams and notices that all architectures with the same failure logic share."""

    diagrams: dict[str, TopEventDiagram]
    events: dict[str, list[int]]
    """The events in each hazard's cut sets."""
    warnings: list[Notice]
    common_causes: CommonCauses


@dataclass(frozen=True)
class Configuration:
    """The fault trees and figures of the architecture under one choice of implementations."""

    structure: Structure
    probabilities: dict[FailureMode, float | None]
    """The probability of each failure mode, in the order of the structure's events."""
    cost: float
    weight: float


@dataclass(frozen=True)
class _Part:
    """An implementation as plain data, which is many times quicker to read than the model."""

    shape: int
    """A number that is equal where all that trees or ASILs depend on is equal, subcomponents aside."""
    twin: Implementation
    """The first implementation of the same component and shape; itself if it has subcomponents."""
    failure_modes: list[FailureMode]
    cost: float
    weight: float


class FaultTreeCache:
    """Synthesises fault trees for choices of implementations, once for each distinct structure."""

    def __init__(self, document: Document, limits: Limits) -> None:
        self._document, self._limits = without_acceptances(document), limits
        self._no_choices = {each: None for each in document.model.modules if each.alternatives}
        self._replaced = {module.failure_mode for module in document.model.modules}
        self._mechanisms = {each.name: each for each in document.model.mechanisms}
        self._shapes: dict[Hashable, int] = {}
        self._twins: dict[Hashable, Implementation] = {}
        self._structures: dict[Hashable, Structure] = {}
        self._probabilities: dict[FailureMode, float | None] = {}
        self._part = functools.cache(self._read_part)
        self._layout = functools.lru_cache(maxsize=1024)(self._lay_out)

    def __len__(self) -> int:
        return len(self._structures)

    def architecture(self, implementations: Mapping[Component, Implementation]) -> Architecture:
        """The model with these implementations, and with no versions in the modules that are open."""
        return Architecture(self._document.model, implementations, self._no_choices)

    def configuration(self, implementations: Mapping[Component, Implementation]) -> Configuration:
        """The trees and figures under these implementations.

        Implementations with the same logic are twins and share their trees. So the trees are looked
        up for the first twin of each, and then given the chosen one's own rates, cost and weight.
        """
        by_twin = {self._part(each).twin: self._part(each) for each in implementations.values()}
        structure, in_use, modes = self._layout(tuple(by_twin))
        own = {
            theirs: ours
            for twin, part in by_twin.items()
            for theirs, ours in zip(self._part(twin).failure_modes, part.failure_modes, strict=True)
        }
        modes = [own.get(mode, mode) for mode in modes]
        if not all(map(self._probabilities.__contains__, modes)):
            architecture = self.architecture(implementations)
            found = event_probabilities(architecture, self._document.settings.mission_time)
            self._probabilities |= zip(architecture.basic_events.values(), found, strict=True)
        parts = [by_twin.get(each) or self._part(each) for each in in_use]
        return Configuration(
            structure,
            {mode: self._probabilities[mode] for mode in modes},
            cost=math.fsum(part.cost for part in parts),
            weight=math.fsum(part.weight for part in parts),
        )

    def _lay_out(
        self, chosen: tuple[Implementation, ...]
    ) -> tuple[Structure, list[Implementation], list[FailureMode]]:
        implementations = {each.eContainer(): each for each in chosen}
        architecture = self.architecture(implementations)
        instances = architecture.instances.values()
        key = tuple((each.path, self._part(each.implementation).shape) for each in instances)
        if key not in self._structures:
            limits = for_one_design(self._limits)
            analysis = analyse_architecture(self._document, architecture, limits)
            self._structures[key] = Structure(
                {hazard.name: hazard.diagram for hazard in analysis.hazards},
                {each.name: sorted(each.family.events) for each in analysis.hazards if each.family},
                analysis.notices,
                analysis.trees.common_causes,
            )
        in_use = [each.implementation for each in instances]
        return self._structures[key], in_use, list(architecture.basic_events.values())

    def _read_part(self, own: Implementation) -> _Part:
        component = own.eContainer()

        def end(port: Port) -> Hashable:
            return None if port.eContainer() is component else port.eContainer().name, port.name

        features = (
            component.kind,
            component.design,
            component.assumed_asil,
            tuple(component.allocated_to),
            tuple((port.name, port.direction) for port in component.ports),
            own.refinement,
            tuple(
                (mode.name, mode.kind, mode.nature, mode.required_asil, is_stated_as_certain(mode))
                for mode in own.failure_modes
            ),
            tuple((mode.assumed_asil, self._protection_of(mode)) for mode in own.failure_modes),
            tuple((gate.name, format_expression(gate.logic)) for gate in own.gates),
            tuple(
                (each.failure_class, end(each.port), each.logic and format_expression(each.logic))
                for each in own.output_deviations
            ),
            tuple((end(line.sender), end(line.receiver)) for line in own.connections),
            # Versions bring logic that belongs to this implementation alone.
            None if self._replaced.isdisjoint(own.failure_modes) else own,
            tuple(each for each in self._mechanisms.values() if each.provider is component),
        )
        shape = self._shapes.setdefault(features, len(self._shapes))
        twin = own if own.components else self._twins.setdefault((component, shape), own)
        return _Part(shape, twin, list(own.failure_modes), own.cost, own.weight)

    def _protection_of(self, mode: FailureMode) -> Hashable:
        """Which mechanisms act on a failure mode, and how, since their levels follow from that."""
        kinds = [
            (name, bool(each.coverage), bool(each.latent_coverage))
            for name, mechanism in self._mechanisms.items()
            for each in mechanism.coverages
            if each.failure_mode is mode
        ]
        if mode.mechanism in self._mechanisms:
            is_covered = bool(mode.coverage) or any(each.coverage for each in mode.goal_coverages)
            kinds.append((mode.mechanism, is_covered, bool(mode.latent_coverage)))
        return tuple(kinds)


def for_one_design(limits: Limits) -> Limits:
    """The limits for analysing one design.

    They have a clock of their own, so that a search that runs out of time keeps what it has.
    """
    seconds = None if limits.seconds is None else max(limits.seconds, 1)
    return replace(limits, seconds=seconds, on_progress=None)


def without_acceptances(document: Document) -> Document:
    """The document for analysing one design, in which no `[[accept]]` entry counts as unused."""
    return replace(
        document, warnings=[], accepted=[], settings=replace(document.settings, accept=())
    )
