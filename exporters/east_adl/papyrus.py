"""Write Papyrus UML: asilkit's package into the file that was read, or a whole file."""

from ...files.uml import uml_roots, xmi_attribute
from ...files.xml import XSI, XmlElement, attributes, child, children, namespace, tag
from ...files.xml_editor import XmlEditor
from ...files.xml_tags import Tag
from ...importers.east_adl.vocabulary.concepts import LEVEL_ROLES, Concept
from ...importers.east_adl.vocabulary.origin import EastAdlSource
from ...importers.east_adl.vocabulary.own_package import is_own_package
from ...importers.east_adl.vocabulary.uml import (
    PROFILE,
    applications,
    uses_older_profile,
)
from ...metamodel.diagnostics import OutputError
from .annotations import east_adl_annotator
from .format import east_adl_exporter
from .outside_references import refuse_to_break
from .own_package import Replacement, replaced_package
from .papyrus_tags import PapyrusTags
from .profile import Dialect, location_of, namespace_of
from .seal import guard_edits, seal

_DECLARATIONS = {
    "xmi:version": "20110701",
    "xmlns:xmi": "http://www.omg.org/spec/XMI/20110701",
    "xmlns:xsi": XSI,
    "xmlns:uml": "http://www.eclipse.org/uml2/4.0.0/UML",
}


def new_file(packages: list[Concept]) -> bytes:
    """A whole file in the newer profile, which can tell instances apart."""
    tags = PapyrusTags(packages, Dialect())
    for package in filter(is_own_package, packages):
        seal(tags.written_for(package))
    content = [*tags.elements, *map(tags.profile_application, tags.subprofiles)]
    model = Tag("uml:Model", content, {"xmi:id": "_model", "name": packages[0].name})
    declarations = {f"xmlns:{prefix}": uri for prefix, uri in sorted(tags.declarations.items())}
    declarations["xsi:schemaLocation"] = _schema_locations(list(tags.subprofiles))
    return Tag("xmi:XMI", [model, *tags.applications], _DECLARATIONS | declarations).as_file()


def _set_level(concept: Concept, level: str, editor: XmlEditor) -> None:
    assert concept.file is not None
    (application,) = (
        each for each in concept.file.root if xmi_attribute(each, "id") == concept.key
    )
    role = LEVEL_ROLES[concept.kind]
    if child(application, role) is None:
        editor.set_attribute(application, role, level)
    else:
        editor.replace(next(children(application, role)), [Tag(role, level)])


def _replace_own_package(replacement: Replacement, editor: XmlEditor) -> None:
    source = replacement.source
    file = source.files[0]
    if tag(file.root) != "XMI" or not uml_roots(file.root):
        raise OutputError(
            "this file cannot take stereotypes, since it is not an <xmi:XMI> with a UML model in it",
            hint="Name the file with the error model first.",
        )
    model = uml_roots(file.root)[0]
    old = replaced_package(source, replacement.log)
    old_package = old.element if old else None
    old_elements = set() if old_package is None else set(old_package.iter())
    old_applications = _applied_to(old_elements, file.root)
    old_elements.update(inner for each in old_applications for inner in each.iter())

    dialect = _dialect(source, model, old_elements)
    neighbours = [
        Concept("EAPackage", each.get("name", "")) for each in model if each not in old_elements
    ]
    package = replacement.package(neighbours, not dialect.is_older_profile)
    tags = PapyrusTags([package] if package else [], dialect)
    # Applying a missing subprofile to asilkit's package alone leaves the engineer's as they are.
    applied = {
        each.get("href") for each in children(model, "profileApplication", "*", "references")
    }
    for element in tags.elements:
        missing = (each for each in tags.subprofiles if location_of(each) not in applied)
        element.children += map(tags.profile_application, missing)
    written = [*tags.elements, *tags.applications]
    if old and old_package is not None:
        guard_edits(old, [old_package, *old_applications], written, replacement)
        refuse_to_break(old, source, tags.by_id(), old_elements)
    seal(written)
    _declare(tags, file.root, editor)

    if old_package is not None:
        editor.replace(old_package, tags.elements)
    elif siblings := list(children(model, "packagedElement")):
        editor.insert_after(siblings[-1], tags.elements)
    else:
        editor.append(model, tags.elements)
    for index, each in enumerate(old_applications):
        editor.replace(each, [] if index else tags.applications)
    if not old_applications:
        editor.append(file.root, tags.applications)


def _applied_to(elements: set[XmlElement], root: XmlElement) -> list[XmlElement]:
    ids = {xmi_attribute(each, "id") for each in elements} - {""}
    return [
        each
        for each in root
        if any(
            name.startswith("base_") and value.strip() in ids
            for name, value in attributes(each).items()
        )
    ]


def _dialect(source: EastAdlSource, model: XmlElement, replaced: set[XmlElement]) -> Dialect:
    file = source.files[0]
    prefixes = {uri: prefix for prefix, uri in file.root.nsmap.items() if prefix}
    if not {namespace(file.root), namespace(model)} <= prefixes.keys():
        raise OutputError("the root does not declare prefixes for XMI and UML, as Papyrus does")
    dialect = Dialect(
        file,
        is_older_profile=uses_older_profile(source.files),
        prefixes=prefixes,
        xmi=prefixes[namespace(file.root)],
        uml=prefixes[namespace(model)],
        ids={xmi_attribute(each, "id") for each in file.root.iter() if each not in replaced},
    )
    if dialect.is_older_profile:
        dialect.repeats_bases = any(each.get("base_NamedElement") for each in applications(file))
        dialect.profile_file = "pathmap://EAST-ADL2_PROFILES/eastadl.profile.uml"
    for each in file.root.iter("{*}profileApplication"):
        if any(PROFILE in package.get("href", "") for package in children(each, "*", "references")):
            for profile in children(each, "appliedProfile"):
                dialect.profile_file = profile.get("href", "").partition("#")[0]
    return dialect


def _declare(tags: PapyrusTags, root: XmlElement, editor: XmlEditor) -> None:
    for prefix, uri in tags.declarations.items():
        editor.set_attribute(root, f"xmlns:{prefix}", uri)
    known = root.get(f"{{{XSI}}}schemaLocation", "")
    if missing := [each for each in tags.subprofiles if namespace_of(each) not in known.split()]:
        xsi = next((prefix for prefix, uri in root.nsmap.items() if uri == XSI), None)
        if xsi is None:
            editor.set_attribute(root, "xmlns:xsi", XSI)
        editor.extend_attribute(root, f"{xsi or 'xsi'}:schemaLocation", _schema_locations(missing))


def _schema_locations(subprofiles: list[str]) -> str:
    return " ".join(f"{namespace_of(each)} {location_of(each)}" for each in subprofiles)


EXPORTER = east_adl_exporter(".uml", new_file, _set_level, _replace_own_package)
ANNOTATOR = east_adl_annotator(_replace_own_package)
