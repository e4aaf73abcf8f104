"""Replace a module's chosen versions in the model, without leaving any level too low."""

from ....documents.choices import complete_choice, failure_mode_of
from ....metamodel.expression_syntax import format_expression
from ....metamodel.expressions import Event, Expression, Operation, Operator, fold
from ....metamodel.safety import Asil, Choice, Module, SafetyModel
from ...asil.problem.decomposition import combined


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
        failure_mode_of(part).asil, failure_mode_of(part).asil_origin = level, origin


def _spelling(choice: Choice) -> str:
    logic = format_expression(choice.logic) if choice.logic else ""
    return f"{logic} of {[part.name for part in choice.parts]}"


def _level_as_a_whole(module: Module) -> tuple[Asil | None, Asil | None]:
    """The least sum of levels over the ways in which the module fails, and the highest origin."""
    choice, replaced = module.choice, module.failure_mode
    if choice is None or choice.logic is None:
        return (replaced.asil, replaced.asil_origin) if replaced else (None, None)
    modes = {part.name: failure_mode_of(part) for part in choice.parts}
    if any(mode.asil is None for mode in modes.values()):
        return None, None

    def level(event: Expression) -> int:
        assert isinstance(event, Event)
        return modes[event.path[0]].asil or 0

    def least_sum(gate: Operation, levels: list[int]) -> int:
        needed = {Operator.OR: 1, Operator.AND: len(levels)}.get(gate.operator, gate.threshold)
        return combined(sorted(levels)[:needed])

    whole = Asil(min(fold(choice.logic, level, least_sum), Asil.D))
    return whole, max([whole, *(mode.asil_origin or Asil.QM for mode in modes.values())])
