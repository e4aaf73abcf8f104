"""Write a model with goals and mechanisms in a format that has none.

What they demand goes where such a format may have a place for it: a goal's level to its hazards, a
mechanism's to its provider, and its coverages to the failure modes. What fails the check and cannot
be written is a blocking notice.
"""

from collections.abc import Collection, Iterator

from ..analysis.concept_caveats import note_goals, note_mechanisms
from ..analysis.hazards import CutSetNeed, analyse_as_needed
from ..analysis.mechanisms import mechanisms_of
from ..analysis.providers import supports_of
from ..analysis.results import Analysis
from ..documents.settings.acceptance import reviewed
from ..metamodel.codes import Code, NoticeKind
from ..metamodel.concept import (
    assumed_levels,
    coverage_for,
    hazard_levels,
    highest,
    latent_coverage_of,
    lowest,
)
from ..metamodel.ecore import ModelObject, deep_copy
from ..metamodel.instances import Architecture
from ..metamodel.notices import NoticeLog
from ..metamodel.safety import Asil
from .exporter import Export

_Value = tuple[ModelObject, str, object]


def with_concept_written_out(export: Export, held: Collection[str], title: str) -> Export:
    """The export of a copy of the model that needs no goal and no mechanism for its levels."""
    document = export.document
    model, log = document.model, NoticeLog()
    if "FailureMode.assumed_asil" not in held:
        _note_lost_guarantees(export, title)
    if "SafetyModel.mechanisms" in held or not (model.goals or model.mechanisms):
        return export
    values: list[_Value] = [(each, "asil", level) for each, level in hazard_levels(model).items()]
    note_goals(model, log)
    if model.mechanisms and model.hazards:
        analysis = analyse_as_needed(document, None, CutSetNeed.WANTED)
        note_mechanisms(analysis, log)
        values += _of_mechanisms(analysis)
    for notice in reviewed(log.notices(), document.settings.accept):
        is_blocking = notice.kind is NoticeKind.BLOCKING and notice.accepted is None
        if is_blocking or notice.code is Code.MECHANISM_TOO_SLOW:
            lead = f"{title} has no place for goals and mechanisms, so its check will not fail on {notice.code}"
            export.log.add_all(Code.FINDING_LOST, lead, notice.subjects)
    if not (changed := [each for each in values if getattr(*each[:2]) != each[2]]):
        return export
    copies = deep_copy(model)
    for owner, feature, value in changed:
        setattr(copies[owner], feature, value)
    return export.of_copy(copies[model])


def _note_lost_guarantees(export: Export, title: str) -> None:
    """Where nothing holds a level down, it can be raised to meet a hazard or to relieve a partner."""
    document = export.document
    levels = hazard_levels(document.model, document.settings.asil).values()
    most = Asil.D if None in levels else highest(*levels) or Asil.QM
    architecture = Architecture(document.model)
    assumed = assumed_levels(architecture)
    for name, mode in architecture.failure_modes.items():
        if assumed.get(mode, most) < most:
            lead = f"{title} has no place for assumed levels, so its check will allow more than others guarantee"
            export.log.add(Code.FINDING_LOST, lead, name, mode.location)


def _of_mechanisms(analysis: Analysis) -> Iterator[_Value]:
    modes, mechanisms = analysis.architecture.failure_modes.values(), mechanisms_of(analysis)
    relied_on = [each.levels() for each in supports_of(analysis)]
    for event, mode in enumerate(modes):
        asked = [each.required_asil or None for each in mechanisms if event in each.events]
        asked += (each.get(event) for each in relied_on)
        yield mode, "required_asil", highest(mode.required_asil, *asked)
    for mode, given in analysis.hazards[0].protections.items():
        shares = (coverage_for(each.hazard, each.goal, mode, given) for each in analysis.hazards)
        yield mode, "coverage", lowest(shares)
        yield mode, "latent_coverage", latent_coverage_of(mode, given)
