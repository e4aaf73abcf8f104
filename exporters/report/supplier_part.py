"""All that a supplier may see, as plain data with no way back to the model."""

from dataclasses import asdict, dataclass
from typing import Any

from ...metamodel.safety import Asil
from .title_block import TitleBlock
from .verdicts import Verdict


@dataclass(frozen=True)
class PartGoal:
    """A safety goal that the component bears on."""

    key: str
    """What its ReqIF identifier is made from. No key is ever shown."""
    id: str
    asil: Asil | None
    text: str
    safe_state: str
    ftti: str


@dataclass(frozen=True)
class PartLevel:
    """A failure mode with its level, which is None if it has none yet."""

    component: str
    failure_mode: str
    description: str
    asil: Asil | None
    origin: Asil | None
    notation: str
    takes_rate: bool
    """Whether it is a random fault, for which the supplier is asked to give failure data."""


@dataclass(frozen=True)
class PartRequirement:
    """A requirement on a failure mode, a component or a mechanism, as the whole report has it."""

    name: str
    id: str
    own_id: str
    """The identifier that the model gives it, if any. Several may have the same."""
    component: str
    text: str
    asil: Asil | None
    goals: tuple[PartGoal, ...]
    origin: Asil | None = None
    notation: str = ""
    detection_time: str = ""
    reaction_time: str = ""
    is_too_slow: bool = False


@dataclass(frozen=True)
class PartStatement:
    """Something that the analysis assumes of a deviation, a failure mode or a component."""

    subject: str
    kind: str
    """A few fixed words, such as "must withstand"."""
    text: str
    asil: Asil | None = None
    """The level that is asked of the supplier. A level that is assumed of others is in the text."""
    notation: str = ""


@dataclass(frozen=True)
class PartDuty:
    """A duty of independence, or of freedom from interference."""

    component: str
    kind: str
    partner: str | None
    """Another part of the supplier's, or None for anything outside it."""
    failure_modes: tuple[str, ...]
    """Those of `component` that have the duty; empty where the partner is the supplier's too."""
    goals: tuple[PartGoal, ...]
    is_open: bool
    """Whether evidence is lacking, for this duty or another between the same components."""


@dataclass(frozen=True)
class SupplierPart:
    """What the maker of one component is told."""

    component: str
    title: TitleBlock
    identity: str
    """The model's, from which ReqIF identifiers are made."""
    verdicts: list[Verdict]
    status: str
    """The verdicts in a few words, for each requirement to carry."""
    goals: list[PartGoal]
    levels: list[PartLevel]
    requirements: list[PartRequirement]
    mechanisms: list[PartRequirement]
    inputs: list[PartStatement]
    outputs: list[PartStatement]
    assumptions: list[PartStatement]
    duties: list[PartDuty]

    def as_json(self) -> dict[str, Any]:
        return asdict(self, dict_factory=_shown)


def _shown(fields: list[tuple[str, Any]]) -> dict[str, Any]:
    """Fields for JSON: levels as text, and where a row has goals, their identifiers alone."""
    shown: dict[str, Any] = {
        name: str(value) if isinstance(value, Asil) else value for name, value in fields
    }
    if isinstance(shown.get("goals"), tuple):
        shown["goals"] = [each["id"] for each in shown["goals"]]
    return {name: shown[name] for name in shown if name not in ("key", "identity", "signers")}
