"""Put each level on its function or component as an enumeration property value."""

import functools
import os
from collections.abc import Iterator
from pathlib import Path
from typing import cast
from urllib.parse import quote

from ...documents.description import Annotation, DescribedType, Description, Root
from ...files.xml import XSI, XmlElement, XmlFile, children, namespace, tag
from ...files.xml_editor import XmlEditor
from ...files.xml_tags import Tag
from ...importers.capella.vocabulary.answers import VERSIONS_PROPERTY, AnswerProperties, derived_id
from ...importers.capella.vocabulary.project import id_of, name_of
from ...metamodel.asil import notation
from ...metamodel.diagnostics import OutputError
from ...metamodel.notices import NoticeLog
from ...metamodel.safety import Asil
from ..architecture.annotator import Annotator

_CORE = "org.polarsys.capella.core.data.capellacore"
_APPLIED = "appliedPropertyValues"
_BEFORE_VALUES = ("ownedExtensions", "ownedConstraints", "ownedMigratedElements", "ownedPropertyValues")  # fmt: skip
_NOTES = ("summary", "description", "review", "status")
_LEVELS = dict.fromkeys(
    notation(asil, origin) for origin in Asil for asil in Asil if asil <= origin
)


def _annotate(
    description: Description, root: Root, annotations: list[Annotation], _: NoticeLog
) -> dict[Path, bytes]:
    """The new content of the project's files, with the annotations as property values.

    Only the root's layer changes, so each layer can have an overlay of its own.
    """
    writer = _PropertyWriter(cast(AnswerProperties, description.native))
    answers = {each.parts[-1].type: each for each in annotations}
    for holder in cast(list[DescribedType], root.native):
        writer.show(cast(XmlElement, holder.native), answers.get(holder))
    if any(each.level for each in annotations):
        writer.define_levels()
    return {path: editor.result() for path, editor in writer.editors.items()}


class _PropertyWriter:
    """Edits the files that hold the elements. A value that is still right stays as Capella saved it."""

    def __init__(self, properties: AnswerProperties) -> None:
        self._properties, self._project = properties, properties.project
        self._main = self._project.main
        self.editors: dict[Path, XmlEditor] = {}
        self._declare_prefixes = functools.cache(self._declare_prefixes_once)

    def show(self, element: XmlElement, answer: Annotation | None) -> None:
        file, values = self._project.file_of(element), children(element, "ownedPropertyValues")
        wanted = {each.attributes["name"]: each for each in self._values(element, answer, file)}
        editor, applied = self._editor(file), element.get(_APPLIED, "").split()
        for old in values:
            if not self._properties.is_own(old):
                self._refuse_namesake(old, element)
            elif (new := wanted.pop(name_of(old), None)) is None:
                self._refuse_loss(old, element)
                editor.replace(old, [])
                applied = [each for each in applied if each != f"#{id_of(old)}"]
            elif _value_of(old.get("value", "")) != _value_of(new.attributes["value"]):
                editor.set_attribute(old, "value", new.attributes["value"])
        applied += (f"#{each.attributes['id']}" for each in wanted.values())
        if applied != element.get(_APPLIED, "").split():
            editor.set_attribute(element, _APPLIED, " ".join(dict.fromkeys(applied)) or None)
        later = (each for each in element if tag(each) not in _BEFORE_VALUES)
        self._insert(list(wanted.values()), element, next(later, None))

    def define_levels(self) -> None:
        """Add the enumeration of ASILs to a package of the project, or restore its literals."""
        root, identifier = self._main.root, self._properties.enumeration_id
        known = {id_of(each): each for each in root.iter("ownedEnumerationPropertyTypes", "ownedLiterals")}  # fmt: skip
        literals = [
            _tag("ownedLiterals", "EnumerationPropertyLiteral", derived_id(root, level), level)
            for level in _LEVELS
        ]
        if identifier in known:
            for new in literals:
                if (old := known.get(new.attributes["id"])) is None:
                    self._insert([new], known[identifier], None)
                elif name_of(old) != new.attributes["name"]:
                    self._editor(self._main).set_attribute(old, "name", new.attributes["name"])
            return
        levels = _tag(
            "ownedEnumerationPropertyTypes", "EnumerationPropertyType", identifier, "ASIL"
        )
        levels.children = literals
        package_id = derived_id(root, "package")
        package = _tag("ownedPropertyValuePkgs", "PropertyValuePkg", package_id, "asilkit")
        package.children = [levels]
        packages = (each for each in root.iter(package.name) if id_of(each) == package_id)
        if (emptied := next(packages, None)) is not None:
            self._insert([levels], emptied, None)
        else:
            self._insert([package], root, next(children(root, "ownedModelRoots"), None))

    def _values(
        self, element: XmlElement, answer: Annotation | None, file: XmlFile
    ) -> Iterator[Tag]:
        if answer and answer.level:
            name, literal = self._properties.level_name, derived_id(self._main.root, answer.level)
            yield _tag(
                *("ownedPropertyValues", "EnumerationPropertyValue"),
                *(derived_id(element, f"level/{name}"), name),
                type=self._link("EnumerationPropertyType", self._properties.enumeration_id, file),
                value=self._link("EnumerationPropertyLiteral", literal, file),
            )
        if answer and answer.versions:
            yield _tag(
                *("ownedPropertyValues", "StringPropertyValue"),
                *(derived_id(element, "versions"), VERSIONS_PROPERTY),
                value=answer.versions,
            )

    def _link(self, metaclass: str, identifier: str, file: XmlFile) -> str:
        """A reference from `file` to an element of the project's main file."""
        if file is self._main:
            return f"#{identifier}"
        relative = Path(os.path.relpath(self._main.source.path, file.source.path.parent))
        return f"{_CORE}:{metaclass} {quote(relative.as_posix())}#{identifier}"

    def _refuse_namesake(self, value: XmlElement, element: XmlElement) -> None:
        if name_of(value) == self._properties.level_name:
            raise OutputError(
                f"'{name_of(element)}' has a property '{name_of(value)}' that asilkit did not write",
                self._project.file_of(value).at(value),
                hint="Remove it, or give `level-property` under `architecture` another name.",
            )

    def _refuse_loss(self, value: XmlElement, element: XmlElement) -> None:
        if len(value) or any(map(value.get, _NOTES)):
            raise OutputError(
                f"the property '{name_of(value)}' of '{name_of(element)}' is outdated, and has a note that would be lost with it",
                self._project.file_of(value).at(value),
                hint="Move the note elsewhere, or delete the property.",
            )

    def _insert(self, tags: list[Tag], parent: XmlElement, before: XmlElement | None) -> None:
        file = self._project.file_of(parent)
        if tags:
            self._declare_prefixes(file.root)
        if before is None:
            self._editor(file).append(parent, tags)
        else:
            self._editor(file).insert_before(before, tags)

    def _declare_prefixes_once(self, root: XmlElement) -> None:
        core = namespace(self._main.root).replace("/modeller/", "/core/")
        for prefix, uri in (("xsi", XSI), (_CORE, core)):
            if prefix not in root.nsmap:
                self._editor(self._project.file_of(root)).set_attribute(
                    root, f"xmlns:{prefix}", uri
                )

    def _editor(self, file: XmlFile) -> XmlEditor:
        if file.source.path not in self.editors:
            self.editors[file.source.path] = XmlEditor(file)
        return self.editors[file.source.path]


def _value_of(text: str) -> str:
    """A value in a form for comparing. A reference loses its path, which Capella may respell."""
    return text.rpartition("#")[2] if text.startswith(("#", _CORE)) else text


def _tag(role: str, metaclass: str, identifier: str, name: str, **more: str) -> Tag:
    return Tag(
        role, "", {"xsi:type": f"{_CORE}:{metaclass}", "id": identifier, "name": name} | more
    )


ANNOTATOR = Annotator(_annotate)
