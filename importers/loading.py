"""Open a model in whichever format it is, with its settings and the files that go with it."""

import functools
from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from ..documents.document import Document
from ..documents.ownership import Addition
from ..documents.settings import Settings
from ..documents.settings.acceptance import reviewed
from ..documents.snapshot import Snapshot
from ..documents.variants import variant_named
from ..files.source import SourceFile, StrPath, parse_encoding
from ..metamodel.asil import parse_hazard_asil
from ..metamodel.diagnostics import InputError, Location
from ..metamodel.notices import NoticeLog
from ..metamodel.safety import Asil
from .architecture.bare import bare_architecture, is_empty
from .common_causes import add_common_causes
from .concept import add_concept
from .importer import Importer, hand_written_format, installed_importers
from .natures import mark_natures
from .product_line import load_as_variants
from .recognition import RecognisedFile, main_file, named_files, recognise
from .settings import find_settings, note_settings_of_included, with_overrides
from .stored_levels import read_alone, take_levels, take_levels_from_side_file


def load_document(
    paths: Sequence[StrPath],
    *,
    config: StrPath | None = None,
    asil: Asil | str | None = None,
    encoding: str | None = None,
    overrides: Mapping[str, object] | None = None,
    levels_from: StrPath | None = None,
    other_tools_levels: bool = False,
    as_variants: bool = False,
    variant: str | None = None,
) -> Document:
    """Read a model, as `asilkit.load` describes it.

    `overrides` replace settings in the formats' own tables. With `other_tools_levels`, a model whose
    side file is missing takes the levels that its own tool has stored.
    """
    options: Any = {"asil": asil, "encoding": encoding, "overrides": overrides}
    if as_variants or variant is not None:
        options |= {
            "config": config,
            "levels_from": levels_from,
            "other_tools_levels": other_tools_levels,
        }
        line = (
            load_as_variants(list(map(Path, paths)), lambda each: load_document([each], **options))
            if as_variants
            else load_document(paths, **options)
        )
        return line if variant is None else variant_named(line, variant)
    log = NoticeLog()
    encoding = None if encoding is None else parse_encoding(encoding)
    named = named_files(paths, encoding)
    settings, settings_files = find_settings(main_file(named), config, log)
    settings = with_overrides(settings, overrides or {})
    if asil is not None:
        settings = replace(settings, asil=parse_hazard_asil(asil))
    if encoding is not None:
        settings = replace(settings, encoding=encoding)
    files = _recognised(named, log, settings)
    model_files = [each for each in files if each.importer.join is None] or files

    document = _read(model_files, settings)
    document.settings_file = settings_files[0].path if settings_files else None
    if config is None:
        note_settings_of_included(document, log)
    _complete(document, files)
    if is_empty(document) and not document.overlaid:
        document.why_no_hazards = _as_bare(named, settings) or document.why_no_hazards
    document.sources += settings_files
    has_side_file = levels_from is None and take_levels_from_side_file(
        document, other_tools_levels, log
    )
    if has_side_file or document.imposed:
        document.snapshot = Snapshot(document.model)
    if levels_from is not None:  # After the snapshot, since the model's file does not have them.
        take_levels(document, Path(levels_from), log)
    document.reload = functools.partial(load_document, named, config=config, **options)
    return _with_notices(document, log)


def with_settings(document: Document, config: StrPath | None) -> Document:
    """Apply the settings to a document built in memory, as `load_document` does for a file."""
    log = NoticeLog()
    if config is not None:
        document.settings_file = Path(config)
        document.settings, _ = find_settings(document.settings_file, config, log)
    _complete(document, [])
    # The first source would be taken for the model's own file, and the snapshot for its content.
    document.sources, document.snapshot = [], None
    return _with_notices(document, log)


def _recognised(paths: list[Path], log: NoticeLog, settings: Settings) -> list[RecognisedFile]:
    try:
        return [recognise(each, log, settings) for each in paths]
    except InputError as error:
        raise _as_bare(paths, settings) or error from None


def _as_bare(paths: list[Path], settings: Settings) -> InputError | None:
    overlay = hand_written_format().overlay_of(paths[0])
    return bare_architecture(paths, overlay, settings.encoding)


def _complete(document: Document, files: list[RecognisedFile]) -> None:
    """Add to the model what its settings say, and the files that only join a model."""
    document.snapshot, document.read_alone = Snapshot(document.model), read_alone
    for name, importer in installed_importers().items():
        _join(document, importer, [each.source for each in files if each.format == name])
    mark_natures(document)
    add_concept(document)
    if document.settings.hardware.table or document.settings.hardware.failure_modes:
        from .hardware_data import add_hardware_data  # It loads the readers of tables.

        add_hardware_data(document)
    add_common_causes(document)
    if document.settings.evidence_table:
        from .evidence_table import add_evidence_tables

        add_evidence_tables(document)


def _join(document: Document, importer: Importer, inputs: list[SourceFile]) -> None:
    """Let an importer add to the model, and record whatever it has changed as its file's."""
    known = len(document.sources)
    if importer.join is None or importer.join(document, inputs) is False:
        return
    assert document.snapshot is not None
    file = next((each.path for each in (*inputs, *document.sources[known:])), None)
    for change in list(document.snapshot.changes()):
        document.imposed.record(Addition(change, file, is_input=bool(inputs)))
    document.snapshot = Snapshot(document.model)


def _with_notices(document: Document, log: NoticeLog) -> Document:
    notices = reviewed([*log.notices(), *document.warnings], document.settings.accept)
    document.warnings = [each for each in notices if each.accepted is None]
    document.accepted = [each for each in notices if each.accepted is not None]
    return document


def _read(files: list[RecognisedFile], settings: Settings) -> Document:
    first, *others = files
    for other in others:
        if not first.importer.reads_several_files:
            raise InputError(
                f"a model in the format '{first.format}' is one file, so this one cannot join it",
                Location(str(other.source.path)),
            )
        if other.format != first.format:
            raise InputError(
                f"this file is not in the format '{first.format}', as {first.source.path} is",
                other.location,
            )
    document = first.importer.read([each.content for each in files], settings)
    document.format, document.settings = first.format, settings
    document.sources = document.sources or [each.source for each in files]
    document.levels_file = first.importer.levels_file
    return document
