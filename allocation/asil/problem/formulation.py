"""State the allocation problem of an analysed model, under the engineer's constraints."""

from collections.abc import Iterator, Mapping, Sized
from dataclasses import replace
from fractions import Fraction

from ....analysis.mechanisms import mechanisms_of
from ....analysis.providers import supports_of
from ....analysis.results import Analysis
from ....documents.document import Document
from ....documents.settings.allocation import AllocationSettings, CostRule, GroupRule, LevelRule
from ....metamodel.asil import CostTable, parse_asil
from ....metamodel.codes import Code
from ....metamodel.concept import assumed_levels
from ....metamodel.diagnostics import InputError, abridged, counted
from ....metamodel.instances import Architecture, Instance
from ....metamodel.notices import NoticeLog
from ....metamodel.patterns import matching
from ....metamodel.safety import Asil
from .decomposition import require_addition
from .definition import (
    AllocationProblem,
    Constraint,
    DependentGroup,
    EqualLevels,
    Item,
    LevelBound,
    Requirement,
    SameDesign,
)
from .record import note_settings_left_behind
from .same_design import Counterparts
from .selector import Selector
from .structural_rules import events_by_component, note_idle_rule, structural_groups

AS_ONE: tuple[type[Constraint], ...] = (EqualLevels, DependentGroup)
"""The constraints by which failure modes have one level, and count once."""
_AS_COPIES: tuple[type[Constraint], ...] = (EqualLevels, SameDesign)


def formulate(
    analysis: Analysis,
    document: Document,
    cost_table: CostTable,
    per_component: bool,
    fixed: Mapping[str, Asil | str],
    log: NoticeLog,
) -> AllocationProblem:
    """Build the allocation problem, and add any notices about its rules to the log."""
    require_addition()
    settings, architecture = document.settings.allocation, analysis.architecture
    selector = Selector(architecture)
    requirements = _requirements(analysis, log)
    note_settings_left_behind(document, log)
    components = events_by_component(architecture)
    if per_component and not components:
        note_idle_rule("per component", settings.location, log)

    rules = [
        *settings.level,
        *(
            LevelRule(match=name, fixed=parse_asil(level), reason="--fix")
            for name, level in fixed.items()
        ),
    ]
    assumed = list(_assumed(architecture))
    constraints: list[Constraint] = [
        *_required_by_model(analysis),
        *_required_by_mechanisms(analysis),
        *assumed,
        *(_bound(rule, selector) for rule in rules),
    ]
    constraints += _undecomposed(settings, requirements, architecture)
    constraints += _common_causes(analysis)
    constraints += _groups(settings, architecture, selector, log)
    constraints += _same_designs(settings, architecture, selector, log)

    names = list(architecture.failure_modes)
    costs = _costs(settings.price, cost_table, selector)
    guaranteed = {event: bound.lowest for bound in assumed for event in bound.events}
    for event in guaranteed:
        costs[event] = (Fraction(),) * len(Asil)
    wholes = components if per_component else {}
    constraints += _set_apart(guaranteed, wholes)
    problem = AllocationProblem(
        names=names,
        graph=analysis.trees.graph,
        requirements=requirements,
        items=_items(names, wholes, costs),
        constraints=[
            each for each in constraints if each.events or not architecture.names_elsewhere
        ],
        previous=[mode.asil for mode in architecture.failure_modes.values()],
    )
    return _with_implied_levels(problem, document, architecture, guaranteed)


def cautious_constraints(architecture: Architecture) -> list[Constraint]:
    """What the cautious rules demand of an architecture."""
    rules = AllocationSettings(
        interfering_by=("same-component", "same-hardware"), same_design_by=("same-type",)
    )
    selector = Selector(architecture)
    return [
        *_groups(rules, architecture, selector, NoticeLog()),
        *_same_designs(rules, architecture, selector, NoticeLog()),
    ]


def _requirements(analysis: Analysis, log: NoticeLog) -> list[Requirement]:
    if unrated := [hazard for hazard in analysis.hazards if hazard.asil is None]:
        raise InputError(
            f"there is no ASIL for {counted(len(unrated), 'hazard')}: {abridged([hazard.name for hazard in unrated])}",
            unrated[0].hazard.location,
            hint="Give each a level in the model, or all of them one with --asil LEVEL.",
        )
    if not any(hazard.asil for hazard in analysis.hazards):
        log.say(Code.ALL_HAZARDS_QM, "every hazard is QM, so no failure mode needs an ASIL")
    return [
        Requirement(
            hazard.name,
            hazard.asil,
            hazard.failure_sets,
            hazard.failure_top,
            # Where longer cut sets were left out, any failure mode of the tree may be in one.
            (
                hazard.failure_modes
                if hazard.complete
                else hazard.failure_modes | hazard.logic.events
            )
            - hazard.given,
            hazard.logic if hazard.complete else None,
        )
        for hazard in analysis.hazards
        if hazard.asil is not None
    ]


def _required_by_model(analysis: Analysis) -> Iterator[LevelBound]:
    for event, (name, mode) in enumerate(analysis.architecture.failure_modes.items()):
        if mode.required_asil is not None:
            description = (
                f"{name} is at least {mode.required_asil}, by a safety constraint in the model"
            )
            yield LevelBound(description, mode.location, (event,), lowest=mode.required_asil)


def _required_by_mechanisms(analysis: Analysis) -> Iterator[LevelBound]:
    for each in mechanisms_of(analysis):
        if (level := each.required_asil) and each.events:
            description = f"{each.by} is at least {level}, since it provides {each.name}"
            yield LevelBound(description, each.definition.location, each.events, lowest=level)
    for support in supports_of(analysis):
        mechanism = support.mechanism
        for event, level in support.levels().items():
            description = f"{analysis.event_names[event]} is at least {level}, since it can fail {mechanism.by}, which provides {mechanism.name}"
            yield LevelBound(description, mechanism.definition.location, (event,), lowest=level)


def _assumed(architecture: Architecture) -> Iterator[LevelBound]:
    levels = assumed_levels(architecture)
    for event, (name, mode) in enumerate(architecture.failure_modes.items()):
        if (level := levels.get(mode)) is not None:
            description = f"{name} is assumed to be {level}, which others guarantee"
            yield LevelBound(description, mode.location, (event,), level, level)


def _set_apart(
    guaranteed: dict[int, Asil], components: dict[Instance, tuple[int, ...]]
) -> list[DependentGroup]:
    """Take guaranteed levels out of the components that have others too. Each still counts once."""
    mixed = {
        owner: events
        for owner, events in components.items()
        if len({guaranteed.get(event) for event in events}) > 1
    }
    for owner, events in mixed.items():
        del components[owner]
        if own := tuple(event for event in events if event not in guaranteed):
            components[owner] = own
    return [
        DependentGroup(f"{owner.name} counts once", owner.component.location, events)
        for owner, events in mixed.items()
    ]


def _with_implied_levels(
    problem: AllocationProblem,
    document: Document,
    architecture: Architecture,
    guaranteed: dict[int, Asil],
) -> AllocationProblem:
    """Complete stored levels with the guaranteed ones, and those that the model's file has no place for.

    A failure mode that the settings supply to a provider has the level that its constraints give it.
    """
    previous = list(problem.previous)
    if all(each is None for each in previous):
        return problem
    for event, mode in enumerate(architecture.failure_modes.values()):
        if mode.asil is None and event in guaranteed:
            previous[event] = guaranteed[event]
        elif mode.asil is None and document.imposed.supplies(mode):
            variable = problem.variables[problem.variable_of[event]]
            stored = (problem.previous[each] or Asil.QM for each in variable.events)
            previous[event] = max(Asil(variable.lowest), *stored)
    return problem if previous == problem.previous else replace(problem, previous=previous)


def _common_causes(analysis: Analysis) -> Iterator[DependentGroup]:
    for group in analysis.trees.common_causes.groups:
        description = f"the members of common cause group {group.definition.name} are dependent"
        yield DependentGroup(description, group.definition.location, group.failure_modes)


def _bound(rule: LevelRule, selector: Selector) -> LevelBound:
    given = {"fixed at": rule.fixed, "at least": rule.lowest, "at most": rule.highest}
    limits = [f"{words} {level}" for words, level in given.items() if level is not None]
    if not limits or (rule.fixed is not None and len(limits) > 1):
        raise InputError(
            "a level rule needs either 'fixed', or 'lowest', 'highest' or both", rule.location
        )
    lowest = next(level for level in (rule.fixed, rule.lowest, Asil.QM) if level is not None)
    highest = next(level for level in (rule.fixed, rule.highest, Asil.D) if level is not None)
    description = _with_reason(f"{_patterns(rule.match)} is {' and '.join(limits)}", rule.reason)
    return LevelBound(
        description, rule.location, selector.events(rule.match, rule.location), lowest, highest
    )


def _groups(
    settings: AllocationSettings,
    architecture: Architecture,
    selector: Selector,
    log: NoticeLog,
) -> Iterator[Constraint]:
    for kinds, words, rules, neighbourhoods in (
        ((EqualLevels,), "have equal levels", settings.equal, ()),
        ((DependentGroup,), "are dependent", settings.dependent, settings.dependent_by),
        (AS_ONE, "may interfere and have one level", settings.interfering, settings.interfering_by),
    ):
        for rule in rules:
            events = selector.events(rule.match, rule.location)
            if not _is_group(events, "failure mode", rule, architecture):
                continue
            description = _with_reason(f"{_patterns(rule.match)} {words}", rule.reason)
            yield from (kind(description, rule.location, events) for kind in kinds)
        for neighbourhood in neighbourhoods:
            groups = structural_groups(neighbourhood, architecture, settings.location, log)
            for subject, events in groups.items():
                yield from (kind(f"{subject} {words}", settings.location, events) for kind in kinds)


def _same_designs(
    settings: AllocationSettings,
    architecture: Architecture,
    selector: Selector,
    log: NoticeLog,
) -> Iterator[Constraint]:
    if not settings.same_design and not settings.same_design_by:
        return
    counterparts = Counterparts(architecture)
    for rule in settings.same_design:
        copies = selector.components(rule.match, rule.location)
        if not _is_group(copies, "component", rule, architecture):
            continue
        for path, events in counterparts.among(copies, rule.location, log).items():
            words = f"{path} has one level in {_patterns(rule.match)}, which are one design"
            description = _with_reason(words, rule.reason)
            yield from (kind(description, rule.location, events) for kind in _AS_COPIES)
    if settings.same_design_by:
        for path, events in counterparts.by_type(settings.location, log).items():
            description = f"{path} has one level in all instances of its type"
            yield from (kind(description, settings.location, events) for kind in _AS_COPIES)


def _is_group(members: Sized, noun: str, rule: GroupRule, architecture: Architecture) -> bool:
    """Whether a rule has two members. With fewer it is an error, unless this is one variant of several."""
    if len(members) < 2 and not architecture.names_elsewhere:
        raise InputError(
            f"{_patterns(rule.match)} matches one {noun}, and a group needs two", rule.location
        )
    return len(members) > 1


def _undecomposed(
    settings: AllocationSettings, requirements: list[Requirement], architecture: Architecture
) -> Iterator[LevelBound]:
    by_hazard = {requirement.hazard: requirement for requirement in requirements}
    names = [
        name
        for pattern in settings.no_decomposition
        for name in matching(
            pattern, by_hazard, "hazard", settings.location, architecture.names_elsewhere
        )
    ]
    for name in dict.fromkeys(names):
        events = tuple(sorted(by_hazard[name].events))
        yield LevelBound(
            f"hazard {name} may not be decomposed",
            settings.location,
            events,
            lowest=by_hazard[name].level,
        )


def _costs(
    rules: tuple[CostRule, ...], default: CostTable, selector: Selector
) -> list[tuple[Fraction, ...]]:
    """The costs of each failure mode. Of several tables or weights for one, the last holds."""
    tables, weights = [default.costs] * selector.event_count, [1.0] * selector.event_count
    for rule in rules:
        if rule.cost is None and rule.weight is None:
            raise InputError("a price rule needs a 'weight', a 'cost' table or both", rule.location)
        if rule.weight is not None and rule.weight < 0:
            raise InputError(
                f"the weight is {rule.weight:g}, but must be zero or more", rule.location
            )
        for event in selector.events(rule.match, rule.location):
            tables[event] = rule.cost.costs if rule.cost else tables[event]
            weights[event] = weights[event] if rule.weight is None else rule.weight
    return [
        table if weight == 1 else tuple(cost * Fraction(str(weight)) for cost in table)
        for table, weight in zip(tables, weights, strict=True)
    ]


def _items(
    names: list[str],
    components: dict[Instance, tuple[int, ...]],
    costs: list[tuple[Fraction, ...]],
) -> list[Item]:
    items = []
    for owner, events in components.items():
        if any(costs[event] != costs[events[0]] for event in events):
            raise InputError(
                f"the failure modes of '{owner.name}' have different costs, but a component has one cost when levels are allocated per component",
                owner.component.location,
                hint="Let the price rule match the whole component.",
            )
        items.append(Item(owner.name, events, costs[events[0]]))
    placed = {event for item in items for event in item.events}
    return items + [
        Item(name, (event,), costs[event])
        for event, name in enumerate(names)
        if event not in placed
    ]


def _patterns(match: str | tuple[str, ...]) -> str:
    return match if isinstance(match, str) else ", ".join(match)


def _with_reason(description: str, reason: str) -> str:
    return f"{description} [{reason}]" if reason else description
