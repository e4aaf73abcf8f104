"""The record that a model keeps of how its levels were found, and what it tells later runs."""

import hashlib
from collections.abc import Mapping

from ....documents.document import Document
from ....metamodel.codes import Code
from ....metamodel.diagnostics import Location
from ....metamodel.notices import NoticeLog
from ....metamodel.safety import Asil, AsilAllocation


def digest_of(levels: Mapping[str, Asil | None]) -> str:
    """A short checksum of some levels. It shows a slip, and is no defence against forgery."""
    lines = (f"{name} {level}\n" for name, level in sorted(levels.items()) if level)
    return hashlib.sha256("".join(lines).encode(errors="replace")).hexdigest()[:16]


def is_solvers_own(
    record: AsilAllocation, levels: Mapping[str, Asil | None], cost: float | None
) -> bool:
    """Whether these are the levels that the record was made for.

    A record with no checksum, as release 1.0 and other tools write it, can tell only by the cost.
    """
    return record.digest == digest_of(levels) if record.digest else record.cost == cost


def note_settings_left_behind(document: Document, log: NoticeLog) -> None:
    if document.settings_file is None and (missing := _missing_rules(document)):
        log.add_all(
            Code.SETTINGS_LEFT_BEHIND,
            "the stored levels were allocated under rules, but no settings are in use; put asilkit.toml beside the model, or name it with --config. The rules were",
            missing,
            _place(document),
        )


def note_rules_dropped(document: Document, log: NoticeLog) -> None:
    if document.settings_file is not None and (missing := _missing_rules(document)):
        lead = "the stored levels were allocated under rules that the settings no longer have"
        log.add_all(Code.RULES_DROPPED, lead, missing, _place(document))


def note_per_component_dropped(document: Document, log: NoticeLog) -> None:
    """Raise a notice if the stored levels went to components, and nothing says where these go.

    Call it for a run with no `per`, which then gives levels to failure modes.
    """
    record = document.model.asil_allocation
    if record and record.per_component and not document.settings.allocation.per:
        lead = "the stored levels were allocated per component, and this run allocates per failure mode; say which is meant, with --per or the setting"
        log.add_all(Code.RULES_DROPPED, lead, ["allocation.per"], _place(document))


def _missing_rules(document: Document) -> list[str]:
    record, in_use = document.model.asil_allocation, set(document.settings.rules())
    return [each for each in record.rules.split() if each not in in_use] if record else []


def _place(document: Document) -> Location | None:
    record = document.model.asil_allocation
    return (record.location if record else None) or document.model.location
