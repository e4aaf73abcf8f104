"""What an analysis found, by name."""

import functools
import itertools
from dataclasses import dataclass, field

import networkx as nx

from ..documents.settings import Settings
from ..metamodel.concept import Protection, assumed_levels
from ..metamodel.instances import Architecture, Instance, is_systematic
from ..metamodel.notices import Notice, WithNotices
from ..metamodel.safety import Asil, FailureMode, Hazard, SafetyGoal, SafetyModel
from .engine import Engine
from .quantities.bounds import Interval
from .quantities.importance import Importance, importances
from .quantities.likeliest import LikelyCutSet, likeliest
from .quantities.probability import TopEventDiagram
from .resources.limits import Limits
from .synthesis import named_graphs
from .synthesis.common_causes import JointEvent
from .synthesis.fault_trees import FaultTrees
from .trees.cut_sets import EMPTY_SET, NO_SET, CutSets
from .trees.failure_logic import FailureLogic


@dataclass(frozen=True, eq=False)
class HazardAnalysis:
    """One hazard's minimal cut sets and probability.

    `analyse` always finds the cut sets. `allocate`, `check` and `report` do without those of a hard
    tree, and their counts and the probability are then None.
    """

    name: str
    asil: Asil | None
    conservative: bool
    """Whether the logic has NOT or XOR, so that the cut sets leave out negated events."""
    hazard: Hazard = field(repr=False)
    top: int = field(repr=False)
    expanded_top: int = field(repr=False)
    """The top node with the joint events of common cause groups, as in `family` and `diagram`."""
    family: CutSets | None = field(repr=False)
    diagram: TopEventDiagram = field(repr=False)
    failure_sets: CutSets | None = field(repr=False)
    """What the levels must meet: the minimal sets of failures, with every condition as given."""
    failure_top: int | None = field(repr=False)
    """A node of the trees with no negation and exactly the `failure_sets`, if they have one."""
    without_failure: CutSets = field(repr=False)
    """The cut sets that are empty or hold conditions alone, which are always known."""
    logic: FailureLogic = field(repr=False)
    """The tree behind the `failure_sets`, which answers for them where they were not computed."""
    event_names: list[str] = field(repr=False)
    event_probabilities: list[float | None] = field(repr=False)
    architecture: Architecture = field(repr=False)
    trees: FaultTrees = field(repr=False)
    complete: bool = True
    """Whether all cut sets are there: false if a limit on their order has left some out."""
    probability_bounds: Interval | None = None
    """Bounds on the probability, where the exact `probability` is out of reach."""
    given: frozenset[int] = field(default=frozenset(), repr=False)
    """The events of probability 1 that `failure_sets` and `logic` take as given, like conditions."""
    goal: SafetyGoal | None = field(default=None, repr=False)
    """The model's goal that it belongs to."""
    protections: dict[FailureMode, list[Protection]] = field(default_factory=dict, repr=False)
    """The mechanisms of the model's failure modes."""
    bereft: frozenset[int] = field(default=frozenset(), repr=False)
    """The events that may share a cut set with a part that the variant lacks."""

    @functools.cached_property
    def probability(self) -> float | None:
        """The hazard's exact probability, with failure modes independent but for common cause groups.

        None if one that matters has no failure data.
        """
        return self.diagram.probability(self.event_probabilities)

    @functools.cached_property
    def hardware_probability(self) -> float | None:
        """The probability without the systematic faults that have no failure data."""
        return self.diagram.probability(self._hardware_probabilities)

    @functools.cached_property
    def _hardware_probabilities(self) -> list[float | None]:
        return [
            0.0 if chance is None and all(map(_is_left_out, self.modes_of(event))) else chance
            for event, chance in enumerate(self.event_probabilities)
        ]

    @property
    def cut_set_count(self) -> int | None:
        return None if self.family is None else self.family.count

    @property
    def cut_sets_by_order(self) -> dict[int, int] | None:
        return None if self.family is None else self.family.count_by_order

    @property
    def has_exact_cut_sets(self) -> bool:
        """Whether the hazard occurs exactly when one of its cut sets does."""
        return self.complete and not self.conservative

    @property
    def failure_modes(self) -> frozenset[int]:
        """The failure modes in its cut sets, or all that might be if those were not computed."""
        if self.family is None:
            is_certain = self.without_failure.root == EMPTY_SET
            return frozenset() if is_certain else self.logic.events | self.given
        return self.family.events.difference(self.family.conditions, self._joint_events)

    @property
    def possible_causes(self) -> frozenset[int]:
        """The failure modes and joint events in its cut sets, or in its tree if those are not all known."""
        if self.family is not None and self.complete:
            return self.family.events - self.family.conditions
        events = self.trees.graph.events_below([self.expanded_top])
        return frozenset(event for event in events if event not in self.condition_events)

    @property
    def condition_events(self) -> range:
        """The numbers that the model's conditions have in the trees."""
        return range(len(self.architecture.failure_modes), len(self.architecture.basic_events))

    def modes_of(self, event: int) -> list[FailureMode]:
        """What an event of the trees stands for: one basic event, or the members of a joint one."""
        if joint := self._joint_events.get(event):
            return [each.mode for each in joint.members]
        return [self.architecture.basic_events[self.event_names[event]]]

    def owners_of(self, event: int) -> list[Instance]:
        """The components that fail in an event."""
        if joint := self._joint_events.get(event):
            return [each.owner for each in joint.members]
        return [self.architecture.owners[each] for each in self.modes_of(event)]

    @property
    def single_points(self) -> frozenset[int]:
        """The failure modes that cause it alone, or with only conditions and certain events."""
        family = self.failure_sets if self.given else self.family
        return (family or self.logic).single_points.difference(self._joint_events)

    @functools.cached_property
    def joint_single_points(self) -> frozenset[int]:
        """The joint events of common cause groups that are single points of it."""
        if self.family is not None and not self.given:
            return self.family.single_points.intersection(self._joint_events)
        joints = self._joint_events.items()
        return frozenset(event for event, joint in joints if joint.is_enough_for(self.logic))

    @property
    def _joint_events(self) -> dict[int, JointEvent]:
        return self.trees.common_causes.joint_events

    @property
    def needs_no_failure(self) -> bool:
        """Whether a cut set is empty, or holds conditions alone."""
        return self.without_failure.root != NO_SET

    @property
    def never_occurs(self) -> bool:
        if self.family is None:
            return not self.needs_no_failure and not self.logic.can_occur
        return self.complete and self.family.root == NO_SET

    def cut_sets(self, most: int | None = None) -> list[tuple[str, ...]]:
        """The `most` shortest cut sets. Look at `cut_set_count` before asking for all.

        Conditions stand last in a set, and do not count towards its length. Cut sets that were not
        needed so far are computed now, which can raise LimitError.
        """
        family = self.family or self._family_on_demand
        conditions = family.conditions
        found = sorted(
            itertools.islice(family, most),
            key=lambda events: (len(events) - len(conditions.intersection(events)), events),
        )
        in_order = (sorted(events, key=conditions.__contains__) for events in found)
        return [tuple(self.event_names[event] for event in events) for events in in_order]

    @functools.cached_property
    def _family_on_demand(self) -> CutSets:
        engine, conditions = Engine(Limits()), frozenset(self.condition_events)
        return engine.solve_hazard(self.trees.graph, self.expanded_top, self.name, conditions)[0]

    def likeliest_cut_sets(
        self, most: int | None = None, cut_off: float = 0.0
    ) -> list[LikelyCutSet] | None:
        """The `most` likeliest cut sets down to a probability of `cut_off`; None if not known."""
        if self.family is None:
            return None
        found = likeliest(self.family, self.event_probabilities, self.event_names, cut_off)
        return None if found is None else list(itertools.islice(found, most))

    def importance(self) -> dict[str, Importance] | None:
        """The importance measures of each event that it depends on, the most critical first.

        None if the probability is unknown.
        """
        if (found := importances(self.diagram, self.event_probabilities)) is None:
            return None
        return {self.event_names[event]: each for event, each in found.items()}

    def hardware_importance(self) -> dict[str, Importance] | None:
        """The importance measures for `hardware_probability`, without the events that it leaves out."""
        if (found := importances(self.diagram, self._hardware_probabilities)) is None:
            return None
        known = (each for each in found if self.event_probabilities[each] is not None)
        return {self.event_names[event]: found[event] for event in known}

    def fault_tree(self) -> "nx.DiGraph[str]":
        """The hazard's fault tree, with nodes and edges as in `Analysis.propagation_graph`.

        It has no loop, no dangling deviation and no gate with one input but NOT. A shared subtree is
        there once. `tree.graph["top"]` is the hazard's node.
        """
        return named_graphs.fault_tree(self.architecture, self.trees, self.name, self.expanded_top)


def _is_left_out(mode: FailureMode) -> bool:
    return is_systematic(mode) and mode.unavailability is None


@dataclass(frozen=True)
class FmeaRow:
    """The hazards that one failure mode leads to."""

    failure_mode: str
    component: str
    probability: float | None
    alone: list[str]
    in_combination: list[str]


@dataclass(frozen=True, eq=False)
class Analysis(WithNotices):
    """The hazards of a model, with the fault trees behind them."""

    hazards: list[HazardAnalysis]
    notices: list[Notice]
    architecture: Architecture = field(repr=False)
    trees: FaultTrees = field(repr=False)
    event_names: list[str] = field(repr=False)
    """The name of each basic event of the trees: failure modes, conditions, and then joint events."""
    event_probabilities: list[float | None] = field(repr=False)
    """The probability of each basic event. For a member of a common cause group, its own part's."""
    certain_events: frozenset[int] = field(default=frozenset(), repr=False)
    """The failure modes that are likelier than not, except systematic ones."""
    settings: Settings = field(default_factory=Settings, repr=False)
    """The settings under which it was made."""
    variants: "dict[str, Analysis]" = field(default_factory=dict, repr=False)
    """For a product line, the analysis of each variant."""

    @property
    def products(self) -> "list[Analysis]":
        """The analyses of the variants, or this one alone."""
        return list(self.variants.values()) or [self]

    @property
    def model(self) -> SafetyModel:
        return self.architecture.model

    @property
    def complete(self) -> bool:
        """Whether no order limit has left out a cut set of any hazard."""
        return all(hazard.complete for hazard in self.hazards)

    @property
    def cut_set_count(self) -> int | None:
        """The number of cut sets of all hazards together; None if those of one were not computed."""
        counts = [hazard.cut_set_count for hazard in self.hazards]
        return None if None in counts else sum(filter(None, counts))

    @property
    def assumed_logic(self) -> list[str]:
        """The components whose failure modes or logic asilkit has assumed, wholly or in part."""
        # What is supplied to the provider of a mechanism only holds a level, and is no logic.
        providers = {each.provider for each in self.architecture.model.mechanisms}
        return sorted(
            instance.name
            for instance in self.architecture.instances.values()
            if not instance.is_absent
            if (
                any(each.is_assumed for each in instance.implementation.failure_modes)
                and instance.component not in providers
            )
            or any(each.is_assumed for each in instance.implementation.output_deviations)
        )

    @property
    def assumed_levels(self) -> dict[str, Asil]:
        """The levels that somebody outside the item guarantees, by failure mode."""
        levels, modes = assumed_levels(self.architecture), self.architecture.failure_modes
        return {name: levels[mode] for name, mode in modes.items() if mode in levels}

    @property
    def without_cut_sets(self) -> list[str]:
        """The hazards whose cut sets were not computed."""
        return list(dict.fromkeys(each.name for each in self.hazards if each.family is None))

    def propagation_graph(self) -> "nx.DiGraph[str]":
        """How failures spread through the whole architecture, with edges from cause to effect.

        Nodes are names. Each has a `kind`: "failure mode", "condition", "deviation", "gate" or
        "hazard". The last three have an `operator` over their causes: "OR", "AND", "NOT", "XOR", or
        "ATLEAST" with a `threshold`. An edge's `count` says how often the effect names the cause.
        The graph keeps the model's loops, and is a new copy on each call.
        """
        return named_graphs.propagation_graph(self.architecture)

    def fmea(self) -> list[FmeaRow]:
        """A row for every failure mode, in the order of their names.

        For a hazard without cut sets, `in_combination` may name more failure modes than matter.
        """
        modes = self.architecture.failure_modes.items()
        rows = [
            FmeaRow(name, self.architecture.owners[mode].name, probability, [], [])
            for (name, mode), probability in zip(modes, self.event_probabilities, strict=False)
        ]
        for hazard in self.hazards:
            for event in hazard.failure_modes:
                row = rows[event]
                (row.alone if event in hazard.single_points else row.in_combination).append(
                    hazard.name
                )
        return rows

    def joint_fmea(self) -> list[FmeaRow]:
        """An FMEA row for each joint event of a common cause group, with the group as the component."""
        rows = []
        for event, joint in self.trees.common_causes.joint_events.items():
            alone = [each.name for each in self.hazards if event in each.joint_single_points]
            in_combination = [
                each.name
                for each in self.hazards
                if event not in each.joint_single_points
                if (
                    event in each.family.events
                    if each.family
                    else each.failure_modes.intersection(joint.failure_modes)
                )
            ]
            group, probability = joint.group.definition.name, self.event_probabilities[event]
            rows.append(FmeaRow(joint.name, group, probability, alone, in_combination))
        return rows
