"""Write EAXML: asilkit's package into the file that was read, or a whole file of version 2.1.12."""

import re

from ...importers.east_adl.concepts import Concept
from ...importers.east_adl.mapping import EastAdlSource
from ...importers.xmi import XSI
from ...importers.xml import child, namespace
from ...metamodel.diagnostics import abridged
from ..exporter import Export, Exporter
from ..losses import warn_of_other_files
from ..xml_editor import XmlEditor
from ..xml_tags import Tag
from .conversion import converted
from .eaxml_tags import EaxmlTags
from .own_package import is_up_to_date, own_package, replaced_package, source_of

_NAMESPACE = "http://east-adl.info/2.1.12"
_PATH = re.compile(r"(/[a-zA-Z][a-zA-Z0-9_]{0,127})+")


def new_file(packages: list[Concept]) -> bytes:
    tags = EaxmlTags(packages, _NAMESPACE)
    declarations = {
        "xmlns": _NAMESPACE,
        "xmlns:xsi": XSI,
        "xsi:schemaLocation": f"{_NAMESPACE} eastadl_2-1-12.xsd",
    }
    return Tag("EAXML", [Tag("TOP-LEVEL-PACKAGES", map(tags.of, packages))], declarations).as_file()


def _render(export: Export) -> bytes:
    if (source := source_of(export, "eaxml")) is None:
        return new_file(converted(export))
    warn_of_other_files(export, source.files)
    return source.files[0].source.data if is_up_to_date(source) else _written_back(source, export)


def _written_back(source: EastAdlSource, export: Export) -> bytes:
    root, editor = source.files[0].root, XmlEditor(source.files[0])
    old = replaced_package(source, export)
    neighbours = [
        each
        for each in (*source.concepts, *source.own_packages)
        if not each.owner and each is not old
    ]
    package = own_package(export, source.anchors, neighbours)
    packages = [package] if package else []
    tags = EaxmlTags(
        packages, namespace(root), root.prefix, old.owner.key if old and old.owner else ""
    )
    elements = [tags.of(each) for each in packages]
    _warn_of_illegal_paths(packages, export)
    if old and old.element is not None:
        editor.replace(old.element, elements)
    elif (top := child(root, "TOP-LEVEL-PACKAGES")) is not None:
        editor.append(top, elements)
    elif elements:
        editor.append(root, [tags.tag("TOP-LEVEL-PACKAGES", [*elements])])
    return editor.result()


def _warn_of_illegal_paths(packages: list[Concept], export: Export) -> None:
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
        export.warn(
            f"the model has short names that the schema forbids, so it also rejects the new references to: {abridged(sorted(paths))}"
        )


EXPORTER = Exporter(_render, extensions=(".eaxml",), holds_versions=True)
