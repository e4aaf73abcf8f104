"""Read what a save has rendered, before it replaces anything.

This is the one guard behind every writer. The new bytes must load, give the model that was meant,
and hold the engineer's comments. The loader sees them in place of the files on disk.
"""

import functools
from collections import Counter
from collections.abc import Callable, Collection, Iterator, Mapping
from pathlib import Path

from ..documents.document import Document
from ..documents.plugins import load_plugin, plugin_names
from ..documents.snapshot import Change, differences
from ..files.atomic import real_path
from ..files.pending import as_if_written
from ..files.xml import looks_like_xml
from ..files.xml_editor import xml_comments
from ..metamodel.asil import notation
from ..metamodel.diagnostics import InputError, OutputError, abridged
from ..metamodel.ecore import ModelObject, listed
from ..metamodel.features import ALL_FEATURES
from ..metamodel.instances import architectures_of, current_implementation
from ..metamodel.paths import all_components
from ..metamodel.safety import AsilAllocation, Component, FailureMode, SafetyModel
from .exporter import Export
from .losses import describe_change, held_features


def reread_edited(export: Export, files: Mapping[Path, bytes], unwritten: Collection[str]) -> None:
    """Check that the edited files load as the document's model, and keep their comments.

    The `unwritten` features may differ.
    """
    document = export.document
    if not document.reload or all(document.expected(path) == files[path] for path in files):
        return
    new = {real_path(path): data for path, data in files.items()}
    as_read = {real_path(each.path): each.data for each in document.sources} | document.on_disk
    reread = _read(document.reload, as_read | new)
    _expect_model(export, reread, ALL_FEATURES.difference(unwritten))
    if lost := Counter(_comments(document, new)) - Counter(_comments(reread, new)):
        raise _refusal(f"would lack the comment {next(iter(lost))[:60]!r}")


def reread_new(export: Export, data: bytes, format_name: str) -> None:
    """Check that a new file loads, and gives the same model if its format holds every feature as it is.

    Other formats rename and regroup what they hold, so their objects cannot be matched.
    """
    read = export.document.read_alone
    if read and format_name in plugin_names("importer"):
        reread = _read(lambda: read(export.path), {export.path: data})
        exporter = load_plugin("exporter", format_name)
        if ALL_FEATURES.issubset(held_features(exporter)) and not exporter.regroups:
            _expect_model(export, reread, ALL_FEATURES)


def _read(load: Callable[[], Document], contents: Mapping[Path, bytes | None]) -> Document:
    try:
        with as_if_written(contents):
            return load()
    except InputError as error:
        raise _refusal(f"could not be read again ({error.message})") from error


def _expect_model(export: Export, reread: Document, features: Collection[str]) -> None:
    for _, component in all_components(reread.model):  # A file may say it by their order alone.
        if len(component.implementations) > 1:
            component.current = current_implementation(component)
    in_use = functools.cache(
        lambda: {mode for each in architectures_of(export.document.model) for mode in each.owners}
    )
    found = differences(reread.model, export.document.model)
    found = (each for each in found if not export.document.imposed.supplies(each.owner))
    if wrong := [each for each in found if each.key in features and _matters(each, in_use)]:
        words = dict.fromkeys(describe_change(each, export) for each in wrong)
        raise _refusal(f"would give another model, which differs in {abridged(list(words))}")


def _matters(change: Change, in_use: Callable[[], set[FailureMode]]) -> bool:
    """Whether a difference is more than another way to say the same. `old` is the file's value."""
    match change:
        case Change(SafetyModel(), "asil_allocation") | Change(AsilAllocation()):
            # Formats keep more or less of this record, but none may claim more than it does.
            return change.old is True or None not in (change.old, change.new)
        case Change(FailureMode() as mode, "asil" | "asil_origin") if mode not in in_use():
            return False  # It is of another implementation, or chosen versions replace it.
        case Change(FailureMode(asil=level), "asil_origin", old, new):
            # A format need not keep where a level comes from.
            return (
                level is not None
                and old is not None
                and notation(level, old) != notation(level, new)
            )
        case Change(Component() as component, "current", old):
            return old is not None and old is not current_implementation(component)
        case Change(old=(ModelObject(), *_)):
            return Counter(change.old) != Counter(listed(change.new))
    return True


def _comments(document: Document, files: Collection[Path]) -> Iterator[str]:
    yield from document.comments
    for source in {real_path(each.path): each for each in document.sources}.values():
        if real_path(source.path) in files and looks_like_xml(source):
            yield from xml_comments(source.text)


def _refusal(cause: str) -> OutputError:
    return OutputError(
        f"nothing was written, since the new file {cause}",
        hint="Write the model to another format with -o, such as an .xmi file.",
    )
