"""Make the changes of a model in the XMI file that it was read from, and touch nothing else."""

from typing import Any

from ...files.xml import XSI, XmlElement, children, namespace
from ...files.xml_editor import XmlEditor
from ...files.xml_tags import Tag
from ...importers.xmi.vocabulary import NAMESPACES, XMI_ID, XmiSource
from ...metamodel.ecore import ModelObject, features, is_containment, listed
from ...metamodel.features import ADDED_IN_VERSION, feature_key
from ..exporter import Export
from .tags import XmiTags, positions


class XmiUpdate:
    """The edits that bring a file up to date."""

    def __init__(self, export: Export) -> None:
        self._source = source = export.origin(XmiSource)
        self._values, self._elements = export.values_in_file, source.elements
        self._editor = XmlEditor(source.file)
        self._changed = dict.fromkeys((each.owner, each.feature) for each in export.changes)
        self._model = export.document.model
        self._positions = positions(self._model, self._values)
        ids = {
            owner: text.strip()
            for owner, element in source.elements.items()
            if (text := element.get(XMI_ID))
        }
        root = source.elements[self._model]
        prefixes = {uri: prefix for prefix, uri in root.nsmap.items() if prefix}
        old = namespace(root)
        if (version := self._version_from(old)) != old:
            self._declare(old, version)
            prefixes |= {version: prefixes[old]} if old in prefixes else {}
        self._tags = XmiTags(self._positions, ids, prefixes, version, self._values)

    def result(self) -> bytes:
        has_moves = any(is_containment(*place) for place in self._changed)
        pending: list[ModelObject] = [self._model]
        while pending:
            owner = pending.pop()
            values = self._values(owner)
            for name, feature in features(type(owner)).items():
                place, value = (owner, name), values.get(name)
                if feature.is_reference and feature.containment:
                    is_changed = place in self._changed
                    pending += self._update(owner, feature, value) if is_changed else listed(value)
                elif place in self._changed:
                    self._set(owner, feature, value)
                elif has_moves and place in self._source.targets:
                    self._follow(owner, feature, self._source.targets[place])
        return self._editor.result()

    def _version_from(self, old: str) -> str:
        """The file's format version, or the first later one that can hold the changed model.

        The checksum of the levels alone is not worth a file that an older release cannot open.
        """
        later = range(NAMESPACES.index(old) + 2, len(NAMESPACES) + 1)
        owners = self._positions if later and self._changed else ()
        keys = {feature_key(each, name) for each in owners for name in self._values(each)}
        keys.discard("AsilAllocation.digest")
        needed = [version for version in later if keys & ADDED_IN_VERSION[version]]
        return NAMESPACES[needed[-1] - 1] if needed else old

    def _declare(self, old: str, new: str) -> None:
        for element in self._source.file.root.iter():
            parent = element.getparent()
            inherited = {} if parent is None else parent.nsmap
            for prefix, uri in element.nsmap.items():
                if uri == old and inherited.get(prefix) != old:
                    name = f"xmlns:{prefix}" if prefix else "xmlns"
                    self._editor.set_attribute(element, name, new)

    def _update(self, owner: ModelObject, feature: Any, value: Any) -> list[ModelObject]:
        """Add and remove the elements of a containment. Return the objects that keep theirs."""
        parent = self._elements[owner]
        old = {element: index for index, element in enumerate(_elements_of(parent, feature))}
        kept: dict[XmlElement, list[Tag]] = {}
        leading: list[Tag] = []
        following, position, staying = leading, -1, []
        for inner in listed(value):
            element = self._elements.get(inner)
            if element is not None and old.get(element, -1) > position:
                following, position = kept.setdefault(element, []), old[element]
                staying.append(inner)
            else:
                following.append(self._tags.of(inner, feature.name, feature.class_name))
        if old:
            self._editor.insert_before(next(iter(old)), leading)
        elif leading:
            self._editor.append(parent, leading)
        for element in old:
            if element not in kept:
                self._editor.replace(element, [])
            elif kept[element]:
                self._editor.insert_after(element, kept[element])
        return staying

    def _follow(self, owner: ModelObject, feature: Any, targets: tuple[ModelObject, ...]) -> None:
        """Write a reference again if its targets have moved. It is an error if one is gone."""
        element = self._elements[owner]
        written = [
            *element.get(feature.name, "").split(),
            *(each.get("href", "") for each in _elements_of(element, feature)),
        ]
        spellings = zip(written, self._tags.texts(owner, feature, targets), targets, strict=False)
        if any(old.lstrip("#") not in (new, self._positions[each]) for old, new, each in spellings):
            self._set(owner, feature, targets)

    def _set(self, owner: ModelObject, feature: Any, value: Any) -> None:
        element = self._elements[owner]
        for each in _elements_of(element, feature):
            self._editor.replace(each, [])
        texts = self._tags.texts(owner, feature, value)
        as_elements = feature.many and not feature.is_reference
        self._editor.set_attribute(
            element, feature.name, None if as_elements or not texts else " ".join(texts)
        )
        if as_elements:
            self._editor.append(element, [Tag(feature.name, text) for text in texts])


def _elements_of(parent: XmlElement, feature: Any) -> list[XmlElement]:
    """A feature's elements, without those by which PyEcore says that it has no value."""
    return [each for each in children(parent, feature.name) if each.get(f"{{{XSI}}}nil") != "true"]
