"""Save a document: back into its own file, or to another in any format.

There is one rule. The model is compared with what was loaded, and what the format declares decides
the fate of each difference:

- One that the format can edit is written into the text that was read.
- One for which the format has no place is reported as lost.
- Any other needs a file that is written anew, which is refused where that would take the place of
  the engineer's own.

What other files add to a model is no difference, and stays out of its own file: see `own_file`.
What has been rendered is read again before anything is written: see `rereading`.
"""

from collections import Counter
from dataclasses import dataclass, field, replace
from pathlib import Path

from ..analysis.results import Analysis
from ..documents.document import Document, expect_document
from ..documents.plugins import load_plugin, plugin_names
from ..documents.settings.acceptance import reviewed
from ..documents.snapshot import Change
from ..files.atomic import Content, FileChange, real_path, write_together
from ..files.source import SourceFile, StrPath, as_source, read_bytes
from ..files.xml import looks_like_xml
from ..files.xml_editor import with_comments_of
from ..metamodel.codes import Code, NoticeKind
from ..metamodel.diagnostics import Location, OutputError, UnsafeWriteError, abridged, located
from ..metamodel.features import LEVELS
from ..metamodel.notices import Notice, NoticeLog, WithNotices, open_of_kind
from ..metamodel.paths import ModelPaths
from ..metamodel.safety import Nature
from .architecture.annotating import annotated_files
from .common_causes import note_groups_left_behind, with_undecomposed_members
from .concept import with_concept_written_out
from .conditions import with_certain_conditions
from .coverages import without_rates_that_lose_coverage
from .destination import destination, own_files, same_file
from .exporter import Export, Exporter
from .losses import (
    describe_change,
    held_features,
    report_changes_of_others,
    report_losses,
    report_lost_changes,
)
from .own_file import OwnFile
from .rereading import reread_edited, reread_new
from .variant import LOST_DOUBTS, as_plain_model


@dataclass(frozen=True)
class Output(WithNotices):
    """A rendered file, with notices of what its format cannot hold."""

    path: Path
    format: str
    notices: list[Notice]
    data: bytes = field(repr=False)
    document: Document = field(repr=False)
    of_model: "Output | None" = field(default=None, repr=False)
    """With a side file: the model's own file, where more than the levels has changed."""
    further: "tuple[Output, ...]" = field(default=(), repr=False)
    """Other files that are written together with this one."""
    is_edited: bool = field(default=False, repr=False)
    """Whether this is the document's own file with changes or its side file, not a new model."""

    @property
    def files(self) -> "list[Output]":
        """All the files that `write` writes, with this one last."""
        others = filter(None, (self.of_model, *self.further))
        return [*(each for other in others for each in other.files), self]

    def write(self) -> None:
        """Write all the files or none. One that has changed since it was read is not overwritten."""
        changes = [
            FileChange(each.path, each.data, each.document.expected(each.path))
            for each in self.files
        ]
        write_together(changes)
        for document, change in zip((each.document for each in self.files), changes, strict=True):
            if change.expected is not Content.ANY:
                document.on_disk[real_path(change.path)] = change.data
            if document.sources:
                document.last_written = document.on_disk.get(real_path(document.sources[0].path))


def save(
    document: Document,
    path: StrPath | None = None,
    *,
    to: str | None = None,
    analysis: Analysis | None = None,
    dry_run: bool = False,
) -> Output:
    """Write a document, atomically. No change is dropped without a notice or an OutputError.

    With no `path` it goes back into its own file, and its levels into the side file of a format that
    has one. With no `to` the format follows the extension. A `dry_run` leaves the writing to the
    result's `write`. One variant is written as a model of its own, and models that were loaded as
    variants each go back into their own file.
    """
    expect_document(document)
    target, name = destination(document, path, to)
    if document.members:
        output = _each_member(document, to, analysis)
    elif document.variant:
        output = _rendered(plain := as_plain_model(document), target, name, None)
        doubts = (each for each in plain.notices if each.code in LOST_DOUBTS)
        output = replace(output, notices=[*doubts, *output.notices])
    else:
        output = _rendered(document, target, name, analysis)
    if not dry_run:
        output.write()
    return output


def _each_member(document: Document, to: str | None, analysis: Analysis | None) -> Output:
    *others, last = outputs = [
        _rendered(each, *destination(each, None, to), analysis and analysis.variants[name])
        for name, each in document.members.items()
    ]
    written = Counter(real_path(file.path) for each in outputs for file in each.files)
    if twice := [path for path, count in written.items() if count > 1]:
        raise OutputError(
            "nothing was written, since the results of several variants would go to this one file",
            Location(str(twice[0])),
            hint="Give each model a file of its own. For overlays on one architecture, set `annotate: false`.",
        )
    notices = [notice for each in outputs for notice in each.notices]
    return replace(last, notices=notices, further=(*others, *last.further))


def _rendered(document: Document, target: Path, name: str, analysis: Analysis | None) -> Output:
    own, changes = own_files(document), _changes(document)
    is_own = name in own and same_file(target, own[name])
    with located(Location(str(target))):
        if is_own:
            _refuse_to_lower(document, changes or [])
        if is_own and name != document.format:
            output = _side_file(Export(document, target, analysis), name, changes)
        else:
            output = _model_file(Export(document, target, analysis), name, changes, is_own)
        _reread(output, changes, is_own)
    return output


def _reread(output: Output, changes: list[Change] | None, is_own: bool) -> None:
    document = output.document
    export = Export(document, output.path)
    if not output.is_edited or changes is None:
        reread_new(export, output.data, output.format)
        return
    files = {each.path: each.data for each in output.files}
    if not is_own:  # A copy is read in its original's place, where the files that it needs are.
        files[document.sources[0].path] = files.pop(output.path)
    models = filter(None, (output.of_model, output))
    edits = {key for each in models for key in load_plugin("exporter", each.format).edits}
    of_others = OwnFile(document.imposed, changes, is_copy=False).of_others
    unwritten = {each.key for each in changes} - edits | {each.key for each, _ in of_others}
    reread_edited(export, files, unwritten)


def _changes(document: Document) -> list[Change] | None:
    """The model's changes since loading; None if it was not loaded from the document's files."""
    snapshot = document.snapshot
    return list(snapshot.changes()) if snapshot and snapshot.model is document.model else None


def _refuse_to_lower(document: Document, changes: list[Change]) -> None:
    levels = (each for each in changes if each.key == "FailureMode.asil" and each.old)
    lowered = [each for each in levels if (each.new or 0) < each.old]
    if lowered and document.allocated_in_doubt:
        codes = dict.fromkeys(each.code for each in document.allocated_in_doubt)
        paths = ModelPaths(document.model)
        steps = [f"{paths.name(each.owner)} ({each.old} to {each.new})" for each in lowered]
        raise UnsafeWriteError(
            f"nothing was written, since it would lower stored levels while a blocking notice is open ({', '.join(codes)}): {abridged(steps)}",
            hint="Correct the model, or accept the notice in asilkit.toml.",
        )


def _side_file(export: Export, name: str, changes: list[Change] | None) -> Output:
    """Render the side file of levels, and the model's own file if more than levels has changed.

    What the side file does not hold stays in the model's file, so it is not reported as lost.
    """
    document, of_model = export.document, None
    if others := [each for each in changes or () if each.key not in LEVELS]:
        model = Export(document, document.sources[0].path)
        with located(Location(str(model.path))):
            if document.format not in plugin_names("exporter"):
                raise _cannot_edit(others, export)
            of_model = _model_file(model, document.format, others, is_own=True)
        export.log.repeat(of_model.notices)
    exporter: Exporter = load_plugin("exporter", name)
    # It may repeat the trees, and can then be opened as a model of its own.
    _note_lost_notices(export, exporter)
    export.replaced = old = _side_file_now(document, export.path)
    data = exporter.render(_with_groups_for(exporter, export, "the file of levels"))
    if old and looks_like_xml(old):
        data = with_comments_of(old.text, data)
    return replace(_output(export, name, data, of_model), is_edited=True)


def _side_file_now(document: Document, path: Path) -> SourceFile | None:
    data = document.expected(path)
    if data is Content.ANY:  # The levels were taken from elsewhere, so it has not been read yet.
        data = document.on_disk[real_path(path)] = read_bytes(path) if path.is_file() else None
    return None if data is None else as_source(path, data, NoticeLog(), document.settings.encoding)


def _model_file(export: Export, name: str, changes: list[Change] | None, is_own: bool) -> Output:
    exporter: Exporter = load_plugin("exporter", name)
    title, held = exporter.title or f"the format '{name}'", held_features(exporter)
    # Elsewhere, a file would lack its architecture and the files that it includes.
    is_whole = is_own or not (export.document.overlaid or export.document.included)
    if name == export.document.format and changes is not None and is_whole:
        own = OwnFile(export.document.imposed, changes, is_copy=not is_own)
        unedited = [each for each in own.changes if each.key not in exporter.edits]
        need_new_file = [each for each in unedited if each.key in held]
        export.changes = [each for each in own.changes if each.key in exporter.edits]
        if all(each.key in exporter.edits for each in own.taken_in):
            export.changes += own.taken_in
        export.values_in_file = own.values
        if exporter.write_back is None and exporter.holds is None:
            report_lost_changes(
                export, unedited, f"{title} does not declare that it can write a change of"
            )
            return _output(export, name, exporter.render(export))
        if exporter.write_back and not need_new_file:
            if not is_own:
                note_groups_left_behind(export)
            report_lost_changes(export, unedited, f"{title} has no place for")
            report_changes_of_others(export, own.of_others)
            annotated = annotated_files(export.document, export.log)
            output = _output(export, name, exporter.write_back(export))
            # A copy that takes in other files stands alone, as a new file does.
            takes_in_other_files = not is_own and (own.taken_in or not export.changes)
            return replace(
                output,
                further=tuple(
                    Output(path, "annotations", [], data, export.document)
                    for path, data in annotated.items()
                ),
                is_edited=not takes_in_other_files
                or output.data == export.document.sources[0].data,
            )
        if exporter.write_back and is_own:
            raise _cannot_edit(need_new_file, export)
    unheld = (each for each in changes or () if each.key not in held)
    lost = (each for each in unheld if each.new is not Nature.CONDITION)
    report_lost_changes(export, lost, f"{title} has no place for")
    return _output(export, name, _anew(export, exporter, title))


def _anew(export: Export, exporter: Exporter, title: str) -> bytes:
    document = export.document
    report_losses(export, exporter, title)
    if document.left_behind:
        message = f"only the error model is converted, and not: {', '.join(document.left_behind)}"
        export.warn(message, Code.DATA_LOST)
    _note_lost_notices(export, exporter)
    for module in document.model.modules:
        if module.choice and not exporter.holds_versions:
            lead = f"{title} has no place for chosen versions, and holds at most their failure modes and logic"
            export.log.add(Code.DATA_LOST, lead, module.name)
    export = with_concept_written_out(export, held_features(exporter), title)
    export = without_rates_that_lose_coverage(export, held_features(exporter), title)
    export = _with_groups_for(exporter, export, title)
    return exporter.render(
        export if exporter.holds_conditions else with_certain_conditions(export, title)
    )


def _note_lost_notices(export: Export, exporter: Exporter) -> None:
    warnings = [] if exporter.holds_notices else export.document.warnings
    for notice in open_of_kind(warnings, NoticeKind.BLOCKING):
        lead = "the new file lacks what was not analysed, and will not repeat the blocking notice"
        export.log.add(Code.SAFETY_DATA_LOST, lead, notice.code)
    for notice in open_of_kind(warnings if export.document.overlaid else (), NoticeKind.GAP):
        lead = "the new file lacks the architecture, so its check will not fail on the gap"
        export.log.add(Code.FINDING_LOST, lead, notice.code)
    if any(each.code is Code.LISTED_SETS_ONLY for each in warnings):
        message = "the new file has the listed cut sets only, and may be taken for the whole logic"
        export.warn(message, Code.SAFETY_DATA_LOST)


def _with_groups_for(exporter: Exporter, export: Export, title: str) -> Export:
    holds_groups = "SafetyModel.common_cause_groups" in held_features(exporter)
    return export if holds_groups else with_undecomposed_members(export, title)


def _cannot_edit(changes: list[Change], export: Export) -> OutputError:
    what = abridged(list(dict.fromkeys(describe_change(each, export) for each in changes)))
    return OutputError(
        f"the model was not changed, since a file of this format cannot take these changes in place: {what}",
        hint="Write them to another file with -o, such as an .xmi file.",
    )


def _output(export: Export, name: str, data: bytes, of_model: Output | None = None) -> Output:
    notices = reviewed([*export.warnings, *export.log.notices()], export.document.settings.accept)
    return Output(export.path, name, notices, data, export.document, of_model)
