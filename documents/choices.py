"""What chosen versions put in the fault trees: a part for each, and their scheme's logic."""

from ..metamodel.expressions import Event
from ..metamodel.safety import (
    Choice,
    Component,
    ComponentKind,
    FailureMode,
    FixedProbability,
    Implementation,
    Module,
    SafetyModel,
    SchemeKind,
)

_DECIDERS = {
    SchemeKind.RECOVERY_BLOCK: "acceptance_test",
    SchemeKind.CONSENSUS_RECOVERY_BLOCK: "acceptance_test",
    SchemeKind.DUAL: "criterion",
}


def complete_choice(model: SafetyModel, module: Module, choice: Choice) -> None:
    """Derive the rest of a choice for a module from its scheme and versions."""
    from ..reliability.chosen_scheme import (
        ChosenScheme,  # It loads numpy, which most models do without.
    )

    replaced, scheme = module.failure_mode, ChosenScheme(module, choice)
    choice.cost = round(sum(version.cost for version in choice.versions), 10)
    choice.reliability = scheme.reliability()
    if replaced is None:
        choice.parts, choice.logic = [], None
        return

    probabilities = [(each.name, each.failure_probability) for each in choice.versions]
    if choice.scheme.kind in _DECIDERS:
        probabilities.append((_DECIDERS[choice.scheme.kind], scheme.decider_failure()))
    prefix = _prefix(model, module, [name for name, _ in probabilities])
    known = {part.name: part for part in choice.parts}
    parts = [
        _part(known.get(prefix + name), prefix + name, replaced, probability)
        for name, probability in probabilities
    ]
    if parts != list(choice.parts):
        choice.parts = parts
    choice.logic = scheme.logic([Event(replaced.name, (part.name,)) for part in parts])


def failure_mode_of(part: Component) -> FailureMode:
    """The one failure mode of a chosen version's part."""
    return part.implementations[0].failure_modes[0]


def _prefix(model: SafetyModel, module: Module, names: list[str]) -> str:
    """A prefix for the names of a choice's parts: the module's name, where they might clash without."""
    assert module.failure_mode is not None
    implementation = module.failure_mode.eContainer()
    is_shared = any(
        other is not module
        and other.failure_mode is not None
        and other.failure_mode.eContainer() is implementation
        for other in model.modules
    )
    is_taken = any(component.name in names for component in implementation.components)
    return f"{module.name}_" if is_shared or is_taken else ""


def _part(
    known: Component | None, name: str, replaced: FailureMode, probability: float
) -> Component:
    """The component that stands for one chosen version, or for the scheme's decider.

    A known part is brought up to date, so that a file that has it changes no more than needed.
    """
    part = known or Component(name=name, implementations=[Implementation(name=name)])
    part.kind = ComponentKind.SOFTWARE
    implementation = part.implementations[0]
    if [mode.name for mode in implementation.failure_modes] != [replaced.name]:
        implementation.failure_modes = [FailureMode(name=replaced.name)]
    mode = failure_mode_of(part)
    mode.kind, mode.required_asil = replaced.kind, replaced.required_asil
    if isinstance(mode.unavailability, FixedProbability):
        mode.unavailability.probability = probability
    else:
        mode.unavailability = FixedProbability(probability=probability)
    return part
