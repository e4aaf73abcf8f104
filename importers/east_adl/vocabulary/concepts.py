"""EAST-ADL elements as the language names them, whichever serialisation they are from or for."""

from collections.abc import Iterator
from dataclasses import dataclass, field

from ....files.xml import XmlElement, XmlFile
from ....metamodel.codes import Code
from ....metamodel.diagnostics import Location
from ....metamodel.notices import NoticeLog

MISSING = "Missing"
"""The kind of what a dangling reference points to. Its name is the reference's text."""
INPUT, OUTPUT, PART = "FaultInPort", "FailureOutPort", "ErrorModelPrototype"
FAULTS = INTERNAL_FAULT, PROCESS_FAULT = "InternalFaultPrototype", "ProcessFaultPrototype"
ERROR_MODEL_MEMBERS = (INPUT, OUTPUT, *FAULTS, PART, "FaultFailurePropagationLink", "ErrorBehavior")
ANALYSED = frozenset(
    {
        *("ErrorModelType", *ERROR_MODEL_MEMBERS),
        *("FaultFailure", "SafetyConstraint", "QuantitativeSafetyConstraint"),
        *("Hazard", "HazardousEvent", "SafetyGoal", "Refine", "DeriveRequirement"),
        "FunctionAllocation",
    }
)
"""The kinds that bear on a result."""
DEPENDENCY_ENDS = {
    "FunctionAllocation": ("allocatedElement", "target"),
    "Refine": ("refinedBy", "refinedRequirement"),
    "DeriveRequirement": ("derived", "derivedFrom"),
}
"""The roles of each relationship's ends: in UML, its client and its supplier."""
DEFAULT_CLASS = "Failure"
"""The failure class where none is named, as EATOP's generator has it."""
UNRATED = "A top event that has no ASIL yet."
"""The comment that makes a FaultFailure a top event. A safety constraint would need a level."""
OF_DESIGN = "The type of one instance. Its design, if known:"
"""The comment of a type that `convert` made, before the name that copies of one design share."""
ONLY_A_NAME = "This output only gives a name to a part of the failure logic."
"""The comment of an output that `convert` made of a gate, and that need lead nowhere."""
LEVEL_ROLES = {
    "SafetyConstraint": "asilValue",
    "SafetyGoal": "hazardClassification",
    "HazardousEvent": "hazardClassification",
}
"""The feature in which each kind of element states its level."""


@dataclass(frozen=True)
class Reference:
    """A reference to an element, or to one instance of it."""

    target: "Concept"
    context: tuple["Concept", ...] = ()
    """The prototypes that lead to the instance, outermost first."""
    is_guess: bool = False
    """Whether other elements have the same path."""


@dataclass(eq=False, repr=False)
class Concept:
    """One element. Its kind and the names of its features are those of the EAST-ADL metamodel."""

    kind: str
    name: str
    owner: "Concept | None" = None
    comment: str = ""
    values: dict[str, str] = field(default_factory=dict)
    references: dict[str, list[Reference]] = field(default_factory=dict)
    members: list["Concept"] = field(default_factory=list)
    file: XmlFile | None = None
    element: XmlElement | None = None
    """The XML element that it was read from; in Papyrus, the UML element."""
    key: str = ""
    """How its file refers to it: a path, or the id of a stereotype application."""

    def __post_init__(self) -> None:
        if self.owner:
            self.owner.members.append(self)

    def __str__(self) -> str:
        if self.owner and self.kind in ERROR_MODEL_MEMBERS:
            return f"{self.owner.name}.{self.name}"
        return self.name

    @property
    def location(self) -> Location | None:
        return self.file.at(self.element) if self.file and self.element is not None else None

    @property
    def description(self) -> str:
        return self.values.get("text") or self.comment

    def add(
        self, kind: str, name: str, comment: str = "", **features: "str | Concept | Reference"
    ) -> "Concept":
        """A new member, with its values and references."""
        member = Concept(kind, name, self, comment)
        for role, value in features.items():
            if isinstance(value, str):
                member.values[role] = value
            else:
                member.refer(role, value)
        return member

    def refer(self, role: str, *targets: "Concept | Reference") -> None:
        self.references.setdefault(role, []).extend(
            each if isinstance(each, Reference) else Reference(each) for each in targets
        )

    def referred(self, role: str) -> list[Reference]:
        return self.references.get(role, [])

    def targets(self, role: str) -> list["Concept"]:
        return [each.target for each in self.referred(role)]

    def target(self, role: str) -> "Concept | None":
        return next(iter(self.targets(role)), None)

    def members_of_kind(self, *kinds: str) -> list["Concept"]:
        return [each for each in self.members if each.kind in kinds]

    def with_contents(self) -> Iterator["Concept"]:
        """This concept and all that it owns, each before its members."""
        pending = [self]
        while pending:
            yield (concept := pending.pop())
            pending += reversed(concept.members)

    def dangling(self) -> Iterator[str]:
        """The texts of its references that lead nowhere."""
        for references in self.references.values():
            for reference in references:
                ends = (*reference.context, reference.target)
                yield from (each.name for each in ends if each.kind == MISSING)


class ConceptLog(NoticeLog):
    """A log that also takes concepts, which know their own names and places."""

    def about(
        self, code: Code, lead: str, subject: Concept, name: str = "", detail: str = ""
    ) -> None:
        self.add(code, lead, name or str(subject), subject.location, detail)
