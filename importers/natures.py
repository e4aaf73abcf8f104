"""Mark basic events as conditions or as systematic, as the settings say for a model of any format."""

from collections import defaultdict

from ..documents.document import Document
from ..metamodel.diagnostics import InputError, Location
from ..metamodel.paths import all_components
from ..metamodel.patterns import matching
from ..metamodel.safety import FailureMode, Nature, SafetyModel


def mark_natures(document: Document) -> None:
    settings = document.settings
    if not (settings.conditions or settings.systematic):
        return
    own, within = basic_events_by_name(document.model)
    # A whole component can be systematic, but marking all of one as no failure is never meant.
    conditions = matched(settings.conditions, own, "event", settings.location)
    systematic = matched(
        settings.systematic, within, "failure mode or component", settings.location
    )
    for event in systematic:
        if event.nature is not Nature.CONDITION and event not in conditions:
            document.impose(event, "nature", Nature.SYSTEMATIC)
    for module in document.model.modules:
        if module.failure_mode in conditions:
            raise InputError(
                f"the versions of module '{module.name}' replace a failure mode that is marked as a condition",
                settings.location,
            )
    for event in conditions:
        document.impose(event, "nature", Nature.CONDITION)


def basic_events_by_name(
    model: SafetyModel,
) -> tuple[dict[str, list[FailureMode]], dict[str, list[FailureMode]]]:
    """Two indexes of the basic events of all implementations.

    The first is by an event's dotted path. The second also lists each event under the path of every
    component that contains it.
    """
    own, within = defaultdict(list), defaultdict(list)
    for path, component in all_components(model):
        for event in (each for one in component.implementations for each in one.failure_modes):
            steps = (*path, event.name)
            own[".".join(steps)].append(event)
            for length in range(1, len(steps) + 1):
                within[".".join(steps[:length])].append(event)
    return own, within


def matched(
    patterns: tuple[str, ...], events: dict[str, list[FailureMode]], kind: str, at: Location | None
) -> dict[FailureMode, None]:
    """The events that any of the patterns names, each once and in order."""
    return {
        event: None
        for pattern in patterns
        for name in matching(pattern, events, kind, at)
        for event in events[name]
    }
