"""Bring hazards' levels and chosen implementations into the HiP-HOPS file that a model was read from."""

from collections.abc import Iterator

from ...files.xml import XmlElement, child, children, parse_xml, tag, text
from ...files.xml_editor import XmlEditor
from ...metamodel.diagnostics import OutputError
from ...metamodel.ecore import all_contents
from ...metamodel.instances import current_implementation
from ...metamodel.safety import Component, Hazard, Implementation
from ..exporter import Export


def edited(export: Export) -> bytes:
    source = export.document.sources[0]
    if not export.changes:
        return source.data
    file = parse_xml(source)
    editor = XmlEditor(file)
    _set_levels(export, file.root, editor)
    _make_current(export, file.root, editor)
    return editor.result()


def _set_levels(export: Export, root: XmlElement, editor: XmlEditor) -> None:
    elements = {text(each, "Name"): each for each in children(root, "Hazards", "Hazard")}
    for change in export.changed({"Hazard.asil"}):
        assert isinstance(change.owner, Hazard)
        if (element := elements.get(change.owner.name)) is None:
            raise OutputError(
                f"the top event '{change.owner.name}' is a system outport, which has no place for a level",
                hint="Add a hazard to the model, or set asil in asilkit.toml.",
            )
        level = None if change.new is None else str(int(change.new))
        editor.set_child(element, "SafetyRequirement", level, before=child(element, "Causes"))


def _make_current(export: Export, root: XmlElement, editor: XmlEditor) -> None:
    """Swap each chosen implementation with its component's `<Current>` one."""
    contents = all_contents(export.document.model)
    read = [each for each in contents if isinstance(each, Implementation) and each.source]
    elements = dict(zip(read, _implementations(root), strict=True))
    # Inner ones first, since they move with the outer.
    for change in reversed(export.changed({"Component.current"})):
        assert isinstance(change.owner, Component)
        first, chosen = change.owner.implementations[0], current_implementation(change.owner)
        if chosen is not first:
            old, new = elements[first], elements[chosen]
            editor.rename(old, tag(new))
            editor.rename(new, tag(old))
            editor.swap(old, new)


def _implementations(root: XmlElement) -> Iterator[XmlElement]:
    """The elements of all implementations, in the model's order.

    Each comes before those in its subsystem, and a component's current one comes first.
    """
    pending = list(children(root, "Perspectives", "Perspective"))[::-1]
    while pending:
        if tag(owner := pending.pop()) != "Perspective":
            yield owner
        pending += [
            each
            for holder in children(owner, "System", "Components", "Component", "Implementations")
            for each in (
                *children(holder, "Current"),
                *children(holder, "Alternatives", "Alternative"),
            )
        ][::-1]
