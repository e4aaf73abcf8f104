"""Write a HiP-HOPS input model, as plain XML or zipped as a .hipx."""

import io
import zipfile
from dataclasses import replace

from ..importers.hiphops.outermost import OUTERMOST
from ..metamodel.diagnostics import OutputError
from ..metamodel.expression_syntax import format_operand
from ..metamodel.expressions import Deviation, Event, Expression, FromAllocation, leaves, substitute
from ..metamodel.instances import Architecture, current_implementation
from ..metamodel.safety import (
    Component,
    ComponentKind,
    ConstantRate,
    Direction,
    DormantFailure,
    FailureMode,
    FailureModeKind,
    FixedProbability,
    Gate,
    Hazard,
    Implementation,
    Port,
    Refinement,
)
from .exporter import Export, Exporter
from .hiphops_in_place import with_current_implementations
from .losses import Losses, keeps_its_text
from .notation import unmistakable
from .xml_tags import Tag, values

_PERSPECTIVE = "Default"
_PORT_TYPES = {Direction.IN: "Inport", Direction.OUT: "Outport", Direction.INOUT: "Both"}
_BLOCK_TYPES = {
    Refinement.OWN_LOGIC: "NotRefined",
    Refinement.SUBSYSTEM: "Refined",
    Refinement.BOTH: "Both",
}


def _render(export: Export) -> bytes:
    document, losses = export.document, Losses(export, "a HiP-HOPS model")
    architecture = Architecture(document.model)
    for name, mode in architecture.failure_modes.items():
        if mode.asil is not None:
            losses.add("allocated ASILs (the format hiphops-results has)", name)
    if keeps_its_text(export, "hiphops"):
        data, member = with_current_implementations(document), document.sources[0].archive_member
    else:
        data, member = _Writer(export, architecture, losses).model().as_file(), None
    losses.report()
    if export.path.suffix.lower() == ".hipx":
        return data if member else _zipped(data, f"{export.path.stem}.xml")
    if member and export.path.resolve() != document.sources[0].path.resolve():
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            return archive.read(member)
    return data


def _zipped(content: bytes, name: str) -> bytes:
    archive = io.BytesIO()
    member = zipfile.ZipInfo(name)  # Its date is fixed, so the bytes are the same in every run.
    member.create_system = 0
    with zipfile.ZipFile(archive, "w") as writer:
        writer.writestr(member, content, zipfile.ZIP_DEFLATED)
    return archive.getvalue()


class _Writer:
    def __init__(self, export: Export, architecture: Architecture, losses: Losses) -> None:
        self._export, self._architecture, self._losses = export, architecture, losses
        root = architecture.root
        is_plain = not (root.ports or root.events or root.component.allocated_to)
        self._prefix = () if is_plain else (root.component.name or OUTERMOST,)
        """A perspective has no ports or events, so a system with those goes into a component."""

    def model(self) -> Tag:
        model, root = self._architecture.model, self._architecture.root
        if self._prefix:
            system = Tag("System", [Tag("Components", [self._component(model.system, ())])])
        else:
            system = self._system(model.system, root.implementation, ())
        for module in model.modules:
            self._losses.add("modules and their candidate versions", module.name)
        time = model.mission_time
        perspective = Tag("Perspective", [Tag("Name", _PERSPECTIVE), system])
        head = values(
            Name=model.name,
            Description=model.description or None,
            RiskTime=self._export.document.settings.mission_time if time is None else time,
        )
        hazards = Tag("Hazards", map(self._hazard, model.hazards))
        return Tag("Model", [*head, hazards, Tag("Perspectives", [perspective])])

    def _hazard(self, hazard: Hazard) -> Tag:
        def from_perspective(operand: Expression) -> Expression:
            if isinstance(operand, Event | Deviation):
                return replace(operand, path=(*self._prefix, *operand.path))
            return operand

        level = self._export.document.settings.asil if hazard.asil is None else hazard.asil
        head = values(
            Name=hazard.name,
            Description=hazard.description,
            Severity=hazard.severity,
            SafetyRequirement=None if level is None else int(level),
        )
        logic = self._logic(substitute(hazard.logic, from_perspective), hazard.name)
        return Tag("Hazard", [*head, _causes(logic)])

    def _system(
        self, owner: Component, implementation: Implementation, path: tuple[str, ...]
    ) -> Tag:
        def end(port: Port) -> str:
            part = port.eContainer()
            return format_operand(Event(port.name, () if part is owner else (part.name,)))

        senders: dict[Port, list[str]] = {}
        for connection in implementation.connections:
            senders.setdefault(connection.receiver, []).append(end(connection.sender))
        lines = []
        for receiver, sources in senders.items():
            ends = values(Port=end(receiver), PortExpression=" OR ".join(sources))
            connections = Tag("Connections", [Tag("Connection", ends)])
            lines.append(Tag("Line", [*values(Default="OR", Type="Directed"), connections]))
        _, _, inner = self._contents(owner, implementation)
        parts = (self._component(each, (*path, each.name)) for each in inner)
        return Tag(
            "System", [Tag("Name", owner.name), Tag("Components", parts), Tag("Lines", lines)]
        )

    def _component(self, component: Component, path: tuple[str, ...]) -> Tag:
        name = ".".join(path) or component.name
        if component.kind is not ComponentKind.UNSPECIFIED:
            self._losses.add("whether a component is software or hardware", name)
        head = values(
            Type="" if path else OUTERMOST,
            Name=(path or self._prefix)[-1],
            Description=component.description or None,
            RiskTime=component.mission_time or 0,
            IncludeInOptimisation=component.included_in_optimisation,
        )
        ports = (
            Tag("Port", values(Type=_PORT_TYPES[each.direction], Name=each.name))
            for each in component.ports
        )
        hosts = [Tag("Current", self._host_name(each)) for each in component.allocated_to]
        current = current_implementation(component)
        alternatives = [
            self._implementation("Alternative", component, each, path)
            for each in component.implementations
            if each is not current
        ]
        implementations = [
            self._implementation("Current", component, current, path),
            Tag("Alternatives", alternatives) if alternatives else None,
        ]
        allocations = Tag("Allocations", hosts) if hosts else None
        return Tag(
            "Component",
            [*head, Tag("Ports", ports), allocations, Tag("Implementations", implementations)],
        )

    def _host_name(self, host: Component) -> str:
        path = []
        while host is not self._architecture.model.system:
            path.append(host.name)
            host = host.eContainer().eContainer()
        return f"{_PERSPECTIVE}::{'.'.join((*self._prefix, *reversed(path)))}"

    def _implementation(
        self, role: str, component: Component, implementation: Implementation, path: tuple[str, ...]
    ) -> Tag:
        name = ".".join(path) or component.name
        failure_modes, own_gates, parts = self._contents(component, implementation)
        has_subsystem = bool(parts or implementation.connections)
        refinement = implementation.refinement
        if refinement is Refinement.OWN_LOGIC and len(own_gates) > len(implementation.gates):
            if implementation.components or implementation.connections:
                raise OutputError(
                    f"the versions of '{name}' need a subsystem, and it has one that must stay out of the analysis",
                    hint="Write them to an .xmi, .eaxml or .uml file.",
                )
            refinement = Refinement.BOTH
        if refinement is Refinement.BOTH and not has_subsystem:
            refinement = Refinement.OWN_LOGIC
        head = values(
            Name=implementation.name,
            Description=implementation.description or None,
            ExcludeFromOptimisation=implementation.excluded_from_optimisation,
            Cost=implementation.cost,
            Weight=implementation.weight,
            HBlockType=_BLOCK_TYPES[refinement],
        )
        events = {each.name for each in (*implementation.failure_modes, *implementation.gates)}
        deviations = []
        for each in implementation.output_deviations:
            own = values(
                Name=unmistakable(Deviation(each.failure_class, each.port.name), events),
                Description=each.description or None,
                SystemOutport=False,
            )
            causes = _causes(self._logic(each.logic, name, events)) if each.logic else None
            deviations.append(Tag("OutputDeviation", [*own, causes]))
        gates = (
            Tag(
                "ExportedPropagation",
                values(Name=each.name, FailureExpression=self._logic(each.logic, name, events)),
            )
            for each in own_gates
        )
        if own_gates:
            self._losses.note(
                "gates are written as exported propagations, which HiP-HOPS itself may not accept as operands",
                name,
            )
        data = [
            Tag("BasicEvents", (self._event(each, path) for each in failure_modes)),
            Tag("OutputDeviations", deviations),
            Tag("ExportedPropagations", gates),
        ]
        system = self._system(component, implementation, path) if has_subsystem else None
        return Tag(role, [*head, Tag("FailureData", data), system])

    def _contents(
        self, component: Component, implementation: Implementation
    ) -> tuple[list[FailureMode], list[Gate], list[Component]]:
        """Its failure modes, gates and subcomponents, with chosen versions in their place."""
        instance, parts = self._architecture.instances.get(component), implementation.components
        if instance is None or instance.implementation is not implementation:
            return implementation.failure_modes, implementation.gates, parts
        gates = [each for each in instance.events.values() if isinstance(each, Gate)]
        inner = (each.component for each in instance.children.values())
        return instance.failure_modes, gates, list(dict.fromkeys([*parts, *inner]))

    def _event(self, mode: FailureMode, path: tuple[str, ...]) -> Tag:
        name = ".".join((*path, mode.name))
        if mode.required_asil is not None:
            self._losses.add("the lowest levels of failure modes", name)
        if mode.kind is not FailureModeKind.INTERNAL:
            self._losses.add("the origin of a failure in the process or the environment", name)
        match data := mode.unavailability:
            case FixedProbability():
                formula = Tag("Fixed", values(Unavailability=data.probability))
            case ConstantRate():
                rates = values(FailureRate=data.failure_rate, RepairRate=data.repair_rate)
                formula = Tag("Constant", rates)
                if data.initial_probability:
                    self._losses.add("initial probabilities", name)
            case DormantFailure():
                times = values(MTTR=data.repair_time, T=data.inspection_interval)
                formula = Tag("Dormant", [*values(FailureRate=data.failure_rate), *times])
            case _:
                formula = Tag("None")
        head = values(Name=mode.name, Description=mode.description or None)
        return Tag("BasicEvent", [*head, Tag("UnavailabilityFormula", [formula])])

    def _logic(self, logic: Expression, owner: str, events: set[str] | None = None) -> str:
        """`events` are the names in the implementation that has the logic. A hazard has none."""
        self._losses.note_notation(logic, owner)
        for operand in leaves(logic):
            match operand:
                case Deviation() if events is None:
                    pass
                case FromAllocation(Deviation()) | Event(_, [_, *_]) | Deviation(_, _, [_, *_]):
                    self._losses.note(
                        "logic names something in another component, which HiP-HOPS itself may not accept",
                        owner,
                    )
        return unmistakable(logic, events or ())


def _causes(logic: str) -> Tag:
    return Tag("Causes", [Tag("Cause", values(Probability="", FailureLogic=logic))])


EXPORTER = Exporter(_render, extensions=(".hipx",))
