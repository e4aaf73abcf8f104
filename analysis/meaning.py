"""The sentence that says what the probabilities of an analysis are."""

from ..documents.settings import Settings
from ..reliability.unavailability import depends_on_time, mission_time_of
from .results import Analysis


def meaning_of_probabilities(analysis: Analysis, settings: Settings) -> str:
    """A sentence that says that the probabilities are unavailabilities, and at what mission time.

    They are often taken for rates per hour, which are smaller by the length of the mission.
    """
    architecture = analysis.architecture
    times = {
        time
        for mode in architecture.basic_events.values()
        if depends_on_time(mode.unavailability)
        if (time := mission_time_of(architecture, mode, settings.mission_time)) is not None
    }
    length = (
        " to ".join(f"{each:,.10g}" for each in sorted({min(times), max(times)})) if times else ""
    )
    when = f"the mission time of {length} h" if length else "the mission time"
    return f"Each probability is an unavailability at {when}: a pure number, not a rate per hour."
