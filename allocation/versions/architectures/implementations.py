"""The components whose implementation is open to choice."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from ....metamodel.codes import Code
from ....metamodel.instances import by_name, current_implementation
from ....metamodel.notices import NoticeLog
from ....metamodel.paths import ModelPaths
from ....metamodel.safety import Component, Implementation, Refinement, SafetyModel
from ....reliability.versions import check_figures

Condition = tuple[int, int] | None
"""The gene, and its value, on which something is part of a design; None if it always is."""


@dataclass(frozen=True)
class Decision:
    """A component whose implementation is open to choice, with those that it can have."""

    component: Component
    name: str
    options: list[Implementation]
    """The implementations to choose from, the current one first so that it wins among equals."""
    condition: Condition


class ImplementationSpace:
    """All choices of implementations, as rows of genes.

    Each decision has one gene, which comes after those of the components around it. The gene is 0
    where the component is not part of the design, since an outer choice has left it out.
    """

    def __init__(self, model: SafetyModel) -> None:
        self.decisions: list[Decision] = []
        self.conditions: dict[Implementation, Condition] = {}
        """When each implementation is part of a design, for all that some design has."""
        self.not_included: dict[str, Component] = {}
        self._all_excluded: list[str] = []
        paths = ModelPaths(model)
        pending: list[tuple[Component, Condition]] = [(model.system, None)]
        while pending:
            component, condition = pending.pop()
            name = paths.name(component)
            options = self._options(component, name)
            is_open = options != [current_implementation(component)]
            if is_open:
                self.decisions.append(Decision(component, name, options, condition))
            for value, option in enumerate(options):
                check_figures(option, f"implementation '{option.name}' of '{name}'")
                own = (len(self.decisions) - 1, value) if is_open else condition
                self.conditions[option] = own
                if option.refinement is not Refinement.OWN_LOGIC:
                    pending += ((each, own) for each in reversed(option.components))
        self.sizes = [len(decision.options) for decision in self.decisions]

    def holds(self, condition: Condition, genes: Sequence[int]) -> bool:
        while condition is not None:
            gene, value = condition
            if genes[gene] != value:
                return False
            condition = self.decisions[gene].condition
        return True

    def chosen(self, genes: Sequence[int]) -> dict[str, Implementation]:
        return {
            decision.name: decision.options[genes[gene]]
            for gene, decision in enumerate(self.decisions)
            if self.holds(decision.condition, genes)
        }

    def implementations(self, genes: Sequence[int]) -> dict[Component, Implementation]:
        return {option.eContainer(): option for option in self.chosen(genes).values()}

    def all_designs(self, most: int) -> list[list[int]] | None:
        """Every distinct choice, or None if there are more than `most`."""
        designs: list[list[int]] = [[]]
        for decision, size in zip(self.decisions, self.sizes, strict=True):
            designs = [
                [*genes, value]
                for genes in designs
                for value in range(size if self.holds(decision.condition, genes) else 1)
            ]
            if len(designs) > most:
                return None
        return designs

    def samples(self) -> Iterator[list[int]]:
        """Designs that between them have every option."""
        for condition in dict.fromkeys(self.conditions.values()):
            genes = [0] * len(self.decisions)
            while condition is not None:
                genes[condition[0]] = condition[1]
                condition = self.decisions[condition[0]].condition
            yield genes

    def repair(self, genes: list[int]) -> None:
        for gene, decision in enumerate(self.decisions):
            if not self.holds(decision.condition, genes):
                genes[gene] = 0

    def stored(self) -> list[int] | None:
        """The genes of the model's current implementations, or None if one of those is excluded."""
        genes = [0] * len(self.decisions)
        is_current = (
            option is current_implementation(component)
            for component, option in self.implementations(genes).items()
        )
        return genes if all(is_current) else None

    def store(self, genes: Sequence[int]) -> None:
        for component, option in self.implementations(genes).items():
            if option is not current_implementation(component):
                component.current = option

    def note_assumptions(self, log: NoticeLog) -> None:
        lead = "alternatives are ignored where a component is not included in optimisation"
        log.add_all(Code.SELECTION_ASSUMED, lead, self.not_included)
        lead = "the current implementation stays where all are excluded from optimisation"
        log.add_all(Code.SELECTION_ASSUMED, lead, self._all_excluded)

    def _options(self, component: Component, name: str) -> list[Implementation]:
        current = current_implementation(component)
        if not component.included_in_optimisation:
            if len(component.implementations) > 1:
                self.not_included[name] = component
            return [current]
        others = [each for each in component.implementations if each is not current]
        allowed = [each for each in (current, *others) if not each.excluded_from_optimisation]
        if not allowed:
            self._all_excluded.append(name)
        return list(by_name(allowed or [current], "implementation").values())
