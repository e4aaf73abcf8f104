"""The files of a Capella project, with its fragments and libraries, as one tree of elements."""

import os
import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any
from urllib.parse import unquote

from ....files.pending import is_file
from ....files.xml import XSI, XmlElement, XmlFile, namespace, read_xml, tag
from ....metamodel.diagnostics import InputError
from ....metamodel.notices import NoticeLog

LINKING_ROLES = (
    *("source", "target", "linkEnds", "port", "part", "abstractType", "super"),
    *("sourceElement", "targetElement", "deployedElement", "location"),
)
"""The attributes by which the structure of a layer refers to other elements."""

_OTHER_FILE = re.compile(r"([^\s#]+\.(?:capella|melodymodeller|(?:capella|melody)fragment))#")
_WORKSPACE = "platform:/resource/"
_OLDEST = (1, 4)


def kind(element: XmlElement) -> str:
    """An element's Capella class, such as `LogicalFunction`. A file's root has that as its tag."""
    return element.get(f"{{{XSI}}}type", "").strip().rpartition(":")[2] or tag(element)


def id_of(element: XmlElement) -> str:
    return element.get("id", "").strip()


def name_of(element: XmlElement) -> str:
    return element.get("name", "").strip()


def ids_in(element: XmlElement, role: str) -> list[str]:
    """The ids that an attribute refers to, each written `#id` or `Class path#id`, with blanks between."""
    return re.findall(r"#(\S+)", element.get(role, ""))


class Project:
    """A Capella project: the first named file and all that it needs. Ids are unique across them."""

    def __init__(self, named: list[XmlFile], log: NoticeLog) -> None:
        self.main, self.files = named[0], list(named)
        self._files = {file.root: file for file in named}
        self._elements: dict[str, XmlElement] = {}
        _refuse_unreadable(self.main)
        self._known = {file.source.path.resolve() for file in named}
        self._moved = {file.source.path.name for file in named[1:]}
        """The file names of libraries that the user gave, which replace those the project refers to."""
        self._needed: set[str] = set()
        stubs = [stub for file in self.files for stub in self._index(file, log)]
        for file in named[1:]:
            if file.source.path.name not in self._needed:
                message = f"the project {self.main.name} does not refer to a file of this name"
                raise InputError(message, file.at(file.root))
        self._stubs: dict[XmlElement, XmlElement] = {}
        """For the root of each fragment, the placeholder element in the file that includes it."""
        for stub in stubs:
            self._attach(stub)
        self._fragments = {stub: root for root, stub in self._stubs.items()}

    def file_of(self, element: XmlElement) -> XmlFile:
        return self._files[element.getroottree().getroot()]

    def identity(self, element: XmlElement) -> dict[str, Any]:
        """The fields that every described element has."""
        location = self.file_of(element).at(element)
        if not id_of(element):
            raise InputError(f"a {kind(element)} has no id", location)
        return {
            "id": id_of(element),
            "name": name_of(element),
            "location": location,
            "native": element,
        }

    def find(self, element: XmlElement, role: str) -> list[XmlElement | None]:
        """The elements that an attribute refers to, with None for each that does not exist."""
        return [self._elements.get(each) for each in ids_in(element, role)]

    def one(self, element: XmlElement | None, role: str) -> XmlElement | None:
        return None if element is None else next(iter(self.find(element, role)), None)

    def around(self, element: XmlElement) -> Iterator[XmlElement]:
        """The ancestors of an element, innermost first, across fragments."""
        while (outer := self._stubs.get(element, element).getparent()) is not None:
            yield (element := outer)

    def within(self, outermost: XmlElement) -> Iterator[XmlElement]:
        """An element and all its descendants, with each fragment in place of its placeholder."""
        pending = [outermost]
        while pending:
            element = pending.pop()
            yield (element := self._fragments.get(element, element))
            pending += reversed(element)

    def _index(self, file: XmlFile, log: NoticeLog) -> Iterator[XmlElement]:
        """Index a file's elements, read the files they refer to, and yield its fragment placeholders."""
        for element in file.root.iter():
            if (identifier := id_of(element)) and (
                first := self._elements.setdefault(identifier, element)
            ) is not element:
                hint = f"The other is at {self.file_of(first).at(first)}."
                raise InputError(
                    f"two elements have the id '{identifier}'", file.at(element), hint=hint
                )
            for role, value in element.items():
                if role in ("href", "library", "origin", *LINKING_ROLES):
                    for written in _OTHER_FILE.findall(str(value)):
                        self._load(unquote(written), element, log)
            if element.get("href") and tag(element).startswith("owned"):
                yield element

    def _load(self, written: str, referrer: XmlElement, log: NoticeLog) -> None:
        file = self.file_of(referrer)
        in_workspace = written.startswith(_WORKSPACE)
        folder = self.main.source.path.parent / ".." if in_workspace else file.source.path.parent
        path = Path(os.path.normpath(folder / written.removeprefix(_WORKSPACE)))
        self._needed.add(path.name)
        if path.name in self._moved or path.resolve() in self._known:
            return
        if not is_file(path):
            raise InputError(
                f"the project needs the file '{written}', which is missing",
                file.at(referrer),
                hint="If it is a library that lies elsewhere, name its file after the project's.",
            )
        self._known.add(path.resolve())
        self.files.append(new := read_xml(path, log))
        self._files[new.root] = new

    def _attach(self, stub: XmlElement) -> None:
        root = self.one(stub, "href")
        if root not in self._files or root in (self.main.root, *self._stubs, *self.around(stub)):
            message = f"'{stub.get('href')}' is not the root of a fragment that belongs here"
            raise InputError(message, self.file_of(stub).at(stub))
        self._stubs[root] = stub


def _refuse_unreadable(file: XmlFile) -> None:
    if tag(file.root) not in ("Project", "Library"):
        hint = "Name the project's .capella file, which brings its fragments along."
        raise InputError(
            "this is only a fragment of a Capella project", file.at(file.root), hint=hint
        )
    version = namespace(file.root).rpartition("/")[2]
    if tuple(map(int, re.findall(r"\d{1,9}", version))) < _OLDEST:
        message = f"the project is from Capella {version}, and asilkit reads 1.4 and later"
        raise InputError(message, file.at(file.root), hint="Migrate it in Capella.")
