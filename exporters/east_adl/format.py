"""What EAXML and Papyrus have in common as formats: what they hold, and what a write-back edits."""

from collections.abc import Callable, Iterator

from ...importers.east_adl.vocabulary.concepts import Concept
from ...importers.east_adl.vocabulary.origin import EastAdlSource
from ...metamodel.diagnostics import OutputError
from ...metamodel.features import LEVELS, feature_keys
from ...metamodel.safety import Hazard
from ..exporter import Export, Exporter
from ..holdings import COMPONENTS, CONSTANT_RATES, FAILURE_LOGIC
from .conversion import converted
from .own_package import literal

ANSWERS = LEVELS | feature_keys(
    Module="name component failure_mode scheme choice", Scheme="*", Choice="*", ChosenVersion="*"
)
"""What asilkit's own package is made from."""
_HELD = feature_keys(
    SafetyModel="description modules",
    Component="description kind allocated_to design",
    FailureMode="kind required_asil",
)


def east_adl_exporter(
    extension: str,
    new_file: Callable[[list[Concept]], bytes],
    write_back: Callable[[Export], bytes],
) -> Exporter:
    return Exporter(
        lambda export: new_file(converted(export)),
        extensions=(extension,),
        holds_versions=True,
        holds=FAILURE_LOGIC | COMPONENTS | CONSTANT_RATES | ANSWERS | _HELD,
        write_back=write_back,
        edits=ANSWERS | feature_keys(Hazard="asil"),
        title="EAST-ADL",
    )


def changed_hazard_levels(source: EastAdlSource, export: Export) -> Iterator[tuple[Concept, str]]:
    """The goals and constraints whose level is to change, each with the literal of its new one."""
    for change in export.changed({"Hazard.asil"}):
        assert isinstance(change.owner, Hazard)
        holder = source.level_holders.get(change.owner)
        if holder is None or holder.concept.file is not source.files[0]:
            obstacle = "no safety goal or constraint in this file states it"
        elif change.new is None:
            obstacle = "a safety goal or constraint cannot be left without one"
        elif change.new < holder.lowest:
            obstacle = f"its hazardous event demands {holder.lowest}"
        else:
            yield holder.concept, literal(change.new)
            continue
        raise OutputError(f"the level of '{change.owner.name}' cannot be changed: {obstacle}")
