"""What the cheapest valid ASILs cost for one design, with no trace left in the model."""

from collections.abc import Callable, Sequence, Sized
from dataclasses import dataclass, replace
from typing import TypeVar

from ....analysis.hazards import analyse_architecture
from ....analysis.resources.limits import Limits
from ....documents.document import Document
from ....documents.settings.allocation import CostRule, GroupRule, LevelRule
from ....metamodel.codes import Code
from ....metamodel.diagnostics import InputError
from ....metamodel.instances import Architecture
from ....metamodel.notices import Notice, NoticeLog
from ....metamodel.patterns import as_tuple
from ...asil.allocate import allocate, need_of_levels, pricing
from ...asil.problem.selector import Selector
from ...asil.results import Status
from .fault_trees import for_one_design, without_acceptances

Rule = TypeVar("Rule", LevelRule, CostRule, GroupRule)
Finder = Callable[[str | tuple[str, ...]], Sized]


@dataclass(frozen=True)
class Price:
    """The cost of a design's cheapest valid ASILs."""

    cost: float | None
    """The least ASIL cost; None if no allocation meets the constraints."""
    is_proven: bool
    warnings: list[Notice]


class AsilPricing:
    """Allocates ASILs for one design after another.

    A rule in the settings holds for the designs that have what it names.
    """

    def __init__(
        self, document: Document, cost: str | Sequence[float] | None, limits: Limits
    ) -> None:
        self._document, self._cost, self._limits = without_acceptances(document), cost, limits
        self.cost_table = pricing(document, cost, None)[0]
        settings = document.settings.allocation
        self.goes_by_names = any(
            (settings.level, settings.price, settings.equal, settings.dependent)
        ) or any((settings.interfering, settings.same_design, settings.same_design_by))
        self._has_matched: dict[str, bool] = {}

    def price(self, architecture: Architecture) -> Price:
        document, limits = self._document, for_one_design(self._limits)
        analysis = analyse_architecture(document, architecture, limits, need_of_levels(document))
        selector, settings = Selector(analysis.architecture), document.settings.allocation
        settings = replace(
            settings,
            level=self._applicable(settings.level, selector.events, fewest=1),
            price=self._applicable(settings.price, selector.events, fewest=1),
            equal=self._applicable(settings.equal, selector.events, fewest=2),
            dependent=self._applicable(settings.dependent, selector.events, fewest=2),
            interfering=self._applicable(settings.interfering, selector.events, fewest=2),
            same_design=self._applicable(settings.same_design, selector.components, fewest=2),
        )
        of_design = replace(document.settings, allocation=settings, evidence=())
        document = replace(document, settings=of_design)
        allocation = allocate(
            document, cost=self._cost, limits=limits, analysis=analysis, store=False
        )
        return Price(
            None if allocation.status is Status.INFEASIBLE else allocation.cost,
            is_proven=allocation.complete and allocation.status is not Status.FEASIBLE,
            warnings=allocation.notices,
        )

    def assumption(self) -> str:
        if self._limits.max_order is None:
            return f"ASIL cost is that of each design's cheapest valid allocation, by {self.cost_table}."
        return f"ASIL cost counts only the short cut sets, by {self.cost_table}. Valid levels cost at least that much."

    def note_idle_rules(self, log: NoticeLog) -> None:
        idle = [pattern for pattern, has_matched in self._has_matched.items() if not has_matched]
        lead = "allocation rules are ignored where they match nothing in any design"
        log.add_all(Code.SELECTION_ASSUMED, lead, idle, self._document.settings.allocation.location)

    def _applicable(self, rules: tuple[Rule, ...], find: Finder, fewest: int) -> tuple[Rule, ...]:
        applicable = []
        for rule in rules:
            patterns = as_tuple(rule.match)
            present = tuple(each for each in patterns if self._matches(each, find))
            if present and len(find(present)) >= fewest:
                applicable.append(replace(rule, match=present))
        return tuple(applicable)

    def _matches(self, pattern: str, find: Finder) -> bool:
        try:
            find(pattern)
        except InputError:
            self._has_matched.setdefault(pattern, False)
            return False
        self._has_matched[pattern] = True
        return True
