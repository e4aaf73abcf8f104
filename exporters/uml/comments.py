"""Put each instance's levels on its part as a comment, which needs no profile."""

import hashlib
import os
from pathlib import Path
from typing import cast
from urllib.parse import quote

from ...documents.description import Annotation, Description, Root
from ...files.uml import string, uml_roots, xmi_attribute
from ...files.xml import XmlElement, XmlFile, child, children, namespace, tag
from ...files.xml_editor import XmlEditor
from ...files.xml_tags import Tag
from ...importers.uml.vocabulary import (
    COMMENT_ID,
    PACKAGE_ID,
    PACKAGE_NAME,
    comment_text,
    levels_in,
    notes_in,
    own_comments,
)
from ...metamodel.diagnostics import OutputError
from ...metamodel.notices import NoticeLog
from ..architecture.annotator import Annotator


def _refuses(description: Description) -> str | None:
    file = cast(list[XmlFile], description.native)[0]
    if file.source.archive_member is not None:
        return "asilkit only reads Cameo's archives"
    return "its file has no model or package to hold comments" if _model_of(file) is None else None


def _annotate(
    description: Description, root: Root, annotations: list[Annotation], _: NoticeLog
) -> dict[Path, bytes]:
    """The first file's new content, with all the comments in it.

    A comment that is still right is left as the tool saved it.
    """
    files = cast(list[XmlFile], description.native)
    file, model = files[0], _model_of(files[0])
    assert model is not None
    spelling, editor = _Spelling(files, model), XmlEditor(file)
    wanted = {
        _id_for(each.path): spelling.comment(each, root)
        for each in annotations
        if comment_text(each)
    }
    packages = children(model, "packagedElement")
    package = next((each for each in packages if xmi_attribute(each, "id") == PACKAGE_ID), None)
    for old in own_comments(file):
        new = wanted.pop(xmi_attribute(old, "id"), None)
        if new and _says_the_same(old, new):
            continue
        if notes := notes_in(string(old, "body")):
            new = new or spelling.emptied(old)
            body = new.children[0]
            body.text = "\n".join(filter(None, [body.text, *notes]))
        if new is None or not _says_the_same(old, new):
            _refuse_loss(old, notes, file)
            editor.replace(old, filter(None, [new]))
    if package is not None:
        editor.append(package, wanted.values())
    elif wanted:
        tags = [spelling.package(list(wanted.values()))]
        if (following := child(model, "profileApplication")) is not None:
            editor.insert_before(following, tags)
        else:
            editor.append(model, tags)
    return {file.source.path: editor.result()}


def _refuse_loss(old: XmlElement, notes: list[str], file: XmlFile) -> None:
    """Raise if a comment has an addition that rewriting it cannot keep.

    A note that reads like a level would be taken for one, and child elements have no place to go.
    """
    has_more = any(tag(each) not in ("body", "annotatedElement") for each in old)
    if has_more or levels_in("\n".join(notes)):
        raise OutputError(
            "one of asilkit's comments has an addition that cannot be kept in it",
            file.at(old),
            hint="Move the addition to a comment of your own.",
        )


def _model_of(file: XmlFile) -> XmlElement | None:
    return next((each for each in uml_roots(file.root) if tag(each) in ("Model", "Package")), None)


def _id_for(path: str) -> str:
    """A comment's id. It is the same on every run, so that a comment on a diagram stays there."""
    return COMMENT_ID + hashlib.sha256(path.encode()).hexdigest()[:16]


def _says_the_same(old: XmlElement, new: Tag) -> bool:
    body, *links = new.children
    targets = [each.get("href") for each in children(old, "annotatedElement")]
    return (
        string(old, "body").splitlines() == body.text.splitlines()
        and old.get("annotatedElement") == new.attributes.get("annotatedElement")
        and targets == [each.attributes["href"] for each in links]
    )


class _Spelling:
    """Makes new elements, with the prefixes that the file has for its namespaces."""

    def __init__(self, files: list[XmlFile], model: XmlElement) -> None:
        self._paths = {file.root: file.source.path for file in files}
        self._own_root = files[0].root
        prefixes = {uri: prefix for prefix, uri in model.nsmap.items()}
        self._uml = prefixes[namespace(model)]
        self._xmi = next((prefix for uri, prefix in prefixes.items() if "XMI" in uri), "xmi")

    def package(self, comments: list[Tag]) -> Tag:
        identity = self._identity("Package", PACKAGE_ID)
        return Tag("packagedElement", comments, identity | {"name": PACKAGE_NAME})

    def comment(self, annotation: Annotation, root: Root) -> Tag:
        part = annotation.parts[-1] if annotation.parts else root
        # A host that only stands beside the root, and a nested class, have no property.
        target = cast(XmlElement, (part.type if part.native is None and part.type else part).native)
        identifier, holder = xmi_attribute(target, "id"), target.getroottree().getroot()
        content = [Tag("body", comment_text(annotation))]
        fields = self._identity("Comment", _id_for(annotation.path))
        if identifier and holder is self._own_root:
            fields["annotatedElement"] = identifier
        elif identifier:
            relative = os.path.relpath(self._paths[holder], self._paths[self._own_root].parent)
            metaclass = xmi_attribute(target, "type").rpartition(":")[2] or "Property"
            link = {"href": f"{quote(Path(relative).as_posix())}#{identifier}"}
            content.append(Tag("annotatedElement", "", self._identity(metaclass, None) | link))
        return Tag("ownedComment", content, fields)

    def emptied(self, old: XmlElement) -> Tag:
        """An empty comment on no element, to keep the notes of one that no longer has levels."""
        return Tag(
            "ownedComment", [Tag("body", "")], self._identity("Comment", xmi_attribute(old, "id"))
        )

    def _identity(self, metaclass: str, identifier: str | None) -> dict[str, str | None]:
        kind = f"{self._uml}:{metaclass}" if self._uml else metaclass
        return {f"{self._xmi}:type": kind, f"{self._xmi}:id": identifier}


ANNOTATOR = Annotator(_annotate, _refuses)
