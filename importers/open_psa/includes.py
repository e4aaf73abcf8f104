"""The files that an Open-PSA model includes, with `<include>` or with XInclude.

An include can stand wherever a definition can, and its file holds a whole model or one definition. A
path is relative to the including file. A missing file is an error even if the include has a fallback.
A public definition counts once, however often its file is included, and a private one once for each
container that includes it.
"""

import os
import re
from pathlib import Path
from urllib.parse import unquote

from ...files.includes import included_path, refuse_loop
from ...files.xml import XmlElement, XmlFile, namespace, read_xml, tag
from ...metamodel.diagnostics import InputError
from ...metamodel.notices import NoticeLog
from .vocabulary import ROOTS

MOST_INCLUDES = 10_000
_XML_BASE = "{http://www.w3.org/XML/1998/namespace}base"
_ALL_IN_ROOT = re.compile(r"xpointer\(/([\w-]+|\*)/\*\)")


class Includes:
    """Reads each included file once, from a relative path. Nothing is fetched."""

    def __init__(self, named: list[XmlFile], log: NoticeLog) -> None:
        self._files = {os.path.realpath(each.source.path): each for each in named}
        self._models = {(key, "") for key in self._files}
        """The whole models read so far, as pairs of a file and the scope that it was read into."""
        self._count = 0
        self._log = log

    @property
    def files(self) -> list[XmlFile]:
        """All files read: those that the user named, and then the included ones."""
        return list(self._files.values())

    def follow(
        self, include: XmlElement, chain: tuple[XmlFile, ...], scope: str
    ) -> tuple[XmlFile, list[XmlElement]]:
        """The included file, and the elements that take the place of `include`.

        `chain` has the files that led here, with the one that holds the element last.
        """
        location, path = chain[-1].at(include), _path(include, chain[-1])
        self._count += 1
        if self._count > MOST_INCLUDES:
            raise InputError(
                f"there are more includes than the limit of {MOST_INCLUDES:,}", location
            )
        refuse_loop([each.source.path for each in chain], path, location)
        if (key := os.path.realpath(path)) not in self._files:
            self._files[key] = read_xml(path, self._log)
        file = self._files[key]
        root, pointer = tag(file.root), include.get("xpointer", "").replace(" ", "")
        selected = _ALL_IN_ROOT.fullmatch(pointer)
        if pointer and not (selected and selected[1] in ("*", root)):
            raise InputError(
                f"the xpointer '{pointer}' is not supported",
                location,
                hint=f"Include the whole file, or all that is in its root with xpointer(/{root}/*).",
            )
        if root in ROOTS:  # A whole model counts once in a scope, however often it is named.
            is_known = (key, scope) in self._models
            self._models.add((key, scope))
            return file, [] if is_known else list(file.root)
        return file, list(file.root) if pointer else [file.root]


def _path(include: XmlElement, file: XmlFile) -> Path:
    is_xinclude, location = "XInclude" in namespace(include), file.at(include)
    key = "href" if is_xinclude else "file"
    if not (written := include.get(key, "").strip()):
        raise InputError(f"<include> has no '{key}'", location)
    if any(each.get(_XML_BASE) for each in (include, *include.iterancestors())):
        raise InputError(
            f"'{written}' is not included, since only paths relative to the including file are read",
            location,
            hint="Copy the file beside the model, and use no xml:base.",
        )
    if include.get("parse", "xml").strip() != "xml":
        raise InputError("only XML can be included, and not text", location)
    name = unquote(written) if is_xinclude else written
    return included_path(name, file.source.path.parent, location)
