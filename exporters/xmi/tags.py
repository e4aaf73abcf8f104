"""Make XMI elements of model objects, by reflection on the metamodel."""

from collections.abc import Callable
from typing import Any

from ...files.xml import XSI
from ...files.xml_tags import Tag
from ...importers.xmi.vocabulary import NAMESPACES, XMI
from ...metamodel.diagnostics import OutputError
from ...metamodel.ecore import ModelObject, containments, features, listed, values_of
from ...metamodel.features import feature_key, features_of_version
from ...metamodel.safety import NAMESPACE, SafetyModel

PREFIXES = {XMI: "xmi", XSI: "xsi", NAMESPACE: "safety"}
Values = Callable[[ModelObject], dict[str, Any]]
"""Gives the features that an object is to be written with."""


def positions(model: SafetyModel, values: Values) -> dict[ModelObject, str]:
    """The EMF path of each object that is written, such as `//@system/@implementations.0`."""
    found: dict[ModelObject, str] = {model: "/"}
    pending: list[ModelObject] = [model]
    for owner in pending:
        own = values(owner) if containments(type(owner)) else {}
        for feature in containments(type(owner)):
            for index, inner in enumerate(listed(own.get(feature.name))):
                step = f"{feature.name}.{index}" if feature.many else feature.name
                found[inner] = f"{found[owner]}/@{step}"
                pending.append(inner)
    return found


class XmiTags:
    """Makes elements of objects. A reference is its target's id, or else its position."""

    def __init__(
        self,
        targets: dict[ModelObject, str],
        ids: dict[ModelObject, str],
        prefixes: dict[str, str],
        version: str = NAMESPACE,
        values: Values = values_of,
    ) -> None:
        self._targets, self._ids, self._prefixes = targets, ids, prefixes
        self._version, self._values = version, values
        self._known = features_of_version(NAMESPACES.index(version) + 1)

    def of(self, owner: ModelObject, name: str, declared_class: str | None = None) -> Tag:
        tag, values = Tag(name), self._values(owner)
        if declared_class not in (None, type(owner).__name__):
            tag.attributes[f"{self._prefix(XSI, tag)}:type"] = (
                f"{self._prefix(self._version, tag)}:{type(owner).__name__}"
            )
        if owner in self._ids:
            tag.attributes[f"{self._prefix(XMI, tag)}:id"] = self._ids[owner]
        for key, value in values.items():
            feature = features(type(owner))[key]
            if feature.is_reference and feature.containment:
                tag.children += [self.of(each, key, feature.class_name) for each in listed(value)]
            elif feature.many and not feature.is_reference:
                tag.children += [Tag(key, text) for text in self.texts(owner, feature, value)]
            elif texts := self.texts(owner, feature, value):
                tag.attributes[key] = " ".join(texts)
        return tag

    def texts(self, owner: ModelObject, feature: Any, value: Any) -> list[str]:
        """A value as it is written; nothing for a feature that the format version lacks."""
        if feature_key(owner, feature.name) not in self._known:
            return []
        if not feature.is_reference:
            return list(map(feature.eType.to_string, listed(value)))
        if not self._targets.keys() >= set(listed(value)):
            raise OutputError(
                f"'{feature.name}' of {type(owner).__name__} refers to something that is not in this file",
                owner.location,
            )
        return [self._ids.get(each) or self._targets[each] for each in listed(value)]

    def _prefix(self, uri: str, tag: Tag) -> str:
        if uri in self._prefixes:
            return self._prefixes[uri]
        prefix = PREFIXES.get(uri, PREFIXES[NAMESPACE])
        tag.attributes[f"xmlns:{prefix}"] = uri
        return prefix
