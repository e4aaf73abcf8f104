"""Hardware that a figure misses: the further instances of a part, and the host that software lacks."""

from collections.abc import Iterable, Iterator

from ..metamodel.codes import Code
from ..metamodel.credits import Credit, CreditKind, Doubt
from ..metamodel.instances import Architecture, Instance
from ..metamodel.safety import ComponentKind, FailureMode, NarrowingKind, OutputDeviation
from ..reliability.unavailability import states_rate


def further_instances(architecture: Architecture, modes: Iterable[FailureMode]) -> Iterator[Credit]:
    """A credit for each part that stands for several, if it holds one of these modes with failure data."""
    lead = "failure data counts once for a part whose multiplicity is above one"
    owners = (architecture.owners[mode] for mode in modes if mode.unavailability)
    for part in dict.fromkeys(each for owner in owners for each in owner.with_ancestors()):
        if any(each.kind is NarrowingKind.MULTIPLICITY for each in part.component.narrowings):
            yield _left_out(part, "multiplicity", Doubt(Code.RATE_OF_ONE_INSTANCE, lead))


def missing_hosts(architecture: Architecture, modes: Iterable[FailureMode]) -> Iterator[Credit]:
    """A credit for each owner of these modes that is software with assumed logic, no rate and no host.

    Software that runs on other software is not named, since the host then is.
    """
    lead = "software runs on no hardware, so no fault of hardware reaches it"
    for part in dict.fromkeys(architecture.owners[mode] for mode in modes):
        kinds = {each.component.kind for each in part.with_ancestors()}
        logic: list[FailureMode | OutputDeviation] = [
            *part.failure_modes,
            *part.implementation.output_deviations,
        ]
        if (
            kinds - {ComponentKind.UNSPECIFIED} == {ComponentKind.SOFTWARE}
            and not part.hosts()
            and any(each.is_assumed for each in logic)
            and not any(states_rate(each.unavailability) for each in part.failure_modes)
        ):
            yield _left_out(part, "no-host", Doubt(Code.RUNS_ON_NO_HARDWARE, lead))


def _left_out(part: Instance, topic: str, doubt: Doubt) -> Credit:
    location = part.component.location
    return Credit(CreditKind.RATE_LEFT_OUT, topic, (part.name,), location=location, doubt=doubt)
