"""The XMI files of a UML model, and the references by id within and between them."""

import re
from collections.abc import Iterator
from pathlib import Path
from urllib.parse import unquote

from ..metamodel.diagnostics import InputError
from ..metamodel.notices import NoticeLog
from .pending import is_file
from .xml import (
    XSI,
    XmlElement,
    XmlFile,
    attributes,
    child,
    children,
    namespace,
    read_xml,
    tag,
    text,
)

_UML = (
    "http://www.eclipse.org/uml2/",
    "http://www.omg.org/spec/UML/",
    "http://www.nomagic.com/magicdraw/UML/",
    "uml_namespace",
)
_CAMEO_PROJECT = re.compile(r"(?:local:/|.*\.md(?:zip|xml)[#?])")
"""The start of a reference into a project that Cameo finds by its own means, and not by a path."""
_IMPLIED_METACLASSES = {
    "ownedAttribute": "Property",
    "ownedEnd": "Property",
    "ownedPort": "Port",
    "ownedConnector": "Connector",
    "end": "ConnectorEnd",
    "generalization": "Generalization",
}
"""The metaclass that each tag implies, since XMI omits a type that equals that of its feature."""


def xmi_attribute(element: XmlElement, name: str) -> str:
    """An attribute such as xmi:id, in whichever version of XMI."""
    for key, value in attributes(element).items():
        if key.endswith("}" + name) and "XMI" in key:
            return value.strip()
    return ""


def is_reference(element: XmlElement) -> bool:
    """Whether an XML element only stands for a UML element elsewhere."""
    return bool(element.get("href") or xmi_attribute(element, "idref"))


def metaclass_of(element: XmlElement) -> str:
    """An element's metaclass, such as `Class`. Where the file leaves it out, this may be the tag."""
    stated = xmi_attribute(element, "type") or element.get(f"{{{XSI}}}type", "")
    return stated.rpartition(":")[2] or _IMPLIED_METACLASSES.get(tag(element), tag(element))


def is_multiple(member: XmlElement) -> bool:
    """Whether a property's upper bound exceeds 1. Cameo nests the bounds within an extension."""
    return any(each.get("value", "0") not in ("0", "1") for each in member.iter("upperValue"))


def is_optional(member: XmlElement) -> bool:
    """Whether a property's multiplicity allows none. A bound with no value is 0."""
    return any(each.get("value", "0") == "0" for each in member.iter("lowerValue", "upperValue"))


def string(element: XmlElement, name: str) -> str:
    """The value of a string feature. EMF writes it as an attribute, or as a child if it may be unset."""
    return (
        text(element, name) if child(element, name) is not None else element.get(name, "").strip()
    )


def uml_roots(root: XmlElement) -> list[XmlElement]:
    candidates = list(root) if tag(root) == "XMI" else [root]
    return [
        each
        for each in candidates
        if namespace(each).startswith(_UML) and "/schemas/" not in namespace(each)
    ]


class UmlResources:
    """The files that the user named and those that they refer to, with their elements by id."""

    def __init__(self, named: list[XmlFile], log: NoticeLog) -> None:
        self.files = list(named)
        self._log = log
        self._paths = {file.root: file.source.path.resolve() for file in named}
        self._elements: dict[tuple[Path, str], XmlElement] = {}
        for file in self.files:
            self._index(file)
            self.files += self._files_referred_to(file)

    def find(self, element: XmlElement, role: str) -> list[XmlElement | str]:
        """The elements that a feature refers to, or the text of a reference that dangles."""
        path = self._paths[element.getroottree().getroot()]
        found: list[XmlElement | str] = [
            self._elements.get((path, each.removeprefix("#")), each)
            for each in element.get(role, "").split()
        ]
        for nested in children(element, role):
            if href := nested.get("href", "").strip():
                found.append(self._follow(href, path))
            elif identifier := xmi_attribute(nested, "idref"):
                found.append(self._elements.get((path, identifier), identifier))
        return found

    def _follow(self, href: str, path: Path) -> XmlElement | str:
        name, identifier = _relative_path(href), href.partition("#")[2].partition("?")[0]
        if _CAMEO_PROJECT.match(href):
            files = list(self._paths.values())
        elif name:
            files = [(path.parent / name).resolve()]
        else:
            files = [path] if href[0] == "#" else []
        keys = ((file, identifier) for file in files)
        return next((self._elements[key] for key in keys if key in self._elements), href)

    def _index(self, file: XmlFile) -> None:
        if any(tag(root) == "Profile" for root in uml_roots(file.root)):
            raise InputError(
                "this is a UML profile, not a model",
                file.at(file.root),
                hint="Give the model that it is applied to.",
            )
        for element in file.root.iter():
            if identifier := xmi_attribute(element, "id"):
                key = (self._paths[file.root], identifier)
                if (first := self._elements.setdefault(key, element)) is not element:
                    raise InputError(
                        f"the id '{identifier}' is used twice (the first is at {file.at(first)})",
                        file.at(element),
                    )

    def _files_referred_to(self, file: XmlFile) -> Iterator[XmlFile]:
        """The .uml files at relative paths. Profiles, plug-ins' libraries and URLs are left alone."""
        for element in file.root.iterfind(".//*[@href]"):
            name = _relative_path(element.get("href", "")).removesuffix("/")
            if not name.lower().endswith(".uml") or name.lower().endswith(".profile.uml"):
                continue
            path = file.source.path.parent / name
            if tag(element) == "appliedProfile" or not is_file(path):
                continue
            if path.resolve() not in self._paths.values():
                other = read_xml(path, self._log)
                self._paths[other.root] = path.resolve()
                yield other


def _relative_path(href: str) -> str:
    name = unquote(href.partition("#")[0].strip())
    return "" if ":" in name or "\0" in name or name.startswith(("/", "\\")) else name
