"""The Open-PSA attributes that hold what the format has no element for."""

import enum
import functools
from collections.abc import Container, Iterator

from ....files.xml import XmlElement, XmlFile, children, tag
from ....metamodel.asil import parse_decomposed
from ....metamodel.codes import Code
from ....metamodel.diagnostics import Location, located
from ....metamodel.notices import NoticeLog
from ....metamodel.safety import Asil
from .definitions import Definition

OF_EVENT = "-of-"
"""Marks an attribute of an event in another file: `<attribute name="asil-of-…" type="EVENT">`."""


class Key(enum.StrEnum):
    NAME = "original-name"
    LABEL = "label"
    """The label of a member of a common cause group, which has no element for one."""
    ASIL = "asil"
    """On a gate, the hazard's ASIL. On a basic event, the allocated ASIL."""
    ASSUMED_ASIL = "assumed-asil"
    """The level that a top gate with none was given when the levels were allocated."""
    ASIL_ORIGIN = "asil-origin"
    REQUIRED_ASIL = "required-asil"
    NATURE = "nature"
    """The nature of a basic event: "condition" or "systematic"."""
    COVERAGE = "diagnostic-coverage"
    UNDEFINED = "undefined"
    """Marks a basic event that the original model used and never defined."""
    SOLVER = "allocation-solver"
    PROVEN_OPTIMAL = "allocation-proven-optimal"
    COST = "allocation-cost"
    COST_TABLE = "allocation-cost-table"
    PER_COMPONENT = "allocation-per-component"
    RULES = "allocation-rules"
    DIGEST = "allocation-digest"


Values = dict[str, tuple[str, Location]]
_PLACES_OF_LEVELS: dict[str, tuple[str, ...]] = {
    Key.ASIL: ("define-gate", "define-basic-event"),
    Key.REQUIRED_ASIL: ("define-basic-event", "define-fault-tree", "define-component"),
}
_INHERITED = (Key.NATURE, Key.REQUIRED_ASIL, Key.COVERAGE)
"""The attributes that events inherit from a container. `asil` would make each gate a hazard."""


def attribute_elements(owner: XmlElement) -> Iterator[tuple[str, str, XmlElement]]:
    """Each attribute's key, the event elsewhere that it is about if there is one, and its element."""
    for element in children(owner, "attributes", "attribute"):
        key, is_remote, _ = element.get("name", "").strip().lower().partition(OF_EVENT)
        event = element.get("type", "").strip() if is_remote else ""
        if event or not is_remote:
            yield key.replace("_", "-"), event, element


def own_values(file: XmlFile, owner: XmlElement) -> Values:
    return {
        key: (element.get("value", "").strip(), file.at(element))
        for key, event, element in attribute_elements(owner)
        if not event
    }


def _passed_on(file: XmlFile, container: XmlElement) -> Values:
    return {key: each for key, each in own_values(file, container).items() if key in _INHERITED}


def remark_on_misplaced_levels(file: XmlFile, events: Container[str], log: NoticeLog) -> None:
    for owner in file.root.iterfind(".//{*}attributes/.."):
        for key, event, element in attribute_elements(owner):
            if key not in _PLACES_OF_LEVELS:
                continue
            if event and event not in events:
                remark = "a level is ignored, since its event is not in the model"
                code = Code.STORED_ANSWER_IGNORED if key == Key.ASIL else Code.CONSTRAINT_IGNORED
                log.add(code, remark, event, file.at(element))
            elif not event and tag(owner) not in _PLACES_OF_LEVELS[key]:
                log.add(
                    Code.CONSTRAINT_IGNORED,
                    "a level is ignored, since only gates and basic events take 'asil', and only basic events and their containers 'required-asil'",
                    owner.get("name", tag(owner)),
                    file.at(element),
                )


class EventAttributes:
    """The attributes of events. Where several files give one, the earliest file counts."""

    def __init__(self, files: list[XmlFile]) -> None:
        self._passed_on = functools.cache(_passed_on)
        self._remote: list[tuple[XmlFile, dict[str, Values]]] = []
        for file in files:
            by_event: dict[str, Values] = {}
            for key, event, element in attribute_elements(file.root):
                if event:
                    value = element.get("value", "").strip()
                    by_event.setdefault(event, {})[key] = value, file.at(element)
            self._remote.append((file, by_event))

    def of(self, event: Definition) -> Values:
        values: Values = {}
        for file, container in event.containers:
            values |= self._passed_on(file, container)
        for file, by_event in reversed(self._remote):
            said = by_event.get(event.name, {})
            if file is event.file:
                said = said | own_values(file, event.element)
            if Key.ASIL in said:
                values.pop(Key.ASIL_ORIGIN, None)
            values |= said
        return values

    def levels(self, event: Definition) -> dict[str, Asil]:
        """The attributes that are levels. `B(D)` gives the origin too."""
        values, levels = self.of(event), dict[str, Asil]()
        for key in (Key.REQUIRED_ASIL, Key.ASSUMED_ASIL, Key.ASIL_ORIGIN, Key.ASIL):
            if key in values:
                with located(values[key][1], str(event)):
                    levels[key], origin = parse_decomposed(values[key][0])
                if key is Key.ASIL and origin is not None:
                    levels[Key.ASIL_ORIGIN] = origin
        return levels
