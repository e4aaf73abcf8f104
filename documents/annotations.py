"""The levels and versions to write on an overlay's architecture, and a check that its files show them."""

from collections import defaultdict
from typing import Any

from ..metamodel.asil import notation
from ..metamodel.codes import Code
from ..metamodel.diagnostics import Location
from ..metamodel.instances import Architecture, Instance, architectures_of
from ..metamodel.literals import spelling
from ..metamodel.notices import NoticeLog
from ..metamodel.safety import Asil, Component, SafetyModel
from .description import Annotation, Overlaid
from .document import Document
from .plugins import load_plugin, plugin_names


def annotator_of(overlaid: Overlaid) -> tuple[Any, str | None]:
    """The writer for the architecture's format, or else why there is none."""
    name = overlaid.description.format
    if name not in plugin_names("annotator"):
        return None, f"the format '{name}' is only read"
    annotator = load_plugin("annotator", name)
    obstacle = annotator.refuses(overlaid.description)
    return (None, obstacle) if obstacle else (annotator, None)


def annotations_of(overlaid: Overlaid, model: SafetyModel) -> list[Annotation]:
    """An annotation for each part of the architecture that has a level or chosen versions, by name."""
    versions: dict[Component, list[str]] = defaultdict(list)
    for module in model.modules:
        mode, choice = module.failure_mode, module.choice
        if choice and (owner := mode.eContainer().eContainer() if mode else module.component):
            names = ", ".join(each.name for each in choice.versions)
            versions[owner].append(f"{module.name}: {names} ({spelling(choice.scheme.kind)})")
    sharing: dict[str | None, list[Instance]] = defaultdict(list)
    for each in (each for own in architectures_of(model) for each in own.instances.values()):
        sharing[_key(each, overlaid)].append(each)
    sharing.pop(None, None)
    found = [_annotation(each, overlaid, versions) for each in sharing.values()]
    return sorted((each for each in found if each.level or each.versions), key=lambda e: e.path)


def _key(instance: Instance, overlaid: Overlaid) -> str | None:
    """The key of an instance's annotation: its path, or the id of the type that carries it.

    None if the file has no place for the annotation.
    """
    parts, holders = overlaid.parts.get(instance.path), overlaid.description.holders
    if parts is None or holders is None:
        return None if parts is None else instance.name
    return parts[-1].type.id if parts[-1].type and parts[-1].type.id in holders else None


def _annotation(
    sharing: list[Instance], overlaid: Overlaid, versions: dict[Component, list[str]]
) -> Annotation:
    """The one annotation of the instances that share an element, under the name of the first."""
    instance = sharing[0]
    modes = [mode for each in sharing for part in each.with_parts() for mode in part.failure_modes]
    components = dict.fromkeys(each.component for each in sharing if not each.is_absent)
    chosen = "; ".join(line for each in components for line in versions.get(each, ()))
    asil = max((each.asil for each in modes if each.asil is not None), default=None)
    origin = max((each.asil_origin or Asil.QM for each in modes), default=None)
    own = {
        each.name: notation(each.asil, each.asil_origin)
        for namesake in sharing
        if namesake.path == instance.path
        for each in namesake.failure_modes
        if each.asil is not None
    }
    level = "" if asil is None else notation(asil, origin)
    parts = overlaid.parts[instance.path]
    return Annotation(instance.name, parts, asil, level, own, " ".join(chosen.split()))


def note_differing_annotations(document: Document, log: NoticeLog) -> None:
    """Report where the architecture's files show other levels or versions than the overlay has.

    People read the levels in the architecture, so those must be the ones that are checked.
    """
    overlaid = document.overlaid
    if not (overlaid and overlaid.annotate and annotator_of(overlaid)[0]):
        return
    description, wanted = overlaid.description, annotations_of(overlaid, document.model)
    levels = {each.path: each.level for each in wanted if each.level}
    for each in wanted:  # A format need not show those of failure modes.
        for name, level in each.failure_modes.items():
            if (path := f"{each.path}.{name}") in description.annotations:
                levels[path] = level
    versions = {each.path: each.versions for each in wanted if each.versions}
    places = {each.path: each.parts[-1].location for each in wanted}
    file = Location(str(description.sources[0].path))
    lead = "the annotations in the architecture differ from the results in the overlay (run allocate --write)"
    for meant, by_key in (
        (levels, description.annotations),
        (versions, description.annotated_versions),
    ):
        shown = _by_path(by_key, overlaid, document.model)
        for path in dict.fromkeys([*meant, *shown]):
            if meant.get(path) != shown.get(path):
                detail = f"{shown.get(path, 'nothing')} there, {meant.get(path, 'nothing')} here"
                log.add(Code.ANNOTATIONS_DIFFER, lead, path, places.get(path) or file, detail)


def _by_path(shown: dict[str, str], overlaid: Overlaid, model: SafetyModel) -> dict[str, str]:
    """Annotations by path, with that of a type under its first instance. Other roots do not count."""
    if overlaid.description.holders is None:
        return shown
    paths = {
        _key(each, overlaid): each.name for each in reversed(Architecture(model).instances.values())
    }
    return {paths[key]: text for key, text in shown.items() if key in paths}
