"""What chosen versions put in the fault trees: a part for each, and their scheme's logic."""

from collections.abc import Sequence

import numpy as np

from ..metamodel.diagnostics import InputError
from ..metamodel.expression_syntax import format_expression
from ..metamodel.expressions import Event, Expression, Operation, Operator, all_of, any_of, fold
from ..metamodel.instances import by_name
from ..metamodel.literals import spelling
from ..metamodel.safety import (
    Asil,
    Choice,
    Component,
    ComponentKind,
    FailureMode,
    FixedProbability,
    Formula,
    Implementation,
    Module,
    SafetyModel,
    SchemeKind,
)
from .schemes import PAIRS, Lineups, agreement, chances, precise_and_rough, votes_needed
from .versions import check_figures

_DECIDERS = {
    SchemeKind.RECOVERY_BLOCK: "acceptance_test",
    SchemeKind.CONSENSUS_RECOVERY_BLOCK: "acceptance_test",
    SchemeKind.DUAL: "criterion",
}


def choose_versions(model: SafetyModel, module: Module, choice: Choice) -> None:
    """Put a completed choice in the place of a module's earlier one, and keep allocated levels valid.

    Under the same logic each part keeps its level. Under another, each gets the level that the module
    had as a whole, until `allocate` decomposes that again.
    """
    earlier, (level, origin) = module.choice, _level_as_a_whole(module)
    module.choice = choice
    if earlier and _spelling(earlier) == _spelling(choice):
        choice.parts = list(earlier.parts)
        complete_choice(model, module, choice)
        return
    for part in choice.parts:
        _failure_mode_of(part).asil, _failure_mode_of(part).asil_origin = level, origin


def complete_choice(model: SafetyModel, module: Module, choice: Choice) -> None:
    """Derive the rest of a choice for a module from its scheme and versions."""
    replaced = module.failure_mode
    lineup = _lineup(module, choice)
    choice.cost = round(sum(version.cost for version in choice.versions), 10)
    choice.reliability = float(f"{chances(choice.scheme, lineup).success[0]:.15g}")
    if replaced is None:
        choice.parts, choice.logic = [], None
        return

    probabilities = [(each.name, each.failure_probability) for each in choice.versions]
    if choice.scheme.kind in _DECIDERS:
        probabilities.append((_DECIDERS[choice.scheme.kind], _decider_failure(choice, lineup)))
    prefix = _prefix(model, module, [name for name, _ in probabilities])
    known = {part.name: part for part in choice.parts}
    parts = [
        _part(known.get(prefix + name), prefix + name, replaced, probability)
        for name, probability in probabilities
    ]
    if parts != list(choice.parts):
        choice.parts = parts
    choice.logic = _logic(choice, lineup, [Event(replaced.name, (part.name,)) for part in parts])


def _spelling(choice: Choice) -> str:
    logic = format_expression(choice.logic) if choice.logic else ""
    return f"{logic} of {[part.name for part in choice.parts]}"


def _failure_mode_of(part: Component) -> FailureMode:
    return part.implementations[0].failure_modes[0]


def _level_as_a_whole(module: Module) -> tuple[Asil | None, Asil | None]:
    """The least sum of levels over the ways in which the module fails, and the highest origin."""
    choice, replaced = module.choice, module.failure_mode
    if choice is None or choice.logic is None:
        return (replaced.asil, replaced.asil_origin) if replaced else (None, None)
    modes = {part.name: _failure_mode_of(part) for part in choice.parts}
    if any(mode.asil is None for mode in modes.values()):
        return None, None

    def level(event: Expression) -> int:
        assert isinstance(event, Event)
        return modes[event.path[0]].asil or 0

    def least_sum(gate: Operation, levels: list[int]) -> int:
        needed = {Operator.OR: 1, Operator.AND: len(levels)}.get(gate.operator, gate.threshold)
        return sum(sorted(levels)[:needed])

    whole = Asil(min(fold(choice.logic, level, least_sum), Asil.D))
    return whole, max([whole, *(mode.asil_origin or Asil.QM for mode in modes.values())])


def _lineup(module: Module, choice: Choice) -> Lineups:
    versions, kind = list(by_name(choice.versions, "version").values()), choice.scheme.kind
    for each in (choice.scheme, *versions):
        check_figures(each, f"the choice of module '{module.name}'")
    for version in versions:
        if abs(version.reliability + version.failure_probability - 1) > 1e-12:
            raise InputError(
                f"the reliability and the failure probability of the chosen version '{version.name}' do not add up to 1",
                version.location,
            )
    errors = {version.error for version in versions} - {None}
    if kind in PAIRS and (
        len(versions) != 2 or (kind is SchemeKind.MODIFIED_DUAL and len(errors) != 2)
    ):
        raise InputError(
            f"the choice of module '{module.name}' is no {spelling(kind)} pair", choice.location
        )
    return Lineups(
        used=np.ones((len(versions), 1), bool),
        right=np.array([[version.reliability] for version in versions], float),
        wrong=np.array([[version.failure_probability] for version in versions], float),
        error=np.array([[version.error or 0] for version in versions], float),
    )


def _logic(choice: Choice, lineup: Lineups, events: list[Event]) -> Expression:
    count = len(choice.versions)
    versions, decider = events[:count], events[count:]
    match choice.scheme.kind:
        case SchemeKind.N_VERSION:
            return _at_least(count - votes_needed(choice.scheme.voting, count) + 1, versions)
        case SchemeKind.MODIFIED_DUAL:
            return versions[int(precise_and_rough(lineup)[1][0])]
        case kind if kind is SchemeKind.RECOVERY_BLOCK or count == 1:
            return any_of([all_of(versions), *decider])
    return any_of([all_of(versions), all_of([_at_least(count - 1, versions), *decider])])


def _at_least(count: int, events: Sequence[Event]) -> Expression:
    if count == 1:
        return any_of(events)
    if count == len(events):
        return all_of(events)
    return Operation(Operator.ATLEAST, tuple(events), count)


def _decider_failure(choice: Choice, lineup: Lineups) -> float:
    """The chance that a right result is lost where it is up to the test or criterion to find it.

    With this, the logic has the very probability of the scheme's closed form.
    """
    none, one, several = (float(each[0]) for each in agreement(lineup))
    asked = one + several if choice.scheme.kind is SchemeKind.RECOVERY_BLOCK else one
    lost = float(chances(choice.scheme, lineup, Formula.CONDITIONAL).failure[0]) - none
    return min(max(float(f"{lost / asked:.14g}"), 0.0), 1.0) if asked else 0.0


def _prefix(model: SafetyModel, module: Module, names: list[str]) -> str:
    """The module's name, where the versions' own might be those of other subcomponents."""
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
    """A known part is brought up to date, so that a file that has it changes no more than needed."""
    part = known or Component(name=name, implementations=[Implementation(name=name)])
    part.kind = ComponentKind.SOFTWARE
    implementation = part.implementations[0]
    if [mode.name for mode in implementation.failure_modes] != [replaced.name]:
        implementation.failure_modes = [FailureMode(name=replaced.name)]
    mode = _failure_mode_of(part)
    mode.kind, mode.required_asil = replaced.kind, replaced.required_asil
    if isinstance(mode.unavailability, FixedProbability):
        mode.unavailability.probability = probability
    else:
        mode.unavailability = FixedProbability(probability=probability)
    return part
