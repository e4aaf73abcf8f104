"""The architecture as it stands with one implementation per component, and the names in it."""

import functools
from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from typing import TypeVar

from .diagnostics import InputError
from .paths import plain_paths
from .safety import (
    Choice,
    Component,
    Connection,
    FailureMode,
    FailureModeKind,
    Gate,
    Hazard,
    Implementation,
    Module,
    NamedElement,
    Nature,
    Port,
    Refinement,
    SafetyModel,
    Variant,
)
from .wiring import PortSide, Wiring

N = TypeVar("N", bound=NamedElement)


@dataclass(eq=False)
class Instance:
    """A component in its place, with its members by name."""

    component: Component
    implementation: Implementation
    parent: "Instance | None"
    path: tuple[str, ...]
    ports: dict[str, Port]
    events: dict[str, FailureMode | Gate]
    children: dict[str, "Instance"] = field(default_factory=dict)
    name: str = ""
    """The dotted path; the model's name for the outermost component."""
    is_absent: bool = False
    """Whether the variant lacks it. It then has no basic events, and only logic still names it."""

    @property
    def basic_events(self) -> list[FailureMode]:
        """Its failure modes and conditions, without those that chosen versions replace."""
        events = () if self.is_absent else self.events.values()
        return [event for event in events if isinstance(event, FailureMode)]

    @property
    def failure_modes(self) -> list[FailureMode]:
        """The basic events that are failures, and so take a level."""
        return [event for event in self.basic_events if not is_condition(event)]

    def with_ancestors(self) -> Iterator["Instance"]:
        """It and the components around it, from the inside out."""
        instance: Instance | None = self
        while instance:
            yield instance
            instance = instance.parent

    def with_parts(self) -> list["Instance"]:
        """It and the components within it, from the outside in."""
        parts = [self]
        for part in parts:
            parts += part.children.values()
        return parts

    def hosts(self) -> list[Component]:
        """The hardware it is allocated to, or else that of the nearest component around it."""
        allocations = (each.component.allocated_to for each in self.with_ancestors())
        return list(next(filter(None, allocations), []))


class Architecture:
    """The components and basic events that take part in an analysis.

    Each component has its current implementation and each module its stored choice, unless
    `implementations` or `choices` gives another. The subsystem of an implementation that is decided
    by its own logic takes no part. A failure mode that a module with chosen versions stands for is a
    gate, over the failure modes of a subcomponent per version. A `variant` chooses implementations
    too, and leaves out components and hazards.
    """

    def __init__(
        self,
        model: SafetyModel,
        implementations: Mapping[Component, Implementation] | None = None,
        choices: Mapping[Module, Choice | None] | None = None,
        *,
        with_versions: bool = True,
        variant: Variant | None = None,
    ) -> None:
        self.model, self.variant = model, variant
        self.names_elsewhere: Callable[[], Collection[str]] | None = None
        """In a product line, gives the names that any variant has. A rule may name any of them."""
        chosen = {each.eContainer(): each for each in variant.implementations} if variant else {}
        self._implementations = chosen | dict(implementations or {})
        self._absent = {*variant.absent_components, *variant.absent_hazards} if variant else set()
        in_force = {module: module.choice for module in model.modules} | dict(choices or {})
        self._chosen: dict[FailureMode | Gate, Choice] = {
            module.failure_mode: choice
            for module, choice in in_force.items()
            if with_versions and module.failure_mode and choice and choice.logic
        }
        self._parts: dict[Instance, list[Component]] = defaultdict(list)
        self._replaced: dict[FailureMode, Instance] = {}
        self.instances: dict[Component, Instance] = {}
        self.root = self._add(model.system, None)
        pending = [self.root]
        while pending:
            parent = pending.pop()
            is_refined = parent.implementation.refinement is not Refinement.OWN_LOGIC
            subsystem = parent.implementation.components if is_refined else []
            inner = by_name([*subsystem, *self._parts.get(parent, ())], "component")
            parent.children = {name: self._add(child, parent) for name, child in inner.items()}
            pending += parent.children.values()

        instances = list(self.instances.values())
        for instance, name in zip(
            instances, plain_paths([each.path for each in instances]), strict=True
        ):
            instance.name = name
        self.root.name = model.name

        self.owners: dict[FailureMode, Instance] = {
            mode: instance for instance in instances for mode in instance.basic_events
        }
        paths = [(*owner.path, mode.name) for mode, owner in self.owners.items()]
        named = sorted(zip(plain_paths(paths), self.owners, strict=True), key=lambda pair: pair[0])
        self.failure_modes = {name: mode for name, mode in named if not is_condition(mode)}
        """The failure modes by dotted path, in the order of those paths."""
        self.conditions = {name: mode for name, mode in named if is_condition(mode)}
        self.basic_events = self.failure_modes | self.conditions
        """The failure modes and then the conditions, by path, in the order of their numbers in the trees."""

    @property
    def hazards(self) -> list[Hazard]:
        """The model's hazards, without those that the variant leaves out."""
        return [each for each in self.model.hazards if each not in self._absent]

    def has(self, component: Component | None) -> bool:
        """Whether a component takes part: it is in an implementation in use, and not absent."""
        return component in self.instances and not self.instances[component].is_absent

    @property
    def replaced(self) -> dict[str, list[FailureMode]]:
        """The failure modes of chosen versions, by the dotted path of the one that they replace."""
        return {
            ".".join((*owner.path, mode.name)): [
                each
                for part in self._chosen[mode].parts
                for each in self.instances[part].failure_modes
            ]
            for mode, owner in self._replaced.items()
            if not owner.is_absent
        }

    def whole_of(self, instance: Instance) -> Instance:
        """The component that a chosen version is part of. Any other is a whole itself."""
        parent = instance.parent
        return parent if parent and instance.component in self._parts.get(parent, ()) else instance

    @functools.cached_property
    def wiring(self) -> Wiring:
        """The connections and hosts that take part."""
        instances = self.instances.values()
        refined = [
            each for each in instances if each.implementation.refinement is not Refinement.OWN_LOGIC
        ]
        for system in refined:
            for connection in system.implementation.connections:
                self._refuse_outside_ends(connection, system)
        is_hosted = any(each.allocated_to for each in self.instances)
        hosts = {each.component: each.hosts() for each in instances if is_hosted}
        return Wiring((each.implementation for each in refined), hosts)

    def owner_of(self, side: PortSide) -> Instance:
        return self.instances[side.component]

    def name_of(self, side: PortSide) -> str:
        """The plain path of a port."""
        owner = self.owner_of(side)
        return f"{owner.name}.{side.port.name}" if owner.parent else side.port.name

    def guests(self, host: Instance) -> list[Instance]:
        """The components that are allocated to this one, or to one around it."""
        return [
            self.instances[guest]
            for each in host.with_ancestors()
            for guest in self.wiring.guests(each.component)
        ]

    def hosts_below(self, guest: Instance) -> set[Instance]:
        """What a component runs on, and what that runs on in turn."""
        found, pending = set[Instance](), [guest]
        while pending:
            direct = map(self.instances.get, pending.pop().hosts())
            new = set(filter(None, direct)) - found
            found |= new
            pending += new
        return found

    def is_host(self, instance: Instance) -> bool:
        """Whether any component is allocated to this very one."""
        return bool(self.wiring.guests(instance.component))

    def _refuse_outside_ends(self, connection: Connection, system: Instance) -> None:
        for port in (connection.sender, connection.receiver):
            owner = self.instances.get(port.eContainer())
            if owner is None or system not in (owner, owner.parent):
                raise InputError(
                    f"a connection in '{system.name}' ends at the port '{port.name}', which is outside it",
                    connection.location,
                )

    def _add(self, component: Component, parent: Instance | None) -> Instance:
        implementation = self._implementations.get(component) or current_implementation(component)
        events: list[FailureMode | Gate] = [*implementation.failure_modes, *implementation.gates]
        instance = self.instances[component] = Instance(
            component,
            implementation,
            parent,
            (*parent.path, component.name) if parent else (),
            by_name(component.ports, "port"),
            by_name(events, "event"),
            is_absent=component in self._absent or (parent is not None and parent.is_absent),
        )
        for event in filter(self._chosen.__contains__, events):
            choice = self._chosen[event]
            assert isinstance(event, FailureMode)
            assert choice.logic is not None
            instance.events[event.name] = Gate(
                name=event.name, source=event.location, logic=choice.logic
            )
            self._parts[instance] += choice.parts
            self._replaced[event] = instance
        return instance


def is_condition(event: FailureMode) -> bool:
    """Whether a basic event is no failure, such as an operating situation or a gap in coverage."""
    return event.nature is Nature.CONDITION


def is_systematic(event: FailureMode) -> bool:
    """Whether a failure comes from the design, and not from hardware that breaks at random."""
    is_process_fault = event.nature is Nature.RANDOM and event.kind is FailureModeKind.PROCESS
    return is_process_fault or event.nature is Nature.SYSTEMATIC


def is_undefined(event: FailureMode) -> bool:
    """Whether asilkit supplied an event outside all components, for a name that was only used."""
    return event.is_assumed and isinstance(
        event.eContainer().eContainer().eContainer(), SafetyModel
    )


def current_implementation(component: Component) -> Implementation:
    if component.current is None:
        return component.implementations[0]
    if component.current.eContainer() is not component:
        raise InputError(
            f"the current implementation of '{component.name}' belongs to another component",
            component.location,
        )
    return component.current


def by_name(siblings: Iterable[N], kind: str) -> dict[str, N]:
    """Index elements by name, refusing names that would make two of them one."""
    index: dict[str, N] = {}
    for element in siblings:
        if (first := index.setdefault(element.name, element)) is not element:
            where = f" (the first is at {first.location})" if first.location else ""
            raise InputError(
                f"the {kind} name '{element.name}' is used twice{where}",
                element.location,
                hint="Rename one of them.",
            )
    return index


def architectures_of(model: SafetyModel) -> list[Architecture]:
    """The architecture of each variant, or the only one of a model that has none."""
    return [Architecture(model, variant=each) for each in model.variants] or [Architecture(model)]
