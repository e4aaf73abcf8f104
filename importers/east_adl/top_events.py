"""The top events of an EAST-ADL model, which has no direct way from a hazard to an error model."""

from collections.abc import Iterator

from ...metamodel.codes import Code
from ...metamodel.diagnostics import InputError, located, suggestion
from ...metamodel.expression_syntax import format_operand, parse_expression
from ...metamodel.expressions import Deviation, Event, Expression, any_of, substitute
from ...metamodel.naming import UniqueNames
from ...metamodel.safety import Asil, Hazard
from .constraints import AnomalyInstance, subjects
from .error_models import failure_classes
from .flow import Flow
from .hazard_analysis import stated_level
from .implied_logic import open_outputs
from .occurrences import Occurrence, Occurrences
from .refinements import RefinedRequirement, Refinements
from .settings import TopEvent
from .vocabulary.concepts import FAULTS, OUTPUT, UNRATED, Concept, ConceptLog, Reference
from .vocabulary.origin import LevelHolder

_ADVICE = "join them with Refine, or with [[east-adl.top-event]] in asilkit.toml"


class TopEvents:
    """Finds the top events: from the settings, from safety goals, and from safety constraints."""

    def __init__(
        self,
        concepts: list[Concept],
        levels: dict[Concept, Asil | None],
        occurrences: Occurrences,
        flow: Flow,
        log: ConceptLog,
    ) -> None:
        self._concepts, self._levels, self._occurrences = concepts, levels, occurrences
        self._flow, self._log = flow, log
        self._engineers = set(concepts)
        self._classes = failure_classes(list({each.model for each in occurrences.all}))
        self._covered: set[Concept] = set()
        """The goals, hazardous events, hazards and constraints that a top event stands for."""
        self._from_settings: dict[Concept, list[Expression]] = {}
        """The failures that the settings join to a goal, hazardous event or hazard."""
        self.level_holders: dict[Hazard, LevelHolder] = {}

    def find(self, mapping: tuple[TopEvent, ...]) -> list[Hazard]:
        hazards = [*map(self._mapped, mapping), *self._of_goals(), *self._of_constraints()]
        hazards = hazards or list(self._unconsumed())
        names = UniqueNames().take_all([each.name or "unnamed" for each in hazards])
        for hazard, name in zip(hazards, names, strict=True):
            hazard.name = name
        self._report_uncovered()
        self._report_shared_events()
        return hazards

    def _mapped(self, entry: TopEvent) -> Hazard:
        named = [each for each in self._levels if each.name == entry.name]
        self._covered.update(named)
        for event in self._of_kind("HazardousEvent"):
            if not set(named).isdisjoint(event.targets("hazard")):
                self._covered.add(event)
        levels = [level for each in named if (level := self._levels[each]) is not None]
        if entry.asil is not None and levels and entry.asil < max(levels):
            self._log.about(
                Code.LEVEL_BELOW_CLASSIFICATION,
                "the settings give a lower level than the model to",
                named[0],
            )
        outputs = {
            ".".join((*each.path, each.model.names[port])): (each, port)
            for each in self._occurrences.all
            for port in each.model.concept.members_of_kind(OUTPUT)
        }

        def deviations(operand: Expression) -> Expression:
            if not isinstance(operand, Event):
                raise InputError("only failure outputs can be named here")
            text = operand.name.replace('"', "")
            failure_class, _, name = ("", "", text) if text in outputs else text.partition("-")
            if name not in outputs:
                raise InputError(
                    f"there is no failure output '{name or text}'",
                    hint=suggestion(name or text, outputs),
                )
            occurrence, port = outputs[name]
            classes = self._flow.arising(occurrence.ports[port]) or self._classes
            if failure_class and failure_class not in classes:
                raise InputError(
                    f"no failure of the class '{failure_class}' reaches '{name}'",
                    hint=suggestion(failure_class, classes),
                )
            classes = [failure_class] if failure_class else classes
            return any_of(_deviation(each, occurrence, port) for each in classes)

        with located(entry.location, f"top event '{entry.name}'"):
            logic = substitute(parse_expression(entry.output, Event), deviations)
        for each in named:
            self._from_settings.setdefault(each, []).append(logic)
        return Hazard(
            name=entry.name,
            description=named[0].description if named else "",
            source=entry.location,
            asil=max(levels, default=None) if entry.asil is None else entry.asil,
            logic=logic,
        )

    def _of_goals(self) -> Iterator[Hazard]:
        refinements = Refinements(self._concepts, self._levels)
        refinements.note_unfollowed(self._log)
        derived: dict[Concept, Hazard] = {}
        for goal in self._of_kind("SafetyGoal"):
            level = self._levels[goal]
            for requirement in refinements.of_goal(goal):
                if (hazard := self._of_requirement(requirement)) is None:
                    continue
                if (requirement.level or 0) >= (level or 0):
                    self._covered.add(goal)
                else:
                    lead = "a derived requirement has a level of its own, which is below its goal's"
                    detail = f"{requirement.level}, where {goal} is {level}"
                    self._log.about(
                        Code.REQUIREMENT_BELOW_GOAL, lead, requirement.concept, detail=detail
                    )
                if requirement.concept is goal:
                    events = (self._levels.get(each) for each in goal.targets("derivedFrom"))
                    self.level_holders[hazard] = LevelHolder(
                        goal, max(filter(None, events), default=Asil.QM)
                    )
                    yield hazard
                elif requirement.is_constrained_in_full and not self._joined(requirement):
                    self._covered -= {each.target for each in requirement.refinements}
                elif (first := derived.setdefault(requirement.concept, hazard)) is not hazard:
                    levels = (first.asil, hazard.asil)
                    first.asil = None if None in levels else max(each or Asil.QM for each in levels)
        yield from derived.values()

    def _joined(self, requirement: RefinedRequirement) -> list[Expression]:
        """The failures that the settings join to the lower goals of a derived requirement."""
        goals = requirement.lower_goals
        return [each for goal in goals for each in self._from_settings.get(goal, ())]

    def _of_requirement(self, requirement: RefinedRequirement) -> Hazard | None:
        """The top event for a requirement: any of the failures that refine it. None if there are none."""
        concept, failures = requirement.concept, self._joined(requirement)
        for about in requirement.refinements:
            found = self._failures(about, subjects(about, self._occurrences))
            if not found or about.target not in self._engineers or any(about.target.dangling()):
                lead = "a goal or its requirement is refined by something that leads to no failure"
                self._log.about(
                    Code.REFINEMENT_NOT_FOLLOWED, lead, concept, detail=str(about.target)
                )
            if about.target not in self._engineers:
                continue
            failures += found
            if found and about.target.kind == "SafetyConstraint" and requirement.level is not None:
                self._join(about.target, requirement.level)
        if not failures:
            return None
        texts = (each.description for each in (concept, *concept.targets("requirement")))
        return Hazard(
            name=concept.name,
            description=next(filter(None, texts), ""),
            source=concept.location,
            asil=requirement.level,
            logic=any_of(dict.fromkeys(failures)),
        )

    def _join(self, constraint: Concept, goal_level: Asil) -> None:
        """Let a goal's top event stand for a constraint, unless the constraint asks for a higher level."""
        level = stated_level(constraint)
        if level is None or level <= goal_level:
            self._covered.add(constraint)
        if level is not None and level < goal_level:
            lead = (
                "a safety constraint is below the safety goal that it refines, whose level is used"
            )
            self._log.about(
                Code.WIDER_READING, lead, constraint, detail=f"{level}, not {goal_level}"
            )

    def _of_constraints(self) -> Iterator[Hazard]:
        """The top events for the safety constraints on propagated failures, and for unrated failures.

        A constraint on a basic event is not a top event: it gives that event's lowest level.
        """
        unrated = [each for each in self._of_kind("FaultFailure") if each.comment == UNRATED]
        for concept in (*self._of_kind("SafetyConstraint"), *unrated):
            about, is_constraint = Reference(concept), concept.kind == "SafetyConstraint"
            propagated = [each for each in subjects(about, self._occurrences) if each.is_propagated]
            if concept in self._covered or not propagated:
                continue
            hazard = Hazard(
                name=concept.name,
                description=concept.values.get("text", ""),
                source=concept.location,
                asil=stated_level(concept) if is_constraint else None,
                logic=any_of(dict.fromkeys(self._failures(about, propagated))),
            )
            if is_constraint:
                self.level_holders[hazard] = LevelHolder(concept)
            yield hazard

    def _failures(self, about: Reference, found: list[AnomalyInstance]) -> list[Expression]:
        """The failures of some instances as logic: a fault itself, or the deviations at a port."""
        failures: list[Expression] = []
        for subject in found:
            occurrence, anomaly = subject.occurrence, subject.anomaly.target
            if anomaly.kind in FAULTS:
                failures.append(Event(occurrence.model.names[anomaly], occurrence.path))
            elif anomaly in occurrence.ports:
                classes = self._classes_meant(subject, about.target)
                failures += (_deviation(each, occurrence, anomaly) for each in classes)
        return failures

    def _classes_meant(self, subject: AnomalyInstance, concept: Concept) -> list[str]:
        arising = self._flow.arising(subject.occurrence.ports[subject.anomaly.target])
        if subject.values and (not arising or set(subject.values) <= set(arising)):
            return list(subject.values)
        if subject.values:
            self._log.about(
                Code.WIDER_READING,
                "a constrained value is not a failure class of its port, so every class there is taken",
                concept,
                detail="/".join(subject.values),
            )
        return arising or self._classes

    def _unconsumed(self) -> Iterator[Hazard]:
        implied = {owner.ports[output] for owner, output in open_outputs(self._occurrences)}
        for occurrence in self._occurrences.all:
            for concept in occurrence.model.concept.members_of_kind(OUTPUT):
                port = occurrence.ports[concept]
                if self._flow.is_consumed(port) or concept in occurrence.model.internal_failures:
                    continue
                can_fail = not implied.isdisjoint(self._flow.upstream(port))
                for failure_class in self._flow.arising(port) or (
                    self._classes if can_fail else ()
                ):
                    deviation = _deviation(failure_class, occurrence, concept)
                    name = format_operand(deviation)
                    self._log.about(
                        Code.TOP_EVENTS_ASSUMED,
                        "nothing names a top event, so the failure outputs that nothing consumes are taken, and every run needs their level from --asil or asilkit.toml",
                        concept,
                        name,
                    )
                    yield Hazard(name=name, source=concept.location, logic=deviation)

    def _report_uncovered(self) -> None:
        covered = set(self._covered)
        for role in ("derivedFrom", "hazard"):
            covered |= {target for each in covered for target in each.targets(role)}
        for concept, level in self._levels.items():
            if concept in covered or level is Asil.QM:
                continue
            if concept.kind == "HazardousEvent":
                lead = (
                    f"a hazardous event is covered by no safety goal that is analysed ({_ADVICE})"
                )
                self._log.about(Code.EVENT_WITHOUT_GOAL, lead, concept, detail=str(level))
            elif concept.kind == "SafetyGoal":
                code = Code.GOAL_NOT_ANALYSED if level else Code.HAZARD_NOT_ANALYSED
                self._log.about(
                    code,
                    f"a safety goal reaches no failure, and is not analysed ({_ADVICE})",
                    concept,
                )
            elif level is None:
                lead = f"a hazard reaches no failure, and is not analysed ({_ADVICE})"
                self._log.about(Code.HAZARD_NOT_ANALYSED, lead, concept)

    def _report_shared_events(self) -> None:
        """Report hazards that share a hazardous event, and are not shown to reach a failure.

        A goal leads to an event, and does not say which of its hazards the failures stand for.
        """
        covered = self._covered | {
            event for each in self._covered for event in each.targets("derivedFrom")
        }
        shown: set[Concept] = set(self._from_settings)
        shared: dict[Concept, Concept] = {}
        for event in (each for each in self._of_kind("HazardousEvent") if each in covered):
            hazards = [each for each in event.targets("hazard") if each in self._levels]
            if len(set(hazards)) > 1 and self._levels[event]:
                shared |= dict.fromkeys(hazards, event)
            else:
                shown.update(each for each in hazards if self._levels[each] is self._levels[event])
        for hazard, event in shared.items():
            if hazard not in shown:
                lead = "a hazardous event has several hazards, and nothing shows that each reaches a failure (give each an event of its own, or an [[east-adl.top-event]] in asilkit.toml)"
                detail = f"{self._levels[hazard]}, in {event}"
                self._log.about(Code.HAZARD_NOT_ANALYSED, lead, hazard, detail=detail)

    def _of_kind(self, *kinds: str) -> list[Concept]:
        return [each for each in self._concepts if each.kind in kinds]


def _deviation(failure_class: str, occurrence: Occurrence, port: Concept) -> Deviation:
    return Deviation(failure_class, occurrence.model.names[port], occurrence.path)
