"""Make the chosen implementations the current ones, in the HiP-HOPS file that they were read from."""

from collections.abc import Iterator

from ..importers.xml import XmlElement, children, parse_xml, tag, text
from ..metamodel.diagnostics import OutputError
from ..metamodel.document import Document
from ..metamodel.ecore import all_contents
from ..metamodel.instances import current_implementation
from ..metamodel.safety import Component, Implementation
from .xml_editor import XmlEditor


def with_current_implementations(document: Document) -> bytes:
    """The file as it was read, but that each chosen alternative changes places with `<Current>`."""
    contents = list(all_contents(document.model))
    changed = [
        each
        for each in contents
        if isinstance(each, Component)
        and current_implementation(each) is not each.implementations[0]
    ]
    if not changed:
        return document.sources[0].data
    file = parse_xml(document.sources[0])
    read = [each for each in contents if isinstance(each, Implementation) and each.source]
    found = list(_implementations(file.root))
    names = [text(each, "Name") or "Implementation1" for each in found]
    if names != [each.name for each in read]:
        raise OutputError(
            "implementations have been added, removed or renamed since the file was read, so it cannot be changed in place"
        )
    elements, editor = dict(zip(read, found, strict=True)), XmlEditor(file)
    for component in reversed(changed):  # Inner ones first, since they move with the outer.
        old, new = (
            elements[component.implementations[0]],
            elements[current_implementation(component)],
        )
        editor.rename(old, tag(new))
        editor.rename(new, tag(old))
        editor.swap(old, new)
    return editor.result()


def _implementations(root: XmlElement) -> Iterator[XmlElement]:
    """In the model's order: each before those in its subsystem, and the current one first."""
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
