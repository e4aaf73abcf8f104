"""Bring levels, chosen designs and the levels of hazards into the file that a model was read from."""

from typing import Any

from ...importers.yaml.vocabulary.origin import YamlNode, YamlSource
from ...metamodel.asil import classify
from ...metamodel.diagnostics import OutputError
from ...metamodel.instances import current_implementation
from ...metamodel.paths import ModelPaths
from ...metamodel.safety import Component, Hazard, Module
from ..exporter import Export
from .answers import allocation, choices
from .editor import YamlEditor
from .modules import scheme_record


def edited(export: Export) -> bytes:
    source, origin = export.document.sources[0], export.origin(YamlSource)
    if not export.changes:
        return source.data
    editor = YamlEditor(source, origin)
    for change in export.changed({"Hazard.asil"}):
        assert isinstance(change.owner, Hazard)
        _refuse_if_included(origin, "hazards", change.owner, "level")
        _set_level(change.owner, editor)
    declared = {
        name for each in (origin.root, *origin.included) for name in _keys_at(each, "modules")
    }
    for change in export.changed({"Module.scheme"}):
        assert isinstance(change.owner, Module)
        scheme = scheme_record(change.new)
        if change.owner.name in declared and scheme != scheme_record(change.old):
            _refuse_if_included(origin, "modules", change.owner, "scheme")
            editor.update(editor.within("modules", change.owner.name), {"scheme": scheme})
    if any(each.key != "Hazard.asil" for each in export.changes):
        supplied = set(filter(export.document.imposed.supplies, export.document.imposed.by_object))
        blocks = {"allocation": allocation(export.document.model, supplied)}
        if export.changed({"Component.current", "Module.scheme", "Module.choice"}):
            blocks = {"selection": _selection(export, origin.root, declared)} | blocks
        wanted = {key: block for key, block in blocks.items() if block}
        editor.update(origin.root, wanted, blocks.keys() - wanted.keys())
    return editor.result()


def _refuse_if_included(
    origin: YamlSource, section: str, owner: Hazard | Module, what: str
) -> None:
    if any(owner.name in _keys_at(each, section) for each in origin.included):
        raise OutputError(
            f"nothing was written, since the {what} of '{owner.name}' has changed, and belongs to an included file",
            owner.location,
            hint="Change it there, or write the whole model to another file with -o.",
        )


def _set_level(hazard: Hazard, editor: YamlEditor) -> None:
    classes = (hazard.severity_class, hazard.exposure_class, hazard.controllability_class)
    known = [each for each in classes if each is not None]
    if known and (hazard.asil is None or (len(known) == 3 and hazard.asil < classify(*known))):
        raise OutputError(
            f"the level of the hazard '{hazard.name}' cannot go below what its severity, exposure and controllability give",
            hazard.location,
            hint="Change those in the file.",
        )
    written = editor.within("hazards", hazard.name)
    if hazard.asil is None:
        editor.update(written, {}, ["asil"])
    else:
        editor.update(written, {"asil": str(hazard.asil)})


def _selection(export: Export, root: YamlNode, declared: set[str]) -> dict[str, Any]:
    """An alternative stays in the block once it has been chosen, so that `current` is never edited."""
    model = export.document.model
    paths = ModelPaths(model)
    chosen = [paths.components.find(path) for path in _keys_at(root, "selection", "alternatives")]
    chosen += (
        each.owner
        for each in export.changed({"Component.current"})
        if isinstance(each.owner, Component)
    )
    parts = {
        "alternatives": {
            paths.components.spell(each): current_implementation(each).name for each in chosen
        },
        "modules": choices(model, paths, declared),
    }
    return {key: part for key, part in parts.items() if part}


def _keys_at(node: YamlNode | None, *keys: str) -> list[str]:
    entries = node.value if node and isinstance(node.value, dict) else {}
    return _keys_at(entries.get(keys[0]), *keys[1:]) if keys else list(entries)
