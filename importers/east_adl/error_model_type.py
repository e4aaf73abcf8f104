"""One error model type, with its names, links and logic resolved."""

from dataclasses import dataclass, field

from ...metamodel.codes import Code
from ...metamodel.expressions import Expression, any_of
from .links import Link
from .vocabulary.concepts import PROCESS_FAULT, Concept, ConceptLog


@dataclass
class Equation:
    """The causes of one deviation, and the behaviour that states them."""

    logic: Expression
    behaviour: Concept


@dataclass(eq=False)
class ErrorModel:
    """One error model type. Its expressions use the names in `names`."""

    concept: Concept
    names: dict[Concept, str]
    """A name for each port, fault and part that no other of its sort has."""
    links: list[Link]
    equations: dict[tuple[str, Concept], Equation] = field(default_factory=dict)
    """The equation of each deviation, by failure class and output."""
    gates: dict[str, Expression] = field(default_factory=dict)
    internal_failures: set[Concept] = field(default_factory=set)
    """The outputs that its other outputs depend on."""
    supplied_fault: str | None = None
    summaries: list[tuple[str, Concept, Equation]] = field(default_factory=list)
    """The equations over inputs alone for outputs that parts feed, with their class and output."""
    undescribed: dict[Concept, list[Concept]] = field(default_factory=dict)
    """The outputs for which nothing defines the propagation, with all that may then cause them."""

    @property
    def unmaskable(self) -> list[str]:
        """The faults that cause every failure of the type."""
        process = [self.names[each] for each in self.concept.members_of_kind(PROCESS_FAULT)]
        return [*process, self.supplied_fault] if self.supplied_fault else process

    def add_equation(
        self, failure_class: str, output: Concept, equation: Equation, log: ConceptLog
    ) -> None:
        if earlier := self.equations.get((failure_class, output)):
            lead = "a deviation has several equations, and any of them causes it"
            log.about(Code.WIDER_READING, lead, equation.behaviour, f"{failure_class}-{output}")
            equation.logic = any_of((earlier.logic, equation.logic))
        self.equations[failure_class, output] = equation
