"""The figures and the failure logic of one choice of versions under its scheme."""

from collections.abc import Sequence

import numpy as np

from ..metamodel.diagnostics import InputError
from ..metamodel.expressions import Event, Expression, Operation, Operator, all_of, any_of
from ..metamodel.instances import by_name
from ..metamodel.literals import spelling
from ..metamodel.safety import (
    Choice,
    Formula,
    Module,
    SchemeKind,
)
from .schemes import PAIRS, Lineups, agreement, chances, precise_and_rough, votes_needed
from .versions import check_figures


class ChosenScheme:
    """A module's scheme with the versions that were chosen for it. One that cannot be is refused."""

    def __init__(self, module: Module, choice: Choice) -> None:
        self._choice, self._lineup = choice, _lineup(module, choice)

    def reliability(self) -> float:
        return float(f"{chances(self._choice.scheme, self._lineup).success[0]:.15g}")

    def logic(self, events: list[Event]) -> Expression:
        """The module's failure logic, given an event for each version and then one for a decider.

        The decider is the acceptance test, with its recovery, or a dual pair's criterion. A recovery
        block fails if all versions do, or the decider does. A consensus recovery block or a dual
        pair fails if all versions do, or all but one and the decider.
        """
        choice, lineup = self._choice, self._lineup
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

    def decider_failure(self) -> float:
        """The chance that a right result is lost where it is up to the test or criterion to find it.

        With this, the logic has the very probability of the scheme's closed form.
        """
        choice, lineup = self._choice, self._lineup
        none, one, several = (float(each[0]) for each in agreement(lineup))
        asked = one + several if choice.scheme.kind is SchemeKind.RECOVERY_BLOCK else one
        lost = float(chances(choice.scheme, lineup, Formula.CONDITIONAL).failure[0]) - none
        return min(max(float(f"{lost / asked:.14g}"), 0.0), 1.0) if asked else 0.0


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


def _at_least(count: int, events: Sequence[Event]) -> Expression:
    if count == 1:
        return any_of(events)
    if count == len(events):
        return all_of(events)
    return Operation(Operator.ATLEAST, tuple(events), count)
