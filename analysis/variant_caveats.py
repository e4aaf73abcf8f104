"""The credits that a variant gets for what it leaves out or rates lower, and the doubts on absent parts."""

from collections.abc import Iterator

from ..metamodel.asil import classify
from ..metamodel.codes import Code
from ..metamodel.concept import coverage_for, goals_by_hazard, hazard_levels, highest, level_of_goal
from ..metamodel.credits import Credit, CreditKind, Doubt, note_doubts
from ..metamodel.diagnostics import Location
from ..metamodel.instances import Architecture
from ..metamodel.notices import NoticeLog
from ..metamodel.safety import Asil, NarrowingKind, Variant
from .providers import supports_of
from .results import Analysis

_IN_NO_VARIANT = Doubt(
    Code.IN_NO_VARIANT, "every variant leaves these out, so they are not analysed"
)


def note_variant(analysis: Analysis, log: NoticeLog) -> None:
    note_doubts(credits_of_variant(analysis.architecture), log)
    _note_orphaned_coverages(analysis, log)


def _note_orphaned_coverages(analysis: Analysis, log: NoticeLog) -> None:
    """Report the coverages that an absent partner may have provided, since no other provider is named."""
    lead = "a fault has lost its partner in a cut set and keeps its coverage, which no mechanism's provider accounts for"
    for hazard in (each for each in analysis.hazards if each.bereft):
        for event in sorted(hazard.bereft & hazard.single_points):
            (mode,) = hazard.modes_of(event)
            given = hazard.protections.get(mode, ())
            if coverage_for(hazard.hazard, hazard.goal, mode, given) and not any(
                each.controls and each.is_present and each.mechanism.provider for each in given
            ):
                log.add(Code.RELIES_ON_ABSENT_PART, lead, hazard.event_names[event], mode.location)


def note_optional_parts(analysis: Analysis, log: NoticeLog) -> None:
    """Report the parts that others rely on, though they may be absent and no variant lacks them."""
    architecture = analysis.architecture
    lacked = {each for variant in analysis.model.variants for each in variant.absent_components}
    optional = [
        part
        for component, part in architecture.instances.items()
        if any(each.kind is NarrowingKind.OPTIONAL for each in component.narrowings)
        if lacked.isdisjoint(each.component for each in part.with_ancestors())
    ]
    if not optional:
        return
    partners = (each.failure_modes - each.single_points for each in analysis.hazards if each.asil)
    relied_on = frozenset[int]().union(
        *partners,
        *(
            each.upstream.union(each.of_hosts, each.mechanism.events)
            for each in supports_of(analysis)
        ),
    )
    modes = {mode for at, mode in enumerate(architecture.failure_modes.values()) if at in relied_on}
    for part in optional:
        if any(not modes.isdisjoint(each.failure_modes) for each in part.with_parts()):
            lead = "a part that may be absent is taken to back another up, or to serve a mechanism"
            log.add(Code.PART_MAY_BE_ABSENT, lead, part.name, part.component.location)


def credits_of_variant(architecture: Architecture) -> Iterator[Credit]:
    """A credit for each statement by which a variant demands less than the whole model."""
    if variant := architecture.variant:
        yield from _of_absent_parts(architecture, variant)
        yield from _of_hazards(architecture, variant)


def _of_absent_parts(architecture: Architecture, variant: Variant) -> Iterator[Credit]:
    lacked = [set(each.absent_components) for each in architecture.model.variants]
    for part in architecture.instances.values():
        if part.is_absent:
            around = {each.component for each in part.with_ancestors()}
            is_nowhere = not any(map(around.isdisjoint, lacked))
            if part.parent and not part.parent.is_absent:
                yield _credit(
                    "absent-part", part.name, variant, _IN_NO_VARIANT if is_nowhere else None
                )
            elif is_nowhere and any(part.component in each for each in lacked):
                yield _credit("absent-part", part.name, variant, _IN_NO_VARIANT)
        elif (hosts := part.component.allocated_to) and not any(map(architecture.has, hosts)):
            lead = (
                "a part is there, but the hardware that it runs on is absent and so fails nothing"
            )
            doubt = Doubt(Code.RELIES_ON_ABSENT_PART, lead)
            yield _credit("absent-host", part.name, variant, doubt, part.component.location)


def _of_hazards(architecture: Architecture, variant: Variant) -> Iterator[Credit]:
    model = architecture.model
    for hazard in variant.absent_hazards:
        is_nowhere = all(hazard in each.absent_hazards for each in model.variants)
        yield _credit("absent-hazard", hazard.name, variant, _IN_NO_VARIANT if is_nowhere else None)
    levels, goals = hazard_levels(model, Asil.D), goals_by_hazard(model)
    for each in variant.hazard_levels:
        hazard, doubt = each.hazard, None
        if each.asil >= (levels[hazard] or Asil.QM):
            continue
        of_goal = level_of_goal(goals[hazard]) if hazard in goals else None
        stated = (hazard.severity_class, hazard.exposure_class, hazard.controllability_class)
        classes = [each for each in stated if each is not None]
        of_classes = classify(*classes) if len(classes) == len(stated) else None
        if each.asil < (assessed := highest(of_goal, of_classes) or Asil.QM):
            lead = "a variant rates a hazard lower than the hazard analysis does"
            doubt = Doubt(
                Code.VARIANT_BELOW_ANALYSIS, lead, f"{each.asil} in {variant.name}, not {assessed}"
            )
        yield _credit("lower-hazard", hazard.name, variant, doubt, each.location)


def _credit(
    topic: str, name: str, variant: Variant, doubt: Doubt | None, location: Location | None = None
) -> Credit:
    reason = None if doubt else f"The variant {variant.name} says so."
    return Credit(CreditKind.NARROWING, topic, (name,), reason, location or variant.location, doubt)
