"""The check of a safety concept against its approved baseline."""

from collections.abc import Collection, Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from pathlib import Path

from ...documents.document import Document
from ...files.pending import is_file
from ...metamodel.codes import Code
from ...metamodel.diagnostics import Location
from ...metamodel.notices import Notice, NoticeLog
from .changes.baseline import baseline_path, is_approved, noted_entry, read_baseline
from .changes.comparison import Difference, changes_between
from .changes.kinds import summarise
from .changes.source import FinishedConcept
from .changes.summary import ConceptChange, Summary
from .changes.variants import counterpart, joint_changes, summary_name
from .findings import Finding, Rule
from .results import Levels

NOTHING_WORSE = "nothing is worse than was approved"


@dataclass(frozen=True, eq=False, kw_only=True)
class SinceApproval(Difference):
    """What has changed since a baseline was approved."""

    file: Path
    by: str

    @property
    def source(self) -> str:
        """The baseline's file, and who approved it."""
        return f"{self.file.name}, approved by {self.by}" if self.by else self.file.name


def since_approval(
    document: Document, result: Levels, summary: Summary | None = None
) -> SinceApproval | None:
    """The changes since the baseline was approved, or None if the model has no baseline.

    `summary` is that of the result, if it is at hand.
    """
    if (path := baseline_path(document)) is None or not is_file(path):
        return None
    baseline, summary = read_baseline(path), summary or summarise(FinishedConcept(document, result))
    architecture, margin = result.analysis.architecture, document.settings.check.margin
    old = counterpart(summary_name(document), summary, baseline.summaries)
    changes = changes_between(old, summary, architecture, margin)
    return SinceApproval(changes, file=path, by=baseline.by)


def joint_since(by_variant: Mapping[str, SinceApproval | None]) -> SinceApproval | None:
    """The changes of all variants since their approval. None if none has a baseline."""
    first = next((each for each in by_variant.values() if each), None)
    changes = {name: each.changes if each else [] for name, each in by_variant.items()}
    return first and replace(first, changes=joint_changes(changes))


def baseline_findings(document: Document, since: SinceApproval | None) -> list[Finding] | None:
    """A finding for each change for the worse, or for a lost baseline. None if none is expected."""
    if since is not None:
        return [_finding(each, since.file) for each in since.worse]
    if entry := noted_entry(document):
        message = f"the baseline {entry.file} is missing; restore it, or run 'asilkit approve'"
        return [Finding(Rule.BASELINE, NOTHING_WORSE, message, entry.location)]
    return None


def note_not_approved(document: Document, log: NoticeLog) -> None:
    """Raise a notice if this model has no baseline, though others under its settings have one."""
    if (entries := document.settings.baseline) and document.sources and not is_approved(document):
        lead = "other models under these settings have a baseline, and this one was never approved"
        log.add(Code.NOT_APPROVED, lead, document.sources[0].path.name, entries[0].location)


def reopened(notices: Iterable[Notice], stale: Collection[str]) -> Iterator[Notice]:
    """The notices, with those reopened that were accepted on `stale` evidence."""
    for notice in notices:
        lead, _, references = (notice.accepted or "").partition(": ")
        is_stale = lead == "Evidence" and any(
            f", {each}, " in f", {references}, " for each in stale
        )
        yield replace(notice, accepted=None) if is_stale else notice


def _finding(change: ConceptChange, baseline: Path) -> Finding:
    location = change.location or Location(str(baseline))
    if change.stale:
        return Finding(Rule.STALE_EVIDENCE, "the evidence still holds", str(change), location)
    return Finding(Rule.BASELINE, NOTHING_WORSE, f"since the approval, {change}", location)
