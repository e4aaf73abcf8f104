"""State the allocation problem of an analysed model, under the engineer's constraints."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from fractions import Fraction

from ...analysis.results import Analysis
from ...metamodel.asil import CostTable, parse_asil
from ...metamodel.diagnostics import InputError, Notice, abridged, counted
from ...metamodel.instances import Instance
from ...metamodel.safety import Asil, Component, ComponentKind
from ...metamodel.settings.allocation import AllocationSettings, CostRule, GroupRule, LevelRule
from .patterns import Selector, matching
from .problem import (
    AllocationProblem,
    Constraint,
    DependentGroup,
    EqualLevels,
    Item,
    LevelBound,
    Requirement,
)


def formulate(
    analysis: Analysis,
    settings: AllocationSettings,
    cost_table: CostTable,
    per_component: bool,
    fixed: Mapping[str, Asil | str],
    warnings: list[Notice],
) -> AllocationProblem:
    selector = Selector(analysis.architecture)
    requirements = _requirements(analysis, warnings)
    components = events_by_component(analysis)
    if per_component and not components:
        warnings.append(
            Notice("the model has no components, so each failure mode keeps a level of its own")
        )

    rules = [
        *settings.level,
        *(
            LevelRule(match=name, fixed=parse_asil(level), reason="--fix")
            for name, level in fixed.items()
        ),
    ]
    constraints: list[Constraint] = [
        *_required_by_model(analysis),
        *(_bound(rule, selector) for rule in rules),
    ]
    constraints += _undecomposed(settings, requirements)
    constraints += [
        _group(EqualLevels, "have equal levels", rule, selector) for rule in settings.equal
    ]
    constraints += [
        _group(DependentGroup, "are dependent", rule, selector) for rule in settings.dependent
    ]
    constraints += _dependent_by_rule(analysis, settings, components, warnings)

    return AllocationProblem(
        names=analysis.event_names,
        graph=analysis.trees.graph,
        requirements=requirements,
        items=_items(
            analysis,
            components if per_component else {},
            _costs(settings.price, cost_table, selector),
        ),
        constraints=constraints,
        previous=[mode.asil for mode in analysis.architecture.failure_modes.values()],
    )


def events_by_component(analysis: Analysis) -> dict[Instance, tuple[int, ...]]:
    """The failure modes of each component. Those of the system as a whole belong to none."""
    architecture = analysis.architecture
    events: dict[Instance, list[int]] = defaultdict(list)
    for event, mode in enumerate(architecture.failure_modes.values()):
        events[architecture.owners[mode]].append(event)
    return {owner: tuple(own) for owner, own in events.items() if owner.parent}


def _requirements(analysis: Analysis, warnings: list[Notice]) -> list[Requirement]:
    if unrated := [hazard for hazard in analysis.hazards if hazard.asil is None]:
        raise InputError(
            f"there is no ASIL for {counted(len(unrated), 'hazard')}: {abridged([hazard.name for hazard in unrated])}",
            unrated[0].hazard.location,
            hint="Give each a level in the model, or all of them one with --asil LEVEL.",
        )
    if not any(hazard.asil for hazard in analysis.hazards):
        warnings.append(Notice("every hazard is QM, so no failure mode needs an ASIL"))
    return [
        Requirement(
            hazard.name,
            hazard.asil,
            hazard.family,
            hazard.top if hazard.has_exact_cut_sets else None,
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


def _group(kind: type[Constraint], words: str, rule: GroupRule, selector: Selector) -> Constraint:
    events, patterns = selector.events(rule.match, rule.location), _patterns(rule.match)
    if len(events) < 2:
        raise InputError(
            f"{patterns} matches one failure mode, and a group needs two", rule.location
        )
    return kind(_with_reason(f"{patterns} {words}", rule.reason), rule.location, events)


def _undecomposed(
    settings: AllocationSettings, requirements: list[Requirement]
) -> Iterator[LevelBound]:
    by_hazard = {requirement.hazard: requirement for requirement in requirements}
    names = [
        name
        for pattern in settings.no_decomposition
        for name in matching(pattern, by_hazard, "hazard", settings.location)
    ]
    for name in dict.fromkeys(names):
        events = tuple(sorted(by_hazard[name].cut_sets.events))
        yield LevelBound(
            f"hazard {name} may not be decomposed",
            settings.location,
            events,
            lowest=by_hazard[name].level,
        )


def _dependent_by_rule(
    analysis: Analysis,
    settings: AllocationSettings,
    components: dict[Instance, tuple[int, ...]],
    warnings: list[Notice],
) -> Iterator[DependentGroup]:
    groups: dict[str, list[int]] = defaultdict(list)
    if "same-component" in settings.dependent_by:
        groups |= {
            f"the failure modes of {owner.name}": list(events)
            for owner, events in components.items()
        }
    if "same-hardware" in settings.dependent_by:
        instances = analysis.architecture.instances
        hosts = {host for instance in instances.values() for host in instance.hosts()}
        if not hosts:
            warnings.append(
                Notice(
                    "the rule 'same-hardware' joins no functions: the model allocates none to hardware",
                    settings.location,
                )
            )
        for owner, events in components.items():
            for hardware in _hardware_under(owner, hosts):
                name = instances[hardware].name if hardware in instances else hardware.name
                groups[f"the failure modes on {name}"] += events
    for subject, members in groups.items():
        if len(members) > 1:
            yield DependentGroup(f"{subject} are dependent", settings.location, tuple(members))


def _hardware_under(owner: Instance, hosts: set[Component]) -> list[Component]:
    """What a component runs on, and the hardware that it is, or is a part of."""
    hardware = owner.hosts()
    if owner.component.kind is ComponentKind.HARDWARE:
        hardware.append(owner.component)
    enclosing: Instance | None = owner
    while enclosing:
        if enclosing.component in hosts:
            hardware.append(enclosing.component)
        enclosing = enclosing.parent
    return list(dict.fromkeys(hardware))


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
    analysis: Analysis,
    components: dict[Instance, tuple[int, ...]],
    costs: list[tuple[Fraction, ...]],
) -> list[Item]:
    items = []
    for owner, events in components.items():
        if any(costs[event] != costs[events[0]] for event in events):
            raise InputError(
                f"the failure modes of '{owner.name}' have different costs, but per component it has one",
                owner.component.location,
                hint="Let the price rule match the whole component.",
            )
        items.append(Item(owner.name, events, costs[events[0]]))
    placed = {event for item in items for event in item.events}
    return items + [
        Item(name, (event,), costs[event])
        for event, name in enumerate(analysis.event_names)
        if event not in placed
    ]


def _patterns(match: str | tuple[str, ...]) -> str:
    return match if isinstance(match, str) else ", ".join(match)


def _with_reason(description: str, reason: str) -> str:
    return f"{description} [{reason}]" if reason else description
