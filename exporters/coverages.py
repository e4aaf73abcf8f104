"""Write a model with coverages in a format that has none.

A fault that needs a partner counts as fully covered unless the model says otherwise, so losing its
coverage would improve every figure. Its failure data is therefore left out too: the figures of the
new file are then unknown, and no check of them can pass.
"""

from collections.abc import Collection, Iterator

from ..analysis.resources.limits import Limits
from ..analysis.trees.failure_logic import FailureLogic
from ..metamodel.codes import Code
from ..metamodel.ecore import deep_copy
from ..metamodel.instances import is_systematic
from ..metamodel.notices import Subject
from ..metamodel.safety import FailureMode
from ..reliability.unavailability import is_never_repaired
from .exporter import Export


def without_rates_that_lose_coverage(export: Export, held: Collection[str], title: str) -> Export:
    """The export of a copy of the model without the failure data of faults that lose coverage.

    A fault keeps its data if the engineer has accepted the loss.
    """
    document = export.document
    modes = list(export.architecture.failure_modes.items())
    at_risk = {
        event
        for event, (_, mode) in enumerate(modes)
        if mode.unavailability and not is_systematic(mode)
        if any(share < 1 for share in _lost_coverages(mode, export, held))
    }
    for name, mode in modes:
        if (
            is_never_repaired(mode.unavailability)
            and mode.latent_coverage
            and mode.time_to_repair is None
        ):
            lead = "a repair rate of 0 is written as none, and a fault that is found then counts as repaired at once; give it a time-to-repair"
            export.log.add(Code.FIGURE_DATA_LOST, lead, name)
    withheld = []
    for name, mode in (modes[each] for each in sorted(at_risk and at_risk & _paired(export))):
        lead = f"{title} has no place for a fault's coverage, so its failure data is left out too (accept this notice to keep it)"
        export.log.add(Code.FIGURE_DATA_LOST, lead, name)
        subject = Subject(name)
        if not any(
            each.covers(Code.FIGURE_DATA_LOST, subject) for each in document.settings.accept
        ):
            withheld.append(mode)
    if not withheld:
        return export
    copies = deep_copy(document.model)
    for mode in withheld:
        copies[mode].unavailability = None
    return export.of_copy(copies[document.model])


def _lost_coverages(mode: FailureMode, export: Export, held: Collection[str]) -> Iterator[float]:
    """The coverages of a failure mode that the new file will lack.

    Coverages from the settings are not lost if the new file is in the settings' folder.
    """
    settings, imposed = export.document.settings_file, export.document.imposed

    def is_lost(feature: str) -> bool:
        is_given_again = (
            (mode, feature) in imposed
            and settings is not None
            and settings.parent.resolve() == export.path.parent.resolve()
        )
        return f"FailureMode.{feature}" not in held and not is_given_again

    if mode.coverage is not None and is_lost("coverage"):
        yield mode.coverage
    if mode.goal_coverages and is_lost("goal_coverages"):
        yield from (each.coverage for each in mode.goal_coverages)


def _paired(export: Export) -> set[int]:
    """The failure modes that lead to some hazard only together with other events."""
    trees, count = export.trees, len(export.architecture.failure_modes)
    logics = (FailureLogic(trees.graph, top, count, Limits()) for top in trees.tops)
    return set().union(*(each.events - each.single_points for each in logics))
