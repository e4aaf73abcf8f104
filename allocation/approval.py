"""Approve a safety concept: decide whether it may become the baseline, and make the files."""

from collections.abc import Collection
from dataclasses import dataclass, field
from pathlib import Path

from ..documents.document import Document
from ..files.atomic import FileChange
from ..metamodel.diagnostics import InputError, suggestion
from .asil.baseline_check import SinceApproval, joint_since, since_approval
from .asil.changes.baseline import Baseline, baseline_path, noted_entry, settings_folder, toml_text
from .asil.changes.facts import seen_from
from .asil.changes.kinds import summarise
from .asil.changes.source import FinishedConcept
from .asil.changes.staleness import short_name
from .asil.changes.summary import ConceptChange, Summary, labelled, members_of
from .asil.changes.variants import of_any
from .asil.check import CheckResult


@dataclass(frozen=True, eq=False)
class Approval:
    """The outcome of a request for approval: what would be approved, and what prevents it."""

    result: CheckResult
    summary: Summary
    """What is approved. For a product line it has the facts of any variant."""
    since: SinceApproval | None
    """The changes since the last approval; None for the first one."""
    stale: list[ConceptChange]
    """The changes that make evidence stale, unless it has a new reference or was renewed."""
    files: dict[str, list[FileChange]] = field(repr=False)
    """The files to write, for the baseline and its entry in the settings; none if refused."""

    @property
    def ok(self) -> bool:
        return bool(self.files)


def approval_of(
    document: Document, result: CheckResult, default_settings: Path, by: str, renew: Collection[str]
) -> Approval:
    """Decide whether a checked model can be approved, and prepare the files to write.

    `result` is a check that ignored the baseline. `renew` has the references of stale evidence to
    renew.
    """
    if document.variant or document.members:
        raise InputError(
            "a baseline covers one whole model",
            hint="Approve each model by itself, without --variant and --as-variants.",
        )
    products = {name: (each, result.variants[name]) for name, each in document.variants.items()}
    products = products or {"": (document, result)}
    summaries = {name: summarise(FinishedConcept(*each)) for name, each in products.items()}
    summary = of_any(summaries.values())
    values = (value for each in summaries.values() for value in each.facts["evidence"].values())
    references = {each for value in values for each in labelled(members_of(value), "reference")}
    known = {*references, *map(short_name, references)}
    if unknown := sorted(set(renew) - known):
        message = f"no claim uses evidence with the reference '{unknown[0]}'"
        raise InputError(message, hint=suggestion(unknown[0], known))
    renewed = {each for each in references if each in renew or short_name(each) in renew}
    since = joint_since(
        {name: since_approval(*each, summaries[name]) for name, each in products.items()}
    )
    stale = [each for each in since.worse if set(each.stale) - renewed] if since else []
    files = {}
    if result.ok and not stale:
        path = baseline_path(document)
        assert path is not None
        files["baseline"] = [FileChange(path, Baseline.of(summaries, by).as_file())]
        files["settings"] = _note(document, path, document.settings_file or default_settings)
    return Approval(result, summary, since, stale, files)


def _note(document: Document, baseline: Path, settings: Path) -> list[FileChange]:
    """Add an entry at the end of the settings, unless one lists these files already."""
    folder, first = settings_folder(document), document.sources[0].path
    alike = (each.path for each in document.sources if each.path.suffix == first.suffix)
    own = (each for each in alike if each not in document.included)  # Those may be other models'.
    files = list(dict.fromkeys(seen_from(folder, each) for each in own))
    if (entry := noted_entry(document)) and set(files) <= set(entry.of):
        return []
    source = next((each for each in document.sources if each.path == settings), None)
    text = source.text if source else ""
    note = f"""\
# Added by `asilkit approve`, so that the check fails if the baseline is lost.
[[baseline]]
file = {toml_text(seen_from(folder, baseline))}
of = [{", ".join(map(toml_text, files))}]
"""
    note = "\n" * (bool(text) + (bool(text) and not text.endswith("\n"))) + note
    note = note.replace("\n", "\r\n") if "\r\n" in text else note
    if source is None:
        return [FileChange(settings, note.encode(), None)]
    return [FileChange(settings, source.data + note.encode(source.encoding), source.data)]
