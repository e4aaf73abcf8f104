"""The top events of an EAST-ADL model, which has no direct way from a hazard to an error model."""

from collections import defaultdict
from collections.abc import Iterator

from ...metamodel.diagnostics import InputError, located, suggestion
from ...metamodel.expression_syntax import format_operand, parse_expression
from ...metamodel.expressions import Deviation, Event, Expression, any_of, substitute
from ...metamodel.safety import Asil, Hazard
from ...metamodel.settings.east_adl import TopEvent
from .concepts import OUTPUT, Concept, Reference, Remarks, UniqueNames
from .constraints import Subject, subjects
from .error_models import failure_classes
from .flow import Flow
from .hazard_analysis import stated_level
from .occurrences import Occurrence, Occurrences

UNRATED = "A top event that has no ASIL yet."
"""As the comment of a FaultFailure, this makes it one. A safety constraint would need a level."""


class TopEvents:
    def __init__(
        self,
        concepts: list[Concept],
        levels: dict[Concept, Asil | None],
        occurrences: Occurrences,
        flow: Flow,
        remarks: Remarks,
    ) -> None:
        self._concepts, self._levels, self._occurrences = concepts, levels, occurrences
        self._flow, self._remarks = flow, remarks
        self._classes = failure_classes(list({each.model for each in occurrences.all}))
        self._covered: set[Concept] = set()
        """The goals, hazardous events, hazards and constraints that a top event stands for."""

    def find(self, mapping: tuple[TopEvent, ...]) -> list[Hazard]:
        hazards = [*map(self._mapped, mapping), *self._of_goals(), *self._of_constraints()]
        hazards = hazards or list(self._unconsumed())
        names = UniqueNames().take_all([each.name or "unnamed" for each in hazards])
        for hazard, name in zip(hazards, names, strict=True):
            hazard.name = name
        self._report_uncovered()
        return hazards

    def _mapped(self, entry: TopEvent) -> Hazard:
        named = [each for each in self._levels if each.name == entry.name]
        self._covered.update(named)
        levels = [level for each in named if (level := self._levels[each]) is not None]
        if entry.asil is not None and levels and entry.asil < max(levels):
            self._remarks.add("the settings give a lower level than the model to", named[0])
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
            return Hazard(
                name=entry.name,
                description=named[0].description if named else "",
                source=entry.location,
                asil=max(levels, default=None) if entry.asil is None else entry.asil,
                logic=substitute(parse_expression(entry.output, Event), deviations),
            )

    def _of_goals(self) -> Iterator[Hazard]:
        refinements: dict[Concept, list[Reference]] = defaultdict(list)
        for refine in self._of_kind("Refine"):
            ends = refine.referred("refinedRequirement"), refine.referred("refinedBy")
            for requirements, others in (ends, ends[::-1]):
                for requirement in requirements:
                    refinements[requirement.target] += others
        engineers = set(self._concepts)
        for goal in self._of_kind("SafetyGoal"):
            level, deviations = self._levels[goal] or Asil.QM, []
            for about in (
                one for each in (goal, *goal.targets("requirement")) for one in refinements[each]
            ):
                if about.target in engineers and (found := self._deviations(about)):
                    deviations += found
                    if about.target.kind == "SafetyConstraint":
                        self._join(about.target, level)
            if deviations:
                self._covered.add(goal)
                texts = (each.description for each in (goal, *goal.targets("requirement")))
                yield Hazard(
                    name=goal.name,
                    description=next(filter(None, texts), ""),
                    source=goal.location,
                    asil=level,
                    logic=any_of(dict.fromkeys(deviations)),
                )

    def _join(self, constraint: Concept, goal_level: Asil) -> None:
        """A goal's top event stands for its constraints, but for those that ask for more."""
        level = stated_level(constraint, self._remarks)
        if level <= goal_level:
            self._covered.add(constraint)
        if level < goal_level:
            self._remarks.add(
                "a safety constraint is below the safety goal that it refines, whose level is used",
                constraint,
                f"{constraint} ({level}, not {goal_level})",
            )

    def _of_constraints(self) -> Iterator[Hazard]:
        unrated = [each for each in self._of_kind("FaultFailure") if each.comment == UNRATED]
        for concept in (*self._of_kind("SafetyConstraint"), *unrated):
            if concept not in self._covered and (found := self._deviations(Reference(concept))):
                is_rated = concept.kind == "SafetyConstraint"
                yield Hazard(
                    name=concept.name,
                    description=concept.values.get("text", ""),
                    source=concept.location,
                    asil=stated_level(concept, self._remarks) if is_rated else None,
                    logic=any_of(dict.fromkeys(found)),
                )

    def _deviations(self, about: Reference) -> list[Deviation]:
        return [
            _deviation(failure_class, subject.occurrence, subject.anomaly.target)
            for subject in subjects(about, self._occurrences)
            if subject.anomaly.target.kind == OUTPUT
            for failure_class in self._classes_meant(subject, about.target)
        ]

    def _classes_meant(self, subject: Subject, concept: Concept) -> list[str]:
        arising = self._flow.arising(subject.occurrence.ports[subject.anomaly.target])
        if subject.values and (not arising or set(subject.values) <= set(arising)):
            return list(subject.values)
        if subject.values:
            self._remarks.add(
                "a constrained value is no failure class of its output, so every class there is taken",
                concept,
                f"{'/'.join(subject.values)} in {concept}",
            )
        return arising or self._classes

    def _unconsumed(self) -> Iterator[Hazard]:
        for occurrence in self._occurrences.all:
            for concept in occurrence.model.concept.members_of_kind(OUTPUT):
                port = occurrence.ports[concept]
                if self._flow.is_consumed(port) or concept in occurrence.model.internal_failures:
                    continue
                for failure_class in self._flow.arising(port):
                    deviation = _deviation(failure_class, occurrence, concept)
                    name = format_operand(deviation)
                    self._remarks.add(
                        "nothing names a top event, so the failure outputs that nothing consumes are taken, and every run needs their level from --asil or asilkit.toml",
                        concept,
                        name,
                    )
                    yield Hazard(name=name, source=concept.location, logic=deviation)

    def _report_uncovered(self) -> None:
        covered = set(self._covered)
        for role in ("derivedFrom", "hazard"):
            covered |= {target for each in covered for target in each.targets(role)}
        for concept in self._of_kind("Hazard", "SafetyGoal"):
            if concept not in covered:
                noun = "hazard" if concept.kind == "Hazard" else "safety goal"
                self._remarks.add(
                    f"a {noun} reaches no failure output, and is not analysed (join them with Refine, or with [[east-adl.top-event]] in asilkit.toml)",
                    concept,
                )

    def _of_kind(self, *kinds: str) -> list[Concept]:
        return [each for each in self._concepts if each.kind in kinds]


def _deviation(failure_class: str, occurrence: Occurrence, port: Concept) -> Deviation:
    return Deviation(failure_class, occurrence.model.names[port], occurrence.path)
