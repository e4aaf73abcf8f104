"""Evidence that is given for everything at once, and so shows nothing."""

from collections.abc import Sequence

from ...documents.settings.evidence import EvidenceEntry
from ...metamodel.codes import Code
from ...metamodel.instances import Architecture
from ...metamodel.notices import NoticeLog
from .argument.independence import component_names
from .problem.selector import Selector


def note_blanket_evidence(
    entries: Sequence[EvidenceEntry], architecture: Architecture, log: NoticeLog
) -> None:
    """Raise a gap for each entry with two patterns that each match every component."""
    if not entries:
        return
    # A failure mode of the system as a whole stands for itself.
    owners = [owner or name for name, owner in component_names(architecture).items()]
    selector, count = Selector(architecture), len(set(owners))
    for entry in entries:
        # A model of one component has no other way to name its claims.
        patterns = (each for each in entry.between if count > 1 or "*" in each)
        matched = (
            {owners[event] for event in selector.events(each, entry.location)} for each in patterns
        )
        if sum(len(each) == count for each in matched) > 1:
            lead = "evidence is given between all components, so it closes every claim that there will ever be"
            log.add(Code.BLANKET_EVIDENCE, lead, entry.reference, entry.location)
