"""Read a file from disk and decode it, as whichever editor last saved it."""

import codecs
import hashlib
import io
import itertools
import os
import re
import zipfile
import zlib
from dataclasses import dataclass, field
from pathlib import Path

from ..metamodel.codes import Code
from ..metamodel.diagnostics import InputError, Location
from ..metamodel.notices import NoticeLog
from .pending import pending_bytes

StrPath = str | os.PathLike[str]

MOST_BYTES = 256 << 20
"""The size limit for a file, and for what an archive unpacks to.

The largest real model seen has 3 MB.
"""
_PIECE_BYTES = 1 << 20
_CAMEO_MODEL = "com.nomagic.magicdraw.uml_model.model"
"""The member of a `.mdzip` that holds the model."""

_BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32-le",
    codecs.BOM_UTF32_BE: "utf-32-be",
    codecs.BOM_UTF8: "utf-8",
    codecs.BOM_UTF16_LE: "utf-16-le",
    codecs.BOM_UTF16_BE: "utf-16-be",
}
_AS_WINDOWS_EXTENDS_THEM = {
    "shift_jis": "cp932",
    "gb2312": "gbk",
    "big5": "cp950",
    "euc_kr": "cp949",
}
_CONFLICT_MARKER = re.compile(r"^(?:<{7}|>{7})(?: .*)?$", re.MULTILINE)
_DECLARATION = re.compile(rb"""\s*<\?xml[^>]*?encoding\s*=\s*["']\s*([^"'\s]+)""")


@dataclass(frozen=True)
class SourceFile:
    """A file as it was when it was read."""

    path: Path
    data: bytes = field(repr=False)
    """The bytes on disk."""
    text: str = field(default="", repr=False)
    """The decoded content, with its own line ends; of the member, for an archive."""
    encoding: str = "utf-8"
    byte_order_mark: bytes = b""
    archive_member: str | None = None

    @property
    def sha256(self) -> str:
        return hashlib.sha256(self.data).hexdigest()


def read_bytes(path: Path) -> bytes:
    if (pending := pending_bytes(path)) is not None:
        return pending
    location = Location(str(path))
    try:
        with path.open("rb") as file:
            too_large = path.stat().st_size > MOST_BYTES
            data = b"" if too_large else _up_to_limit(file)
    except FileNotFoundError:
        raise InputError("there is no such file", location) from None
    except OSError as error:
        raise InputError(f"the file cannot be read: {error.strerror}", location) from error
    except ValueError:
        raise InputError(f"{str(path)!r} cannot be the name of a file") from None
    if too_large or len(data) > MOST_BYTES:
        raise InputError(f"the file is larger than the limit of {MOST_BYTES >> 20} MB", location)
    return data


def _up_to_limit(file: io.BufferedReader) -> bytes:
    """Read a file to its end, or to just past the size limit.

    It reads in pieces, since one read reserves all that it may return, which `ulimit -v` counts.
    """
    pieces = iter(lambda: file.read(_PIECE_BYTES), b"")
    return b"".join(itertools.islice(pieces, MOST_BYTES // _PIECE_BYTES + 1))


def read_source(path: Path, log: NoticeLog, encoding: str | None = None) -> SourceFile:
    """A text file, the one XML file in a ZIP archive such as a `.hipx`, or the model in a `.mdzip`.

    `encoding` is for a file that is not UTF-8, and that neither marks nor declares what it is.
    """
    return as_source(path, read_bytes(path), log, encoding)


def as_source(path: Path, data: bytes, log: NoticeLog, encoding: str | None) -> SourceFile:
    """Unpack and decode the bytes of a file, as `read_source` does after reading them."""
    content, member = data, None
    if data.startswith(b"PK\x03\x04"):
        member, content = _unzip(data, Location(str(path)))
    mark = next((mark for mark in _BYTE_ORDER_MARKS if content.startswith(mark)), b"")
    content = content.removeprefix(mark)
    encoding = _BYTE_ORDER_MARKS.get(mark) or _unmarked_encoding(content, path, log, encoding)
    try:
        text = content.decode(encoding)
    except UnicodeDecodeError as error:
        raise InputError(
            f"the file is not valid {encoding} text (byte 0x{content[error.start]:02X})",
            _line_of(content, error, path),
            hint="Save it as UTF-8, or name its encoding with --encoding, such as shift_jis, gbk, big5 or euc-kr.",
        ) from None
    _refuse_conflict_markers(text, path)
    return SourceFile(path, data, text, encoding, mark, member)


def parse_encoding(name: str) -> str:
    """Python's name for an encoding that a user names, in the form in which Excel writes it."""
    if (codec := _text_codec(name)) is None:
        raise InputError(
            f"the encoding '{name}' is unknown",
            hint="Write one such as shift_jis, gbk, big5, euc-kr or windows-1251.",
        )
    return _AS_WINDOWS_EXTENDS_THEM.get(codec, codec)


def _refuse_conflict_markers(text: str, path: Path) -> None:
    """Raise InputError if a text has git conflict markers.

    A line of equals signs alone is not taken for one, since people underline with it.
    """
    if "<<<<<<<" not in text and ">>>>>>>" not in text:
        return
    text = re.sub(r"\r\n?", "\n", text)
    if marker := _CONFLICT_MARKER.search(text):
        raise InputError(
            f"the file has git conflict markers: '{marker[0][:60]}'",
            Location(str(path), text.count("\n", 0, marker.start()) + 1),
            hint="Finish the merge: keep what is right of both sides, and delete the lines with <<<<<<<, ======= and >>>>>>>.",
        )


def _unmarked_encoding(content: bytes, path: Path, log: NoticeLog, named: str | None) -> str:
    if content[1:4:2] == b"\0\0":
        return "utf-16-le"
    if content[0:3:2] == b"\0\0":
        return "utf-16-be"
    not_utf8 = _decoding_error(content, "utf-8")
    if named and not _DECLARATION.match(content):
        if not_utf8 is None and not content.isascii() and not _decoding_error(content, named):
            message = f"the file could be {named} or UTF-8, and is read as UTF-8"
            log.say(Code.ENCODING_ASSUMED, message, Location(str(path)))
        return named if not_utf8 else "utf-8"
    declared = _declared_encoding(content, path)
    if declared.startswith("utf"):
        # Legacy text hardly ever has a UTF-8 sequence in it, so that is UTF-8 with a stray byte.
        if not_utf8 is None or not content.decode("utf-8", "ignore").isascii():
            return "utf-8"
        if _decoding_error(content, "cp1252") or b"\0" in content:
            return "utf-8"
        log.say(
            Code.ENCODING_ASSUMED,
            "the file is not UTF-8 and names no other encoding, so it is read as Windows-1252; if names look wrong, save it as UTF-8 or name its encoding with --encoding",
            _line_of(content, not_utf8, path),
        )
        return "cp1252"
    if not_utf8 is None and not content.isascii():
        log.say(
            Code.ENCODING_ASSUMED,
            f"the file declares {declared} but holds UTF-8, and is read as UTF-8",
            Location(str(path), 1),
        )
        return "utf-8"
    # Windows editors put their quotes and dashes where Latin-1 has only control codes.
    if (
        declared == "iso8859-1"
        and re.search(rb"[\x80-\x9f]", content)
        and not _decoding_error(content, "cp1252")
    ):
        return "cp1252"
    return declared


def _declared_encoding(content: bytes, path: Path) -> str:
    match = _DECLARATION.match(content)
    name = match[1].decode("ascii", "replace") if match else "utf-8"
    if (codec := _text_codec(name)) is None:
        raise InputError(f"the declared encoding '{name}' is unknown", Location(str(path), 1))
    return codec


def _text_codec(name: str) -> str | None:
    try:
        b"<".decode(name, "ignore")  # Unlike a lookup, this refuses codecs such as zlib.
        return codecs.lookup(name).name
    except (LookupError, ValueError):
        return None


def _decoding_error(content: bytes, encoding: str) -> UnicodeDecodeError | None:
    try:
        content.decode(encoding)
    except UnicodeDecodeError as error:
        return error
    return None


def _line_of(content: bytes, error: UnicodeDecodeError, path: Path) -> Location:
    return Location(str(path), content.count(b"\n", 0, error.start) + 1)


def _unzip(data: bytes, location: Location) -> tuple[str, bytes]:
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            members = [
                member
                for member in archive.infolist()
                if member.filename.lower().endswith(".xml")
                and not member.filename.startswith("__MACOSX/")
            ]
            if _CAMEO_MODEL in archive.namelist():
                members = [archive.getinfo(_CAMEO_MODEL)]
            if len(members) != 1:
                raise InputError(
                    f"the ZIP archive holds {len(members)} XML files, where a .hipx holds one",
                    location,
                )
            if members[0].file_size > MOST_BYTES:
                raise InputError(
                    f"the archive unpacks to more than the limit of {MOST_BYTES >> 20} MB", location
                )
            with archive.open(members[0]) as member:
                return members[0].filename, member.read(members[0].file_size + 1)
    except (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError, ValueError, OSError) as error:
        raise InputError(f"the ZIP archive is damaged or cut off: {error}", location) from error
