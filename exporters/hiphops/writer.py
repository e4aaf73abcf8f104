"""Write a HiP-HOPS input model, as plain XML or zipped as a .hipx."""

import io
import zipfile
from dataclasses import replace

from ...files.xml_tags import Tag, values
from ...importers.hiphops.vocabulary import BLOCK_TYPES, OUTERMOST, PORT_TYPES
from ...metamodel.codes import Code
from ...metamodel.diagnostics import OutputError
from ...metamodel.expression_syntax import format_operand
from ...metamodel.expressions import (
    Deviation,
    Event,
    Expression,
    FromAllocation,
    leaves,
    substitute,
)
from ...metamodel.features import feature_keys
from ...metamodel.instances import current_implementation
from ...metamodel.safety import (
    Component,
    ConstantRate,
    DormantFailure,
    FailureMode,
    FixedProbability,
    Gate,
    Hazard,
    Implementation,
    Port,
    Refinement,
)
from ..exporter import Export, Exporter
from ..holdings import COMPONENTS, CONSTANT_RATES, FAILURE_LOGIC, FIXED_PROBABILITIES
from ..notation import note_additions, unmistakable
from .write_back import edited

_PERSPECTIVE = "Default"


def _render(export: Export) -> bytes:
    return _packed(_ModelWriter(export).model().as_file(), export, member=None)


def _write_back(export: Export) -> bytes:
    return _packed(edited(export), export, export.document.sources[0].archive_member)


def _packed(data: bytes, export: Export, member: str | None) -> bytes:
    """The data, zipped or not as the file's extension asks.

    If `data` is already zipped, `member` names the model in it.
    """
    if export.path.suffix.lower() == ".hipx":
        return data if member else _zipped(data, f"{export.path.stem}.xml")
    if member and export.path.resolve() != export.document.sources[0].path.resolve():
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


class _ModelWriter:
    def __init__(self, export: Export) -> None:
        self._export, self._architecture = export, export.architecture
        root = self._architecture.root
        is_plain = not (root.ports or root.events or root.component.allocated_to)
        self._prefix = () if is_plain else (root.component.name or OUTERMOST,)
        """The name of an extra outer component, if the system needs one.

        A perspective has no ports or events, so a system with those goes into a component.
        """

    def model(self) -> Tag:
        model, root = self._architecture.model, self._architecture.root
        if self._prefix:
            system = Tag("System", [Tag("Components", [self._component(model.system, ())])])
        else:
            system = self._system(model.system, root.implementation, ())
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
        head = values(
            Type="" if path else OUTERMOST,
            Name=(path or self._prefix)[-1],
            Description=component.description or None,
            RiskTime=component.mission_time or 0,
            IncludeInOptimisation=component.included_in_optimisation,
        )
        ports = (
            Tag("Port", values(Type=PORT_TYPES[each.direction], Name=each.name))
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
        steps = filter(None, (*self._prefix, self._export.paths.of(host).plain))
        return f"{_PERSPECTIVE}::{'.'.join(steps)}"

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
            HBlockType=BLOCK_TYPES[refinement],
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
            self._export.log.add(
                Code.WRITTEN_DIFFERENTLY,
                "gates are written as exported propagations, which HiP-HOPS itself may not accept as operands",
                name,
            )
        data = [
            Tag("BasicEvents", map(self._event, failure_modes)),
            Tag("OutputDeviations", deviations),
            Tag("ExportedPropagations", gates),
        ]
        system = self._system(component, implementation, path) if has_subsystem else None
        return Tag(role, [*head, Tag("FailureData", data), system])

    def _contents(
        self, component: Component, implementation: Implementation
    ) -> tuple[list[FailureMode], list[Gate], list[Component]]:
        """An implementation's failure modes, gates and subcomponents, with chosen versions in place."""
        instance, parts = self._architecture.instances.get(component), implementation.components
        if instance is None or instance.implementation is not implementation:
            return implementation.failure_modes, implementation.gates, parts
        gates = [each for each in instance.events.values() if isinstance(each, Gate)]
        inner = (each.component for each in instance.children.values())
        return instance.failure_modes, gates, list(dict.fromkeys([*parts, *inner]))

    def _event(self, mode: FailureMode) -> Tag:
        match data := mode.unavailability:
            case FixedProbability():
                formula = Tag("Fixed", values(Unavailability=data.probability))
            case ConstantRate():
                rates = values(FailureRate=data.failure_rate, RepairRate=data.repair_rate)
                formula = Tag("Constant", rates)
            case DormantFailure():
                times = values(MTTR=data.repair_time, T=data.inspection_interval)
                formula = Tag("Dormant", [*values(FailureRate=data.failure_rate), *times])
            case _:
                formula = Tag("None")
        head = values(Name=mode.name, Description=mode.description or None)
        return Tag("BasicEvent", [*head, Tag("UnavailabilityFormula", [formula])])

    def _logic(self, logic: Expression, owner: str, events: set[str] | None = None) -> str:
        """Logic as text, with a notice of anything that HiP-HOPS itself may not accept.

        `events` are the names in the implementation that has the logic. A hazard has none.
        """
        note_additions(logic, owner, self._export)
        for operand in leaves(logic):
            match operand:
                case Deviation() if events is None:
                    pass
                case FromAllocation(Deviation()) | Event(_, [_, *_]) | Deviation(_, _, [_, *_]):
                    self._export.log.add(
                        Code.WRITTEN_DIFFERENTLY,
                        "logic names something in another component, which HiP-HOPS itself may not accept",
                        owner,
                    )
        return unmistakable(logic, events or ())


def _causes(logic: str) -> Tag:
    return Tag("Causes", [Tag("Cause", values(Probability="", FailureLogic=logic))])


_HELD = feature_keys(
    SafetyModel="description mission_time",
    Hazard="severity",
    Component="description mission_time included_in_optimisation allocated_to",
    Implementation="name description cost weight excluded_from_optimisation",
    OutputDeviation="description",
    DormantFailure="failure_rate repair_time inspection_interval",
)
EXPORTER = Exporter(
    _render,
    extensions=(".hipx",),
    shared_extensions={".xml": "model"},
    holds=FAILURE_LOGIC | COMPONENTS | CONSTANT_RATES | FIXED_PROBABILITIES | _HELD,
    write_back=_write_back,
    edits=feature_keys(Hazard="asil", Component="current"),
    title="a HiP-HOPS model",
)
