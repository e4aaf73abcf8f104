"""What EAXML and Papyrus have in common as formats: what they hold, and what a write-back edits."""

from collections.abc import Callable, Iterator

from ...files.xml_editor import XmlEditor
from ...importers.east_adl.vocabulary.concepts import Concept
from ...importers.east_adl.vocabulary.origin import EastAdlSource
from ...metamodel.diagnostics import OutputError
from ...metamodel.features import LEVELS, feature_keys
from ...metamodel.safety import Hazard
from ..exporter import Export, Exporter
from ..holdings import COMPONENTS, CONSTANT_RATES, FAILURE_LOGIC
from .conversion import converted
from .own_package import Replacement, literal, own_package

_ANSWERS = LEVELS | feature_keys(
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
    set_level: Callable[[Concept, str, XmlEditor], None],
    replace_own_package: Callable[[Replacement, XmlEditor], None],
) -> Exporter:
    """The exporter of one serialisation, from its way to write a new file and to make each edit."""

    def write_back(export: Export) -> bytes:
        source = export.origin(EastAdlSource)
        file = source.files[0]
        export.note_other_files(source.files)
        if not export.changes:
            return file.source.data

        def package(neighbours: list[Concept], apart: bool) -> Concept | None:
            return own_package(export, source.anchors, neighbours, tells_instances_apart=apart)

        editor = XmlEditor(file)
        for concept, level in _changed_hazard_levels(source, export):
            set_level(concept, level, editor)
        if export.changed(_ANSWERS):
            modes = export.architecture.failure_modes
            replace_own_package(Replacement(source, package, export.log, modes), editor)
        return editor.result()

    return Exporter(
        lambda export: new_file(converted(export)),
        extensions=(extension,),
        holds_versions=True,
        holds=FAILURE_LOGIC | COMPONENTS | CONSTANT_RATES | _ANSWERS | _HELD,
        write_back=write_back,
        edits=_ANSWERS | feature_keys(Hazard="asil"),
        title="EAST-ADL",
    )


def _changed_hazard_levels(source: EastAdlSource, export: Export) -> Iterator[tuple[Concept, str]]:
    """The goals and constraints whose level is to change, each with the literal of its new one."""
    for change in export.changed({"Hazard.asil"}):
        assert isinstance(change.owner, Hazard)
        holder = source.level_holders.get(change.owner)
        if holder is None or holder.concept.file is not source.files[0]:
            obstacle = "no safety goal or constraint in this file states it"
        elif change.new is None:
            obstacle = "a safety goal or constraint cannot be left without a level"
        elif change.new < holder.lowest:
            obstacle = f"its hazardous event demands {holder.lowest}"
        else:
            yield holder.concept, literal(change.new)
            continue
        raise OutputError(f"the level of '{change.owner.name}' cannot be changed: {obstacle}")
