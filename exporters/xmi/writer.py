"""Write asilkit's native XMI, by reflection on the metamodel.

PyEcore's own writer drops comments and extensions, and opens the target before it has the text.
"""

import re
from collections.abc import Iterator
from typing import Any

from ...files.xml import XSI, XmlElement, children, namespace
from ...files.xml_editor import XmlEditor
from ...files.xml_tags import Tag
from ...importers.xmi.vocabulary import XMI, XMI_ID, XmiSource
from ...metamodel.ecore import ModelObject, all_contents, containments, features, members, values_of
from ...metamodel.features import ALL_FEATURES, SINCE_VERSION_2, feature_key
from ...metamodel.naming import UniqueNames
from ...metamodel.safety import NAMESPACE, Implementation, SafetyModel
from ..exporter import Export, Exporter

_PREFIXES = {XMI: "xmi", XSI: "xsi", NAMESPACE: "safety"}


def _render(export: Export) -> bytes:
    model = export.document.model
    root = _Tags(model, _ids_from_names(model), _PREFIXES).of(model, "safety:SafetyModel")
    root.attributes = (
        {"xmi:version": "2.0"}
        | {f"xmlns:{prefix}": uri for uri, prefix in _PREFIXES.items()}
        | root.attributes
    )
    return root.as_file()


class _Tags:
    """Makes elements of objects. A reference is its target's id, or else the path to it."""

    def __init__(
        self,
        model: SafetyModel,
        ids: dict[ModelObject, str],
        prefixes: dict[str, str],
        version: str = NAMESPACE,
    ) -> None:
        self._ids, self._prefixes, self._version = ids, prefixes, version
        self.paths: dict[ModelObject, str] = {model: "/"}
        for owner in all_contents(model):
            for feature in containments(type(owner)):
                for index, inner in enumerate(members(owner, feature)):
                    step = f"{feature.name}.{index}" if feature.many else feature.name
                    self.paths[inner] = f"{self.paths[owner]}/@{step}"

    def of(self, owner: ModelObject, name: str, declared_class: str | None = None) -> Tag:
        tag = Tag(name)
        if declared_class not in (None, type(owner).__name__):
            tag.attributes[f"{self._prefix(XSI, tag)}:type"] = (
                f"{self._prefix(self._version, tag)}:{type(owner).__name__}"
            )
        if owner in self._ids:
            tag.attributes[f"{self._prefix(XMI, tag)}:id"] = self._ids[owner]
        for feature in features(type(owner)).values():
            if feature.is_reference and feature.containment:
                tag.children += [
                    self.of(each, feature.name, feature.class_name)
                    for each in members(owner, feature)
                ]
            elif feature.many and not feature.is_reference:
                tag.children += [Tag(feature.name, text) for text in self.texts(owner, feature)]
            elif texts := self.texts(owner, feature):
                tag.attributes[feature.name] = " ".join(texts)
        return tag

    def texts(self, owner: ModelObject, feature: Any) -> list[str]:
        """The values of a feature as they are written; none for a default."""
        values = members(owner, feature)
        if feature.is_reference:
            return [self._ids.get(each) or self.paths[each] for each in values]
        is_too_new = (
            self._version != NAMESPACE and feature_key(owner, feature.name) in SINCE_VERSION_2
        )
        if values == [feature.default_value] or is_too_new:
            return []
        return list(map(feature.eType.to_string, values))

    def _prefix(self, uri: str, tag: Tag) -> str:
        if uri in self._prefixes:
            return self._prefixes[uri]
        prefix = _PREFIXES.get(uri, _PREFIXES[NAMESPACE])
        tag.attributes[f"xmlns:{prefix}"] = uri
        return prefix


class _Update:
    """Brings the file that a model was read from up to date, touching only what differs."""

    def __init__(self, export: Export) -> None:
        source, self._imposed = export.origin(XmiSource), export.document.imposed
        self._model, self._elements = export.document.model, source.elements
        self._editor = XmlEditor(source.file)
        ids = {
            owner: text.strip()
            for owner, element in source.elements.items()
            if (text := element.get(XMI_ID))
        }
        root = source.elements[self._model]
        prefixes = {uri: prefix for prefix, uri in root.nsmap.items() if prefix}
        version = namespace(root)
        if version != NAMESPACE and self._needs_current_version():
            self._declare_current_version(source.file.root, version)
            prefixes |= {NAMESPACE: prefixes[version]} if version in prefixes else {}
            version = NAMESPACE
        self._tags = _Tags(self._model, ids, prefixes, version)

    def result(self) -> bytes:
        pending: list[ModelObject] = [self._model]
        while pending:
            owner = pending.pop()
            for feature in features(type(owner)).values():
                if self._is_imposed(owner, feature.name):
                    continue
                if feature.is_reference and feature.containment:
                    pending += self._update_contents(owner, feature)
                else:
                    self._update_values(owner, feature)
        return self._editor.result()

    def _needs_current_version(self) -> bool:
        """The checksum of the levels alone is not worth a file that an older release cannot open."""
        return any(
            feature_key(owner, name) in SINCE_VERSION_2
            for owner in all_contents(self._model)
            for name in values_of(owner)
            if name != "digest" and not self._is_imposed(owner, name)
        )

    def _declare_current_version(self, root: XmlElement, old: str) -> None:
        for element in root.iter():
            parent = element.getparent()
            inherited = {} if parent is None else parent.nsmap
            for prefix, uri in element.nsmap.items():
                if uri == old and inherited.get(prefix) != old:
                    name = f"xmlns:{prefix}" if prefix else "xmlns"
                    self._editor.set_attribute(element, name, NAMESPACE)

    def _is_imposed(self, owner: ModelObject, name: str) -> bool:
        key = owner, name
        return key in self._imposed and self._imposed[key] == values_of(owner).get(
            name, getattr(owner, name)
        )

    def _update_contents(self, owner: ModelObject, feature: Any) -> Iterator[ModelObject]:
        """Add and remove elements, and yield the objects that keep theirs."""
        parent = self._elements[owner]
        old = {element: index for index, element in enumerate(_elements_of(parent, feature))}
        kept: dict[XmlElement, list[Tag]] = {}
        leading: list[Tag] = []
        following, position = leading, -1
        for inner in members(owner, feature):
            element = self._elements.get(inner)
            if element is not None and old.get(element, -1) > position:
                following, position = kept.setdefault(element, []), old[element]
                yield inner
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

    def _update_values(self, owner: ModelObject, feature: Any) -> None:
        element, texts = self._elements[owner], self._tags.texts(owner, feature)
        nested = _elements_of(element, feature)
        written = [each.get("href") or each.text or "" for each in nested]
        if (attribute := element.get(feature.name)) is not None:
            written[:0] = attribute.split() if feature.is_reference or feature.many else [attribute]
        if written == texts or self._means_the_same(written, owner, feature, texts):
            return
        for each in nested:
            self._editor.replace(each, [])
        as_elements = feature.many and not feature.is_reference
        self._editor.set_attribute(
            element, feature.name, None if as_elements or not texts else " ".join(texts)
        )
        if as_elements:
            self._editor.append(element, [Tag(feature.name, text) for text in texts])

    def _means_the_same(
        self, written: list[str], owner: ModelObject, feature: Any, texts: list[str]
    ) -> bool:
        values = members(owner, feature)
        if len(written) != len(values):
            return False
        if feature.is_reference:
            spellings = zip(written, texts, values, strict=True)
            return all(
                old.lstrip("#") in (text, self._tags.paths[target])
                for old, text, target in spellings
            )
        read, spell = feature.eType.from_string, feature.eType.to_string
        return [spell(read(each.strip())) for each in written] == list(map(spell, values))


def _elements_of(parent: XmlElement, feature: Any) -> list[XmlElement]:
    """Without those by which PyEcore can say that a feature has no value."""
    return [each for each in children(parent, feature.name) if each.get(f"{{{XSI}}}nil") != "true"]


def _ids_from_names(model: SafetyModel) -> dict[ModelObject, str]:
    """Ids for the objects that are referred to, which stay the same when others come and go."""
    targets = {
        target
        for owner in all_contents(model)
        for feature in features(type(owner)).values()
        if feature.is_reference and not feature.containment
        for target in members(owner, feature)
    }
    ids: dict[ModelObject, str] = {}
    stems: dict[ModelObject | None, str] = {None: "", model: "", model.system: ""}
    free = UniqueNames(separator="-")
    for owner in all_contents(model):
        name = re.sub(r"\W", "_", getattr(owner, "name", ""), flags=re.ASCII)
        stem = stems[owner.eContainer()]
        own = f"{stem}.{name}" if stem else f"_{name}"
        stems.setdefault(owner, stem if isinstance(owner, Implementation) else own)
        if owner in targets:
            ids[owner] = free.take(own)
    return ids


EXPORTER = Exporter(
    _render,
    extensions=(".xmi",),
    holds_versions=True,
    holds_conditions=True,
    holds=ALL_FEATURES,
    write_back=lambda export: _Update(export).result(),
    edits=ALL_FEATURES,
    title="XMI",
)
