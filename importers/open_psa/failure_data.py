"""The probabilities of Open-PSA basic events, from their expressions and parameters."""

import contextlib
import math

from ...files.xml import XmlElement
from ...metamodel.codes import Code
from ...metamodel.diagnostics import InputError
from ...metamodel.notices import NoticeLog
from ...metamodel.safety import FixedProbability, Unavailability
from .expressions import ASSUMED_MISSION_TIME, UNCLEAR_UNITS, Evaluator
from .operations import OPERATIONS, histogram_of_values
from .quantities import BARE, UNCLEAR
from .vocabulary.definitions import Definition, Definitions


class FailureData:
    """Gives events their failure data, and says what that assumes."""

    def __init__(
        self, definitions: Definitions, log: NoticeLog, system_mission_time: float | None
    ) -> None:
        self._log = log
        self._as_scram = Evaluator(definitions, system_mission_time, OPERATIONS)
        self._as_format = Evaluator(
            definitions, system_mission_time, OPERATIONS | {"histogram": histogram_of_values}
        )
        self.mission_time: float | None = None
        """The time of the first distribution read. One with another time is kept as a fixed probability."""

    def of(self, expression: XmlElement, owner: Definition, name: str) -> Unavailability | None:
        """The failure data that an expression in `owner` gives to the event of this name."""
        reading = self._higher_reading(expression, owner, name)
        value = self._pure_number(reading, expression, owner, name)
        if isinstance(value, str):
            lead = f"{value}, so the probability is unknown"
            self._log.add(Code.FAILURE_DATA_ASSUMED, lead, name, owner.location)
            return None
        if distribution := reading.distribution(expression, owner):
            data, time = distribution
            if self.mission_time in (None, time):
                self.mission_time = time
                return data
        if not 0 <= value <= 1:
            raise InputError(
                f"the probability of {owner} is {value:g}, but must be between 0 and 1",
                owner.file.at(expression),
            )
        return FixedProbability(probability=value)

    def factor(self, expression: XmlElement, group: Definition) -> float:
        reading = self._higher_reading(expression, group, group.name)
        value = self._pure_number(reading, expression, group, group.name)
        if isinstance(value, str):
            raise InputError(
                f"a factor of {group} has no value: {value}", group.file.at(expression)
            )
        return value

    def _higher_reading(self, expression: XmlElement, owner: Definition, name: str) -> Evaluator:
        """The evaluator that gives an expression the higher probability.

        The two differ only for a histogram, to which SCRAM and the specification give different means.
        """
        numbers = {}
        for reading in (self._as_scram, self._as_format):
            with contextlib.suppress(
                InputError
            ):  # It is raised again unless the other reading works.
                value = reading.value(expression, owner)
                if not isinstance(value, str) and 0 <= value.number <= 1:
                    numbers[reading] = value.number
            if not reading.has_histogram:
                return reading
        if len(numbers) > 1 and not math.isclose(*numbers.values()):
            lead = "SCRAM and the format's text give a histogram different means, so the higher probability is taken"
            detail = f"{numbers[self._as_scram]:.6g} in SCRAM, {numbers[self._as_format]:.6g} by the format"
            self._log.add(Code.FAILURE_DATA_ASSUMED, lead, name, owner.location, detail)
        return max(numbers, key=numbers.__getitem__, default=self._as_scram)

    def _pure_number(
        self, reading: Evaluator, expression: XmlElement, owner: Definition, name: str
    ) -> float | str:
        if isinstance(value := reading.value(expression, owner), str):
            return value
        if value.unit is not BARE:
            return UNCLEAR_UNITS if value.unit is UNCLEAR else "a rate or time is no probability"
        if value.is_mean:
            lead = "a random deviate is taken at its mean"
            self._log.add(Code.FAILURE_DATA_ASSUMED, lead, name, owner.location)
        if value.assumes_time:
            lead = f"the mission time is taken as {ASSUMED_MISSION_TIME:g} hours, since asilkit.toml sets no mission-time"
            self._log.add(Code.MISSION_TIME_ASSUMED, lead, name, owner.location)
        return value.number
