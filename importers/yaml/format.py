"""Register the YAML format. Every run loads this file, so the reader is imported on first use."""

import re
from importlib import resources
from pathlib import Path

from ...documents.document import Document
from ...documents.settings import Settings
from ...files.source import SourceFile
from ...files.xml import looks_like_xml
from ..importer import HandWritten, Importer

_SUFFIXES = (".yaml", ".yml")
_VERSION_KEY = re.compile(r"""(?:^|[\r{,])[ \t]*["']?asilkit["']?[ \t]*:\s+["']?\d""", re.MULTILINE)


def _recognises(source: SourceFile) -> bool:
    """Whether a file is meant as a model, even if it is no valid one."""
    is_named_so = source.path.suffix.lower() in _SUFFIXES
    return not looks_like_xml(source) and (is_named_so or bool(_VERSION_KEY.search(source.text)))


def _read(files: list[SourceFile], settings: Settings) -> Document:
    from .model import read_file

    return read_file(files[0], settings.encoding)


def _first_overlay(paths: list[Path], root: str | None) -> tuple[str, list[str]]:
    from .first_overlay import first_overlay

    return first_overlay(paths, root)


def _without_included(paths: list[Path], encoding: str | None) -> list[Path]:
    """Let a pattern such as `*.yaml` name a model together with its included files."""
    if len(own := [each for each in paths if each.suffix.lower() in _SUFFIXES]) < 2:
        return paths
    from .includes import outermost_file

    model = outermost_file(own, encoding)
    return [each for each in paths if each == model or each not in own]


IMPORTER = Importer(
    _recognises,
    _read,
    is_xml=False,
    hand_written=HandWritten(
        starter=resources.files(__package__) / "model.yaml",
        schema=resources.files(__package__) / "model.schema.json",
        overlay_suffix=".safety.yaml",
        first_overlay=_first_overlay,
        without_included=_without_included,
    ),
)
