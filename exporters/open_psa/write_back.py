"""Levels as Open-PSA attributes, and their write-back into the engineer's file."""

import re
from collections.abc import Mapping

from ...files.xml import XmlElement, child, tag
from ...files.xml_editor import XmlEditor
from ...files.xml_tags import Tag
from ...importers.open_psa.vocabulary.attributes import (
    OF_EVENT,
    EventAttributes,
    Key,
    attribute_elements,
)
from ...importers.open_psa.vocabulary.definitions import Definition
from ...importers.open_psa.vocabulary.origin import Origins
from ...metamodel.asil import plain_number
from ...metamodel.features import feature_keys
from ...metamodel.safety import Asil, AsilAllocation, FailureMode, Hazard
from ..exporter import Export

Texts = dict[str, str | None]
"""The value of each attribute; None for one that must not be there."""
_RECORD = feature_keys(SafetyModel="asil_allocation", AsilAllocation="*")


def of_failure_mode(mode: FailureMode) -> Texts:
    return {
        Key.REQUIRED_ASIL: _text(mode.required_asil),
        Key.ASIL: _text(mode.asil),
        Key.ASIL_ORIGIN: _text(mode.asil_origin),
    }


def of_allocation(record: AsilAllocation | None) -> Texts:
    if record is None:
        return dict.fromkeys(each for each in Key if each.startswith("allocation-"))
    return {
        Key.SOLVER: record.solver or "unknown",
        Key.PROVEN_OPTIMAL: str(record.proven_optimal).lower(),
        Key.COST: None if record.cost is None else str(plain_number(record.cost)),
        Key.COST_TABLE: record.cost_table or None,
        Key.PER_COMPONENT: "true" if record.per_component else None,
        Key.RULES: record.rules or None,
        Key.DIGEST: record.digest or None,
    }


def attributes_tag(
    texts: Texts, prefix: str = "", of_events: Mapping[str, Texts] | None = None
) -> Tag | None:
    """An `<attributes>` element, or None if it would be empty.

    `of_events` has the attributes of events that have no element of their own, by identifier.
    """
    tags = [
        _attribute(prefix, key, event, value)
        for event, own in {"": texts, **(of_events or {})}.items()
        for key, value in own.items()
        if value is not None
    ]
    return Tag(f"{prefix}attributes", tags) if tags else None


def write_back(export: Export) -> bytes:
    """The first file with the levels that have changed since it was read."""
    return _WriteBack(export).result()


class _WriteBack:
    def __init__(self, export: Export) -> None:
        self._export, self._origins = export, export.origin(Origins)
        self._file = self._origins.files[0]
        self._prefix = f"{self._file.root.prefix}:" if self._file.root.prefix else ""
        self._editor = XmlEditor(self._file)
        self._stored = EventAttributes(self._origins.files)
        self._rerated = {each.owner for each in export.changed({"Hazard.asil"})}
        self._of_root: dict[tuple[str, str], str | None] = {}

    def result(self) -> bytes:
        record, root = self._export.document.model.asil_allocation, self._file.root
        if self._export.changed(_RECORD):
            self._of_root = {(key, ""): value for key, value in of_allocation(record).items()}
        for hazard, gate in self._origins.hazards.items():
            self._update(gate, self._of_hazard(hazard))
        for mode, event in self._origins.failure_modes.items():
            self._update(event, of_failure_mode(mode))
        self._set(root, self._of_root)
        self._export.note_other_files(self._origins.files)
        return self._editor.result()

    def _of_hazard(self, hazard: Hazard) -> Texts:
        """The attributes to write on a hazard's top gate.

        A default level is kept apart from the gate's own, so that a later default replaces it.
        """
        document = self._export.document
        if hazard.asil is None:
            is_used = document.model.asil_allocation is not None
            default = document.settings.asil if is_used else None
            return {Key.ASIL: None, Key.ASSUMED_ASIL: _text(default)}
        if hazard not in self._rerated:
            return {}
        return {Key.ASIL: _text(hazard.asil), Key.ASSUMED_ASIL: None}

    def _update(self, event: Definition, texts: Texts) -> None:
        stored = self._stored.levels(event)
        if all(_text(stored.get(key)) == text for key, text in texts.items()):
            return
        # To define an event that was only used would hide that its name may be a slip.
        if event.file is self._file and not event.is_implied:
            self._set(event.element, {(key, ""): text for key, text in texts.items()})
        else:
            self._of_root |= {(key, event.name): text for key, text in texts.items()}

    def _set(self, owner: XmlElement, wanted: dict[tuple[str, str], str | None]) -> None:
        """Give an element the `wanted` attributes, which are keyed by name and by their event."""
        editor, missing = self._editor, dict(wanted)
        for key, event, element in attribute_elements(owner):
            if (key, event) not in wanted:
                continue
            if (text := missing.pop((key, event), None)) is None:
                editor.replace(element, [])
            elif text != element.get("value"):
                editor.set_attribute(element, "value", text)
        tags = [_attribute(self._prefix, *key, text) for key, text in missing.items() if text]
        if not tags:
            return
        if (existing := child(owner, "attributes")) is not None:
            editor.append(existing, tags)
        elif (
            following := next((each for each in owner if tag(each) != "label"), None)
        ) is not None:
            editor.insert_before(following, [Tag(f"{self._prefix}attributes", tags)])
        else:
            editor.append(owner, [Tag(f"{self._prefix}attributes", tags)])


def _attribute(prefix: str, key: str, event: str, value: str) -> Tag:
    # The name only has to be a distinct identifier: the type says which event is meant.
    spelt = re.sub(r"[^\w-]", lambda match: f"_{ord(match[0]):X}_", event)
    name = f"{key}{OF_EVENT}{spelt}" if event else key
    return Tag(f"{prefix}attribute", "", {"name": name, "value": value, "type": event or None})


def _text(level: Asil | None) -> str | None:
    return None if level is None else str(level)
