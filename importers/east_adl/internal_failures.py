"""Outputs that only name a part of their type's logic, as the gates of a converted model do."""

from .flow import Flow
from .occurrences import Occurrences
from .vocabulary.concepts import ONLY_A_NAME


def keep_inside(occurrences: Occurrences, flow: Flow) -> None:
    """Remove the deviations of outputs that only name a gate, as they would seem to lead nowhere.

    One that a link, a hazard or outside logic takes up stays as it is, so `flow` must know what the
    hazards wait for.
    """
    for occurrence in occurrences.all:
        inside = {
            occurrence.ports[output]
            for output in occurrence.model.internal_failures
            if output.comment == ONLY_A_NAME and not flow.is_consumed(occurrence.ports[output])
        }
        deviations = occurrence.implementation.output_deviations
        for deviation in [each for each in deviations if each.port in inside]:
            deviations.remove(deviation)
