"""Write EAXML: asilkit's package into the file that was read, or a whole file of version 2.1.12."""

import re

from ...files.xml import XSI, child, namespace, tag
from ...files.xml_editor import XmlEditor
from ...files.xml_tags import Tag
from ...importers.east_adl.vocabulary.concepts import Concept
from ...importers.east_adl.vocabulary.own_package import is_own_package
from ...metamodel.codes import Code
from ...metamodel.diagnostics import abridged
from ...metamodel.notices import NoticeLog
from .annotations import east_adl_annotator
from .eaxml_tags import EaxmlTags
from .format import east_adl_exporter
from .outside_references import refuse_to_break
from .own_package import Replacement, replaced_package
from .seal import guard_edits, seal

_NAMESPACE = "http://east-adl.info/2.1.12"
_PATH = re.compile(r"(/[a-zA-Z][a-zA-Z0-9_]{0,127})+")


def new_file(packages: list[Concept]) -> bytes:
    tags = EaxmlTags(packages, _NAMESPACE)
    declarations = {
        "xmlns": _NAMESPACE,
        "xmlns:xsi": XSI,
        "xsi:schemaLocation": f"{_NAMESPACE} eastadl_2-1-12.xsd",
    }
    elements = list(map(tags.of, packages))
    seal(
        [each for each, package in zip(elements, packages, strict=True) if is_own_package(package)]
    )
    return Tag("EAXML", [Tag("TOP-LEVEL-PACKAGES", elements)], declarations).as_file()


def _set_level(concept: Concept, level: str, editor: XmlEditor) -> None:
    assert concept.element is not None
    name = "ASIL-VALUE" if concept.kind == "SafetyConstraint" else "HAZARD-CLASSIFICATION"
    later = (each for each in concept.element if tag(each).endswith(("-REFS", "SAFE-STATES")))
    editor.set_child(concept.element, name, level, before=next(later, None))


def _replace_own_package(replacement: Replacement, editor: XmlEditor) -> None:
    source = replacement.source
    root = source.files[0].root
    old = replaced_package(source, replacement.log)
    neighbours = [
        each
        for each in (*source.concepts, *source.own_packages)
        if not each.owner and each is not old
    ]
    package = replacement.package(neighbours, True)
    packages = [package] if package else []
    tags = EaxmlTags(
        packages, namespace(root), root.prefix, old.owner.key if old and old.owner else ""
    )
    elements = [tags.of(each) for each in packages]
    _warn_of_illegal_paths(packages, replacement.log)
    if old and old.element is not None:
        guard_edits(old, [old.element], elements, replacement)
        refuse_to_break(old, source, tags.by_path())
    seal(elements)
    if old and old.element is not None:
        editor.replace(old.element, elements)
    elif (top := child(root, "TOP-LEVEL-PACKAGES")) is not None:
        editor.append(top, elements)
    elif elements:
        editor.append(root, [tags.tag("TOP-LEVEL-PACKAGES", [*elements])])


def _warn_of_illegal_paths(packages: list[Concept], log: NoticeLog) -> None:
    paths = {
        each.key
        for package in packages
        for concept in package.with_contents()
        for references in concept.references.values()
        for reference in references
        for each in (*reference.context, reference.target)
        if each.file and not _PATH.fullmatch(each.key)
    }
    if paths:
        log.say(
            Code.WRITTEN_DIFFERENTLY,
            f"the model has short names that the schema forbids, so it also rejects the new references to: {abridged(sorted(paths))}",
        )


EXPORTER = east_adl_exporter(".eaxml", new_file, _set_level, _replace_own_package)
ANNOTATOR = east_adl_annotator(_replace_own_package)
