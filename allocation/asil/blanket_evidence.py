"""Evidence that is given for everything at once, and so shows nothing."""

from collections.abc import Sequence

from ...analysis.results import Analysis
from ...documents.settings.evidence import EvidenceEntry
from ...metamodel.codes import Code
from ...metamodel.notices import NoticeLog
from .argument.coverage import EvidenceSides
from .argument.independence import component_names


def note_blanket_evidence(
    entries: Sequence[EvidenceEntry], analysis: Analysis, log: NoticeLog
) -> None:
    """Raise a gap for each entry with two patterns that each match every component."""
    if not (entries := [each for each in entries if each.between]):
        return
    # A failure mode of the system as a whole stands for itself.
    owners = [owner or name for name, owner in component_names(analysis.architecture).items()]
    sides, count = EvidenceSides(analysis), len(set(owners))
    for entry in entries:
        # A model of one component has no other way to name its claims than by that one, twice.
        if count > 1 or any("*" in each for each in entry.between):
            matched = ({owners[event] for event in side} for side in sides.of(entry))
            if sum(len(each) == count for each in matched) > 1:
                lead = "evidence is given between all components at once, so it closes any claim"
                log.add(Code.BLANKET_EVIDENCE, lead, entry.reference, entry.location)
