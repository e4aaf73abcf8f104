"""Find the component and the failure mode that a module stands for."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from typing import TypeVar

from ...metamodel.diagnostics import InputError, Location, abridged, located, suggestion
from ...metamodel.instances import Architecture, Instance, by_name, current_implementation
from ...metamodel.safety import Component, Module, Refinement, SafetyModel
from .rows import Given

T = TypeVar("T")


class Places:
    """Finds what a module stands for, in the model as it is without chosen versions."""

    def __init__(self, model: SafetyModel) -> None:
        instances = Architecture(model, with_versions=False).instances
        in_use = {component: instance.name for component, instance in instances.items()}
        in_reserve = _in_alternatives(instances.values())
        self._paths = in_reserve | in_use
        self._by_name = _by_path_or_name(in_reserve) | _by_path_or_name(in_use)

    def attach(self, module: Module, given: Mapping[str, Given]) -> None:
        if name := given.get("component"):
            with located(name.location, name.place):
                component = self._component(name.text, module.component)
            if component is not module.component:
                module.component, module.failure_mode = component, None
        if module.failure_mode is not None:
            module.component = module.failure_mode.eContainer().eContainer()
        modes, prefix = {}, ""
        if module.component is not None and module.component in self._paths:
            modes = by_name(current_implementation(module.component).failure_modes, "event")
            prefix = f"{self._paths[module.component]}."
        if name := given.get("failure_mode"):
            text = name.text if name.text in modes else name.text.removeprefix(prefix)
            if module.failure_mode is None or module.failure_mode.name != text:
                with located(name.location, name.place):
                    module.failure_mode = named(text, modes, "failure mode of its component called")
        elif module.failure_mode is None and len(modes) == 1:
            (module.failure_mode,) = modes.values()

    def _component(self, name: str, known: Component | None) -> Component:
        """The component of this name. The module's current one is kept even if a namesake is now in use."""
        if known is not None and self._paths.get(known) == name:
            return known
        if name not in self._by_name:
            raise InputError(
                f"the module is unknown: the model has no component '{name}'",
                hint=suggestion(name, self._by_name),
            )
        first, *others = found = self._by_name[name]
        if others:
            raise InputError(
                f"several components are called '{name}': {abridged([self._paths[each] for each in found])}",
                hint="Give the dotted path, or rename one of them.",
            )
        return first


def _in_alternatives(instances: Iterable[Instance]) -> dict[Component, str]:
    """The dotted paths of the components that a choice of implementations can bring into use."""

    def within(
        component: Component, path: tuple[str, ...]
    ) -> Iterator[tuple[Component, tuple[str, ...]]]:
        for each in component.implementations:
            is_open = component.included_in_optimisation and not each.excluded_from_optimisation
            can_be_used = is_open or each is current_implementation(component)
            if can_be_used and each.refinement is not Refinement.OWN_LOGIC:
                yield from ((inner, (*path, inner.name)) for inner in each.components)

    in_use = {instance.component: instance.path for instance in instances}
    pending = list(in_use.items())
    for component, path in pending:
        pending += (each for each in within(component, path) if each[0] not in in_use)
    return {component: ".".join(path) for component, path in pending[len(in_use) :]}


def _by_path_or_name(paths: dict[Component, str]) -> dict[str, list[Component]]:
    with_name, with_path = defaultdict(list), defaultdict(list)
    for component, path in paths.items():
        with_name[component.name].append(component)
        with_path[path].append(component)
    return {**with_name, **with_path}


def named(name: str, known: Mapping[str, T], kind: str, location: Location | None = None) -> T:
    if name not in known:
        raise InputError(f"there is no {kind} '{name}'", location, hint=suggestion(name, known))
    return known[name]
