"""Concepts as UML elements and stereotype applications, for either generation of the profile."""

import base64
import hashlib
import os
from collections.abc import Iterator, Sequence
from pathlib import Path
from urllib.parse import quote

from ...files.uml import xmi_attribute
from ...files.xml_tags import Tag
from ...importers.east_adl.vocabulary.concepts import Concept, Reference
from .profile import (
    BASES,
    CONTAINMENTS,
    INSTANCE_REFERENCES,
    LISTED_IN_OLDER,
    STEREOTYPES,
    SUBPROFILES,
    VALUES_IN_OLDER,
    Dialect,
    location_of,
    namespace_of,
)

ECORE = "http://www.eclipse.org/emf/2002/Ecore"


class PapyrusTags:
    """Turns new packages into UML elements and stereotype applications, which may refer to files."""

    def __init__(self, packages: list[Concept], dialect: Dialect) -> None:
        self._dialect = dialect
        self.declarations: dict[str, str] = {}
        """The namespaces that the root needs and does not have, by prefix."""
        self.subprofiles: dict[str, None] = {}
        self.elements: list[Tag] = []
        self.applications: list[Tag] = []
        concepts = [
            each
            for package in packages
            for each in package.with_contents()
            if not (dialect.is_older_profile and each.kind in ("EAString", "EANumerical"))
        ]
        self._paths: dict[Concept | None, str] = {None: ""}
        self._ids: dict[Concept, tuple[str, str]] = {}
        """For each concept, the ids of its UML element and of its stereotype application."""
        for concept in concepts:
            path = self._paths[concept] = f"{self._paths[concept.owner]}/{concept.name}"
            self._ids[concept] = self._new_id(path), self._new_id(f"{path}#{concept.kind}")
        self._first_application: dict[Concept, int] = {}
        self._write(concepts)

    def by_id(self) -> dict[str, Concept]:
        return {key: each for each, keys in self._ids.items() for key in keys}

    def written_for(self, package: Concept) -> list[Tag]:
        """The element of the last package, and the stereotype applications of all that it holds."""
        return [self.elements[-1], *self.applications[self._first_application[package] :]]

    def profile_application(self, subprofile: str) -> Tag:
        kind = f"{self._prefix(ECORE, 'ecore')}:EPackage"
        package = Tag("references", "", self._typed(kind) | {"href": location_of(subprofile)})
        annotation = self._tag("eAnnotations", f"#{subprofile}#annotation", [package])
        annotation.attributes["source"] = "http://www.eclipse.org/uml2/2.0.0/UML"
        href = f"{self._dialect.profile_file}#{SUBPROFILES[subprofile]}"
        applied = Tag("appliedProfile", "", {"href": href})
        return self._tag("profileApplication", f"#{subprofile}", [annotation, applied])

    def _write(self, concepts: list[Concept]) -> None:
        elements: dict[Concept, Tag] = {}
        packages: dict[Concept | None, list[Tag]] = {None: self.elements}
        for concept in concepts:
            metaclass = "Package" if concept.kind == "EAPackage" else STEREOTYPES[concept.kind][1]
            self._first_application[concept] = len(self.applications)
            element = elements[concept] = self._element(concept, metaclass)
            # Only a package can own a class or a dependency, so those go to the nearest one.
            if concept.owner and metaclass in CONTAINMENTS:
                elements[concept.owner].children.append(element)
            else:
                packages[concept.owner].append(element)
            is_package = metaclass == "Package"
            packages[concept] = element.children if is_package else packages[concept.owner]
            if concept.kind != "EAPackage":
                self.applications.append(self._application(concept, metaclass))
            if concept.kind in VALUES_IN_OLDER and not self._dialect.is_older_profile:
                element.children.append(self._value(concept))

    def _element(self, concept: Concept, metaclass: str) -> Tag:
        path = self._paths[concept]
        element = Tag(CONTAINMENTS.get(metaclass, "packagedElement"))
        element.attributes = self._typed(f"{self._dialect.uml}:{metaclass}") | {
            f"{self._dialect.xmi}:id": self._ids[concept][0],
            "name": concept.name,
        }
        if concept.comment:
            body = Tag("body", concept.comment)
            element.children.append(self._tag("ownedComment", f"{path}#comment", [body]))
        if metaclass in ("Property", "Port"):
            self._refer(element, "type", concept.targets("type"), to_uml=True)
            element.attributes["aggregation"] = "composite"
        elif metaclass == "Connector":
            for role in ("fromPort", "toPort"):
                element.children.append(end := self._tag("end", f"{path}#{role}#end"))
                (port,) = concept.referred(role)
                self._refer(end, "role", [port.target], to_uml=True)
                self._refer(end, "partWithPort", port.context[-1:], to_uml=True)
        elif metaclass == "Abstraction":
            self._refer(element, "client", concept.targets("allocatedElement"), to_uml=True)
            self._refer(element, "supplier", concept.targets("target"), to_uml=True)
        return element

    def _application(self, concept: Concept, metaclass: str) -> Tag:
        dialect, (element, own) = self._dialect, self._ids[concept]
        application = Tag(self._stereotype(STEREOTYPES[concept.kind][0], concept.kind))
        application.attributes[f"{dialect.xmi}:id"] = own
        bases = list(BASES.get(metaclass, [metaclass]))
        if dialect.repeats_bases:
            is_packageable = metaclass in ("Class", "DataType") and concept.kind != "Allocation"
            bases[:0] = (
                ["NamedElement", "PackageableElement"] if is_packageable else ["NamedElement"]
            )
        for base in bases:
            application.attributes[f"base_{base}"] = element
        # An empty name is for what UML says instead.
        names = {"text": "note", "value": "", "isElementary": ""}
        if dialect.is_older_profile:
            names |= {
                "value": VALUES_IN_OLDER.get(concept.kind, ""),
                "kind": "designConstraintType",
            }
        for role, value in concept.values.items():
            if value and (name := names.get(role, role)):
                application.attributes[name] = value
        for role, references in concept.references.items():
            self._write_references(application, concept, role, references)
        if dialect.is_older_profile:
            for role, kind in LISTED_IN_OLDER.get(concept.kind, {}).items():
                self._refer(application, role, concept.members_of_kind(kind))
        return application

    def _write_references(
        self, application: Tag, concept: Concept, role: str, references: list[Reference]
    ) -> None:
        targets = [each.target for each in references]
        if role == "value" or (
            role == "type" and not concept.kind.endswith(("Port", "FaultPrototype"))
        ):
            return  # These are said in UML.
        has_instances = concept.kind != "ErrorModelType" and not self._dialect.is_older_profile
        if role == "target" and concept.kind in ("ErrorModelPrototype", "GenericConstraint"):
            self._refer(application, role, targets, to_uml=True)
        elif role not in INSTANCE_REFERENCES or not has_instances:
            self._refer(application, role, targets)
        else:
            for reference in references:
                nested = self._tag(role, f"{self._paths[concept]}#{role}")
                self._refer(nested, INSTANCE_REFERENCES[role][0], [reference.target])
                self._refer(nested, INSTANCE_REFERENCES[role][1], reference.context)
                application.children.append(nested)

    def _value(self, concept: Concept) -> Tag:
        """The attribute that holds a concept's value as a value specification, for the newer profile."""
        path, value = f"{self._paths[concept]}#value", concept.values["value"]
        literal = self._tag("defaultValue", f"{path}#literal")
        identifier = literal.attributes[f"{self._dialect.xmi}:id"]
        literal.attributes = self._typed(f"{self._dialect.uml}:LiteralString") | literal.attributes
        is_number = concept.targets("type")[0].kind == "EANumerical"
        kind = "EANumericalValue" if is_number else "EAStringValue"
        application = self._tag(self._stereotype("Infrastructure/Values", kind), path)
        application.attributes["base_ValueSpecification"] = identifier
        literal.attributes["value"] = application.attributes["value"] = value
        self._refer(application, "type", concept.targets("type"))
        self.applications.append(application)
        holder = self._tag("ownedAttribute", f"{path}#property", [literal])
        holder.attributes["name"] = (
            "faultFailureValue" if concept.kind == "FaultFailure" else "value"
        )
        return holder

    def _refer(self, tag: Tag, role: str, targets: Sequence[Concept], to_uml: bool = False) -> None:
        """Add references to a tag: ids in an attribute, or `href` elements if one is in another file."""
        # The older profile has no datatype for a string, so none is written to refer to.
        targets = [each for each in targets if each.file or each in self._ids]
        ids = [self._id(each, to_uml) for each in targets]
        if all(each.file is None or each.file is self._dialect.file for each in targets):
            tag.attributes |= {role: " ".join(ids)} if ids else {}
        else:
            tag.children += self._links(role, targets, ids, to_uml)

    def _links(
        self, role: str, targets: Sequence[Concept], ids: list[str], to_uml: bool
    ) -> Iterator[Tag]:
        own = self._dialect.file
        assert own
        for target, identifier in zip(targets, ids, strict=True):
            file = target.file or own
            path = os.path.relpath(file.source.path, own.source.path.parent)
            href = f"{'' if file is own else quote(Path(path).as_posix())}#{identifier}"
            subprofile, metaclass = STEREOTYPES.get(
                target.kind, ("Infrastructure/Datatypes", "DataType")
            )
            kind = (
                f"{self._dialect.uml}:{metaclass}"
                if to_uml
                else self._stereotype(subprofile, target.kind)
            )
            yield Tag(role, "", self._typed(kind) | {"href": href})

    def _id(self, concept: Concept, of_uml: bool) -> str:
        if concept.element is None:
            element, application = self._ids[concept]
            return element if of_uml else application
        return xmi_attribute(concept.element, "id") if of_uml else concept.key

    def _new_id(self, path: str) -> str:
        """An unused id that looks like Papyrus's own, and is the same in every run."""
        while True:
            digest = base64.urlsafe_b64encode(hashlib.sha256(path.encode()).digest())
            if (identifier := f"_{digest[:22].decode()}") not in self._dialect.ids:
                self._dialect.ids.add(identifier)
                return identifier
            path += "+"

    def _tag(self, name: str, path: str, content: list[Tag] | None = None) -> Tag:
        return Tag(name, content or [], {f"{self._dialect.xmi}:id": self._new_id(path)})

    def _typed(self, kind: str) -> dict[str, str]:
        return {f"{self._dialect.xmi}:type": kind}

    def _stereotype(self, subprofile: str, kind: str) -> str:
        self.subprofiles[subprofile] = None
        return f"{self._prefix(namespace_of(subprofile), subprofile.rpartition('/')[2])}:{kind}"

    def _prefix(self, namespace: str, wanted: str) -> str:
        prefixes = self._dialect.prefixes
        if namespace not in prefixes:
            while wanted in prefixes.values():
                wanted += "_1"
            prefixes[namespace], self.declarations[wanted] = wanted, namespace
        return prefixes[namespace]
