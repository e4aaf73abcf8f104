"""The results of allocating or checking: a level for each failure mode, and what follows from it."""

from __future__ import annotations

import enum
import functools
import itertools
from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, Self

from ...analysis.mechanisms import MechanismAnalysis, joint_mechanisms, mechanisms_of
from ...analysis.resources.limits import Limits
from ...analysis.results import Analysis
from ...analysis.trees.masks import set_bits
from ...documents.settings.evidence import EvidenceEntry
from ...documents.variants import joint_credits
from ...metamodel.asil import CostTable, notation, plain_number
from ...metamodel.credits import Credit
from ...metamodel.diagnostics import InputError
from ...metamodel.notices import Notice, WithNotices
from ...metamodel.safety import Asil
from .argument import what_if
from .argument.evidence import Evidence
from .argument.independence import (
    IndependenceClaim,
    component_names,
    independence_claims,
    strong_halves,
)
from .argument.interference import Interference
from .argument.what_if import ClaimPrice, Outcome
from .credits.sharing import DoubtfulClaims, doubtful_claims
from .problem.definition import AllocationProblem, Item
from .problem.joint import JointProblem
from .problem.selector import Selector
from .verification.conflict import Conflict

if TYPE_CHECKING:  # Most runs ask for none of these, so each is imported on first use.
    from .argument.point_sheet import PointSheet
    from .argument.points import Branch, Decomposition, DecompositionPoint
    from .argument.reasons import Reason, Reasons
    from .argument.ties import Ties
    from .argument.worksheet import ClaimSheet, ComponentPair


class Status(enum.StrEnum):
    OPTIMAL = "optimal"
    FEASIBLE = "feasible"
    """Valid, but not proven to be the cheapest."""
    INFEASIBLE = "infeasible"


@dataclass(frozen=True, eq=False, kw_only=True)
class Levels(WithNotices):
    """A level for each failure mode of an analysed model, and what follows from those."""

    levels: dict[str, Asil]
    cost_table: CostTable
    per_component: bool
    notices: list[Notice]
    analysis: Analysis = field(repr=False)
    problem: AllocationProblem = field(repr=False)
    evidence: tuple[EvidenceEntry, ...] = field(default=(), repr=False)
    granted: Sequence[Credit] = field(default=(), repr=False)
    """The credits that checks of limits and metrics have added."""
    doubtful: list[DoubtfulClaims] | None = field(default=None, repr=False)
    """The claims of these very levels that are in doubt, if they have been sought already."""
    variants: Mapping[str, Self] = field(default_factory=dict, repr=False)
    """For a product line, the result of each variant under the shared levels.

    The worksheet, the decomposition and the interference claims are those of one variant.
    """
    joint: JointProblem | None = field(default=None, repr=False)
    cost_alone: float | None = None
    """For one variant of a product line, its least cost without the others, if that was proven."""
    shared_origins: Mapping[str, Asil | None] = field(default_factory=dict, repr=False)
    """For one variant, the origins that its failure modes have in the whole product line."""

    @property
    def products(self) -> list[Self]:
        """The results of the variants, or this one alone."""
        return list(self.variants.values()) or [self]

    @functools.cached_property
    def forced_by(self) -> dict[str, tuple[str, ...]]:
        """For each level of a product line, the variants that would be invalid with it one lower."""
        from .argument.forcing import forcing_variants

        return forcing_variants(self.joint, self._by_event) if self.joint and self.levels else {}

    @functools.cached_property
    def resting_on_absence(self) -> list[str]:
        """The failure modes whose levels may make up for a partner that a variant lacks."""
        from .argument.forcing import resting_on_absence

        return resting_on_absence(self.analysis, self.levels)

    @functools.cached_property
    def origins(self) -> dict[str, Asil | None]:
        """The highest level among the hazards in whose cut sets each failure mode is."""
        origins: dict[str, Asil | None] = dict.fromkeys(self.problem.names)
        for name, origin in zip(self.problem.names, self.problem.origins, strict=True):
            if origin is not None:
                origins[name] = max(
                    origin, origins[name] or self.shared_origins.get(name) or origin
                )
        return origins

    @functools.cached_property
    def components(self) -> dict[str, str | None]:
        """The component of each failure mode; None for those of the system as a whole."""
        architectures = (each.analysis.architecture for each in self.products)
        return dict(pair for each in architectures for pair in component_names(each).items())

    @functools.cached_property
    def paid_items(self) -> list[tuple[Item, list[str]]]:
        """What is developed to one level and paid for once, each with the names of its failure modes."""
        found: dict[str, tuple[Item, dict[str, None]]] = {}
        for (
            item
        ) in self.problem.items:  # In a product line, free copies follow the item that is paid.
            names = dict.fromkeys(self.problem.names[event] for event in item.events)
            found.setdefault(item.name, (item, names))[1].update(names)
        return [(item, list(names)) for item, names in found.values()]

    @functools.cached_property
    def mechanisms(self) -> list[MechanismAnalysis]:
        """The safety mechanisms, each with the level that it is developed to."""
        if self.variants:
            return joint_mechanisms(each for own in self.products for each in own.mechanisms)
        found = mechanisms_of(self.analysis)
        if not self.levels:
            return found
        return [replace(each, asil=self._level_of(each)) for each in found]

    def _level_of(self, mechanism: MechanismAnalysis) -> Asil:
        """A mechanism's level: the lowest of its failures that share a cut set with the faults it covers.

        If there are none, it is the lowest among all failure modes of its provider.
        """
        events = {at for each in mechanism.duties for at in each.partners} or mechanism.events
        return Asil(min((self._by_event[at] for at in events), default=mechanism.required_asil))

    @functools.cached_property
    def cost(self) -> float | None:
        """The total cost of the levels; None if there are no levels."""
        if self.problem.names and not self.levels:
            return None
        return plain_number(self.problem.cost(self._by_event))

    @functools.cached_property
    def undecomposed_cost(self) -> float:
        """The cost of giving everything its hazard's level, or more where a constraint asks for it."""
        problem = self.problem
        levels = [
            max(variable.lowest, *(problem.origins[event] or Asil.QM for event in variable.events))
            for variable in problem.variables
        ]
        return plain_number(problem.cost(problem.per_failure_mode(levels)))

    @property
    def complete(self) -> bool:
        """Whether all cut sets were found. The levels may violate any that an order limit left out."""
        return self.analysis.complete

    @property
    def proven_optimal(self) -> bool:
        """Whether no valid levels are cheaper. That takes every cut set, and no blocking notice."""
        return self._is_least and self.complete and not self.blocking

    @property
    def optimality(self) -> str:
        """What is known of the cost, in the words that every output uses."""
        if self.proven_optimal:
            return self.with_doubts("proven optimal")
        if not self.complete:
            words = "the least" if self._is_least else "enough"
            return self.with_doubts(f"{words} for the cut sets that were found")
        if self.cost_alone is not None and not self._is_least:
            return self.with_doubts(
                f"shared with other variants; alone it would be {self.cost_alone}"
            )
        return self.with_doubts(
            "the least for what was analysed" if self._is_least else self._shortfall
        )

    @property
    def _is_least(self) -> bool:
        """Whether the levels are valid and the cheapest, for the problem as it was stated."""
        raise NotImplementedError

    @property
    def _shortfall(self) -> str:
        """Words for levels that are not known to be the cheapest."""
        raise NotImplementedError

    @property
    def had_allocation(self) -> bool:
        """Whether the model held any level to begin with."""
        return any(level is not None for level in self.problem.previous)

    def notation(self, failure_mode: str) -> str:
        """The level as ISO 26262 writes it: `B(D)` if it is decomposed, and `D(D)` beside QM."""
        is_share = failure_mode in self._strong_halves
        return notation(self.levels[failure_mode], self.origins[failure_mode], is_share)

    def joint_notation(self, failure_modes: Collection[str]) -> str:
        """The notation of the highest level among several failure modes, such as a component's."""
        level = max(self.levels[each] for each in failure_modes)
        origin = max(self.origins[each] or Asil.QM for each in failure_modes)
        whole = {each for each in failure_modes if self.levels[each] == self.origins[each] == level}
        return notation(level, origin, bool(whole) and whole <= self._strong_halves)

    @functools.cached_property
    def higher_parts(self) -> dict[str, Asil]:
        """The highest level among a component's parts, where it is above all the component's own."""
        owners = {
            name: each.analysis.architecture.owners[mode]
            for each in self.products
            for name, mode in each.analysis.architecture.failure_modes.items()
        }
        own: dict[str, Asil] = {}
        of_parts: dict[str, Asil] = {}
        for name, level in self.levels.items():
            owner, *around = owners[name].with_ancestors()
            own[owner.name] = max(level, own.get(owner.name, level))
            for whole in around[:-1]:
                of_parts[whole.name] = max(level, of_parts.get(whole.name, level))
        return {name: level for name, level in of_parts.items() if level > own.get(name, level)}

    def why(self, pattern: str = "*") -> list[Reason]:
        """What keeps each matching failure mode from being one level lower."""
        if not self.levels:
            raise InputError("there are no levels to explain")
        names = {
            each.problem.names[event]
            for each in self.products
            for event in each._selector.events(pattern)
        }
        events = {name: at for at, name in enumerate(self.problem.names) if name in names}
        return [self._reasons.of(event) for event in events.values()]

    def independence_claims(self, most: int | None = None) -> list[IndependenceClaim]:
        """The first `most` pairs of failure modes that the decomposition takes to be independent."""
        owners = [self.components[name] for name in self.problem.names]
        claims = independence_claims(self.problem, self._by_event, owners)
        return list(itertools.islice(claims, most))

    def interference_claims(self, most: int | None = None) -> list[tuple[str, str]]:
        """The first `most` pairs of failure modes in which the lower must not disturb the higher."""
        names = self.problem.names
        claims = Interference(self.problem, self._by_event, self.analysis.architecture).claims()
        return [(names[lower], names[higher]) for lower, higher in itertools.islice(claims, most)]

    @functools.cached_property
    def worksheet(self) -> ClaimSheet:
        """The claims of independence and of freedom from interference, by pair of components.

        Each comes with its evidence.
        """
        from .argument.worksheet import ClaimSheet

        return ClaimSheet(self.problem, self._by_event, self.analysis.architecture, self._evidence)

    @functools.cached_property
    def worksheet_by_point(self) -> PointSheet:
        """The worksheet's claims by the decomposition points that need them, with coupling factors."""
        from .argument.point_claims import PointClaims
        from .argument.point_sheet import PointSheet

        claims = PointClaims(self.analysis, self.problem, self._by_event, self.decomposition)
        return PointSheet(self.analysis, self.worksheet, claims, self._evidence)

    @functools.cached_property
    def credits(self) -> list[Credit]:
        """Each way in which this result is better than the worst case, with its reason or None."""
        from .credits.ledger import Ledger

        if self.variants:
            return joint_credits({name: each.credits for name, each in self.variants.items()})
        ledger = Ledger(self.analysis, self.notices)
        if (doubtful := self.doubtful) is None:
            doubtful = doubtful_claims(self.analysis, self.problem, self._by_event)
        return ledger.credits(ledger.shared_levels(self.worksheet, doubtful), self.granted)

    @functools.cached_property
    def decomposition(self) -> Decomposition:
        """The gates at which a level is split, and what is required of every gate."""
        from .argument.points import Decomposition

        return Decomposition(self.analysis, self.problem, self._by_event)

    def points_needing(self, pair: ComponentPair) -> list[DecompositionPoint]:
        """The decomposition points that rest on a pair of the worksheet."""
        return self.worksheet_by_point.points_of(pair)

    def develop_to(self, branch: Branch) -> dict[Asil, str]:
        """The lowest and the highest level of a branch's failure modes, each with its notation.

        These are the requirements. The branch's share at one point may be lower.
        """
        names = defaultdict(list)
        for event in set_bits(branch.events):
            if (name := self.problem.names[event]) in self.levels:
                names[self.levels[name]].append(name)
        ends = (min(names), max(names)) if names else ()
        return {level: self.joint_notation(names[level]) for level in ends}

    def cautious_cost(self, limits: Limits | None = None) -> Outcome | None:
        """The least cost with one level in each component, on each hardware and for each type.

        None if the model has no components. This and the next two solve again, within the time that
        `limits` has left or, if it has no time limit, within a budget of search nodes.
        """
        limits = what_if.bounded(limits, what_if.NODES_FOR_CAUTIOUS_COST)
        problems = {name: each.problem for name, each in self.variants.items()}
        return what_if.cautious_cost(self.analysis, problems or {"": self.problem}, limits)

    def claim_prices(self, limits: Limits | None = None) -> dict[ComponentPair, ClaimPrice]:
        """What losing its claim would cost, for each pair of the worksheet that the time reaches."""
        limits = what_if.bounded(limits, what_if.NODES_FOR_PRICES)
        return what_if.claim_prices(self.problem, self.worksheet.pairs, limits)

    def ties(self, limits: Limits | None = None) -> Ties | None:
        """The levels that another optimum would change. None if these levels are no optimum."""
        from .argument.ties import NODES_FOR_TIES, find_ties

        return find_ties(self.problem, self._by_event, what_if.bounded(limits, NODES_FOR_TIES))

    @functools.cached_property
    def _strong_halves(self) -> set[str]:
        if not self.variants:
            halves = strong_halves(self.problem, self._by_event, self.analysis.hazards)
            return {self.problem.names[each] for each in halves}
        single = {
            name
            for hazard in self.analysis.hazards
            for name in map(hazard.event_names.__getitem__, hazard.single_points)
            if self.levels[name] == hazard.asil
        }
        return {name for each in self.products for name in each._strong_halves} - single

    @functools.cached_property
    def _evidence(self) -> Evidence:
        return Evidence(self.evidence, self.analysis, self.problem, self._by_event)

    @functools.cached_property
    def _by_event(self) -> list[int]:
        return [int(self.levels.get(name, Asil.QM)) for name in self.problem.names]

    @functools.cached_property
    def _selector(self) -> Selector:
        return Selector(self.analysis.architecture)

    @functools.cached_property
    def _reasons(self) -> Reasons:
        from .argument.reasons import Reasons

        return Reasons(self.problem, self._by_event)


@dataclass(frozen=True, eq=False, kw_only=True)
class Allocation(Levels):
    """What a solver found. It has been verified against the unreduced cut sets."""

    status: Status
    solver: str
    solve_seconds: float
    """The time from finished cut sets to the verified answer."""
    lower_bound: float | None = None
    alternatives: list[dict[str, Asil]] = field(default_factory=list)
    """The alternative allocations that were asked for and found, the chosen one first."""
    alternatives_complete: bool = False
    """Whether `alternatives` has all that there are."""
    conflict: Conflict | None = None
    """Why there is no valid allocation, if there is none."""

    @property
    def _is_least(self) -> bool:
        return self.status is Status.OPTIMAL

    @property
    def _shortfall(self) -> str:
        bound = "" if self.lower_bound is None else f"; none can cost less than {self.lower_bound}"
        return f"valid, not proven optimal{bound}"

    @property
    def changes(self) -> dict[str, tuple[Asil | None, Asil]]:
        """The old and new level of what differs from the allocation that the model held, if any."""
        previous = dict(zip(self.problem.names, self.problem.previous, strict=True))
        if not self.had_allocation:
            return {}
        return {
            name: (previous[name], level)
            for name, level in self.levels.items()
            if previous[name] != level
        }

    @property
    def alternative_costs(self) -> list[float]:
        return list(map(self.problem.cost_by_name, self.alternatives))

    @property
    def common_levels(self) -> dict[str, Asil]:
        """The levels that are the same in all of `alternatives`."""
        return {
            name: level
            for name, level in self.levels.items()
            if all(each[name] == level for each in self.alternatives)
        }
