"""What the writers of cut set lists share: every set of a model, or a refusal."""

from collections.abc import Callable

from ...analysis.results import HazardAnalysis
from ...importers.cut_set_list.vocabulary.headings import MOST_SETS
from ...importers.cut_set_list.vocabulary.names import LONGEST_NAME, can_be_listed, path_of_event
from ...importers.cut_set_list.vocabulary.origin import ListOrigin
from ...metamodel.codes import Code
from ...metamodel.diagnostics import OutputError, abridged
from ...metamodel.features import feature_keys
from ..common_causes import with_undecomposed_members
from ..destination import same_file
from ..exporter import Export
from ..holdings import COMPONENTS, FAILURE_LOGIC

HELD = (FAILURE_LOGIC | COMPONENTS) - feature_keys(
    Hazard="description", FailureMode="description unavailability"
)
_HINT = "A list that lacks sets allows levels that are too low. Write a format that holds the logic, such as .xmi."


def listed_hazards(export: Export) -> list[HazardAnalysis]:
    """The analysis of each hazard. Raises an error unless all their cut sets can be written."""
    analysis = export.analysis
    if partial := [
        each.name for each in analysis.hazards if each.cut_set_count is None or not each.complete
    ]:
        raise OutputError(
            f"nothing was written, since not all cut sets are known for: {abridged(partial)}",
            hint=_HINT,
        )
    if (count := sum(each.cut_set_count or 1 for each in analysis.hazards)) > MOST_SETS:
        raise OutputError(
            f"nothing was written, since the model has {count:,} cut sets, and a list holds at most {MOST_SETS:,}",
            hint=_HINT,
        )
    if odd := [repr(name) for name in analysis.event_names if not can_be_listed(name)]:
        raise OutputError(f"a list cannot hold names with hidden characters: {abridged(odd)}")
    names = (*analysis.event_names, *(each.name for each in analysis.hazards))
    if long := [f"{name[:40]}..." for name in names if len(name) > LONGEST_NAME]:
        raise OutputError(
            f"a list cannot hold names of more than {LONGEST_NAME:,} characters: {abridged(long)}"
        )
    # Whoever reads the list will not see these doubts about the logic behind it.
    export.log.repeat([*analysis.blocking, *analysis.gaps])
    export.log.repeat(each for each in analysis.notices if each.code is Code.CONSERVATIVE_CUT_SETS)
    _note_events(export)
    return analysis.hazards


def unchanged_or(render: Callable[[Export], bytes]) -> Callable[[Export], bytes]:
    """A write-back that leaves a list as its tool wrote it, unless several are joined or its kind changes."""

    def write_back(export: Export) -> bytes:
        first = export.document.sources[0]
        is_copy = (
            export.origin(ListOrigin).is_one_file
            and export.path.suffix.lower() == first.path.suffix.lower()
        )
        if is_copy or same_file(export.path, first.path):
            return first.data
        return render(with_undecomposed_members(export, "a list"))  # The settings may have groups.

    return write_back


def _note_events(export: Export) -> None:
    analysis = export.analysis
    listed = frozenset[int]().union(*(each.failure_modes for each in analysis.hazards))
    for event, (name, mode) in enumerate(analysis.architecture.failure_modes.items()):
        if event not in listed:
            export.log.add(
                Code.DATA_LOST, "a list has no place for failure modes that are in no cut set", name
            )
        elif ".".join(path_of_event(name)[0]) != ".".join(analysis.architecture.owners[mode].path):
            lead = "a list derives the component from the dots in a name, which gives these failure modes another component"
            export.log.add(Code.SAFETY_DATA_LOST, lead, name)
