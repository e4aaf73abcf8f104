"""Pick from a report what the supplier of one component may see."""

import dataclasses
from collections.abc import Iterable, Iterator
from typing import Any

from ...allocation.asil.credits.statements import statements
from ...allocation.report import Report
from ...analysis.goals import GoalAnalysis
from ...analysis.mechanisms import MechanismAnalysis
from ...metamodel.instances import Instance, is_systematic
from ...metamodel.safety import Asil, NarrowingKind
from . import requirements
from .goals import time_text
from .provenance import Wording
from .reqif import identity_of
from .requirements import GOAL, MECHANISM, REQUIREMENT, SpecObject
from .supplier_duties import duties_of
from .supplier_joining import joined
from .supplier_names import Withholding, component_path
from .supplier_part import PartGoal, PartLevel, PartRequirement, PartStatement, SupplierPart
from .supplier_ports import PartBoundary
from .supplier_status import status_in_short, status_of
from .tables import Tables
from .title_block import TitleBlock

_NARROWINGS = {
    NarrowingKind.IGNORES: ("ignores", "It takes no harm from {}, unless its logic says so."),
    NarrowingKind.REDUNDANT: ("has redundant inputs", "It treats {} as redundant."),
    NarrowingKind.OPEN: ("has an open input", "Nothing is taken to cause {}."),
}
_STATEMENTS = {
    "mission-time": "is at risk for a shorter time",
    "condition": "is a condition",
    "failure-data": "is taken to be rarer",
}
"""The words for the credits that rest on what the supplier's part does, by their topic."""


def supplier_part(report: Report, component: str) -> SupplierPart:
    """What the supplier of the component with this path may see, for all variants that have it."""
    path = component_path(report.document, component)
    withhold = Withholding((report.line or report).document, path)
    # Identifiers depend on the whole, where several requirements have one.
    chapters = requirements.chapters_of(report)
    objects = {(each.kind, each.key): each for some in chapters for each in some.children}
    return joined(
        {
            name: _Gatherer(product, whole, withhold, objects).part(report)
            for name, product in (report.products or {"": report}).items()
            for whole in product.analysis.architecture.instances.values()
            if whole.path == path and not whole.is_absent
        }
    )


class _Gatherer:
    def __init__(
        self,
        report: Report,
        whole: Instance,
        withhold: Withholding,
        objects: dict[tuple[str, str], SpecObject],
    ) -> None:
        self._report, self._whole = report, whole
        self._architecture = architecture = report.analysis.architecture
        parts = (each for each in whole.with_parts() if not each.is_absent)
        self._own = dict.fromkeys(sorted(parts, key=lambda each: each.path))
        self._modes = {
            name: mode
            for name, mode in architecture.failure_modes.items()
            if architecture.owners[mode] in self._own
        }
        self._rows = Tables(report).failure_modes
        levels = {} if report.rated is None else report.rated.levels
        self._levels = {architecture.failure_modes[name]: level for name, level in levels.items()}
        self._withhold = withhold
        self._wording = Wording(report.document)
        self._objects = objects
        self._goals = {each.key: each for each in map(self._goal, report.goals)}

    def part(self, whole: Report) -> SupplierPart:
        """`whole` gives the title and the verdicts. For a variant, it is the product line's report."""
        report, rated = self._report, self._report.rated
        goal_of = {
            hazard.name: self._goals[requirements.goal_key(goal)]
            for goal in report.goals
            for hazard in goal.hazards
        }
        mechanisms = [self._mechanism(each) for each in report.mechanisms if self._provides(each)]
        hazards = (
            hazard
            for name in self._modes
            for hazard in (*self._rows[name].alone, *self._rows[name].in_combination)
        )
        duties = [] if rated is None else duties_of(rated, self._own, goal_of)
        goals = {goal_of[each] for each in hazards}.union(*(each.goals for each in mechanisms))
        asked = list(self._requirements())
        goals.update(*(each.goals for each in duties))
        goals.update(*(each.goals for each in asked))
        boundary = PartBoundary(report, self._whole)
        title, verdicts = TitleBlock.of(whole), status_of(whole)
        return SupplierPart(
            component=self._whole.name,
            title=dataclasses.replace(title, item=self._wording(title.item), signers={}),
            identity=identity_of(whole),
            verdicts=verdicts,
            status=status_in_short(verdicts),
            goals=[each for each in self._goals.values() if each in goals],
            levels=list(map(self._level, self._modes)),
            requirements=asked,
            mechanisms=mechanisms,
            inputs=boundary.inputs(),
            outputs=list(boundary.outputs()),
            assumptions=list(dict.fromkeys(self._assumptions())),
            duties=duties,
        )

    def _provides(self, mechanism: MechanismAnalysis) -> bool:
        provider = mechanism.definition.provider
        return provider is not None and self._architecture.instances.get(provider) in self._own

    def _text(self, text: str) -> str:
        """What an engineer wrote, without the names of what belongs to others."""
        return "\n".join(self._wording(self._withhold(each)) for each in text.splitlines())

    def _goal(self, goal: GoalAnalysis) -> PartGoal:
        key = requirements.goal_key(goal)
        return PartGoal(
            key=key,
            id=self._text(str(self._objects[GOAL, key].values["ReqIF.ForeignID"])),
            asil=goal.asil,
            text=self._text(goal.definition.description if goal.definition else ""),
            safe_state=self._text(goal.safe_state or ""),
            ftti=time_text(goal.ftti),
        )

    def _level(self, name: str) -> PartLevel:
        row, mode = self._rows[name], self._modes[name]
        owner = self._architecture.owners[mode]
        is_version = self._architecture.whole_of(owner) is not owner
        return PartLevel(
            component=owner.name,
            failure_mode=mode.name,
            description=self._text(mode.description),
            asil=row.level,
            origin=row.origin,
            notation="" if row.level is None else row.notation,
            takes_rate=not (is_systematic(mode) or is_version),
        )

    def _requirements(self) -> Iterator[PartRequirement]:
        if (rated := self._report.rated) is None:
            return
        for item in sorted(rated.problem.items, key=lambda each: each.name):
            if all(rated.problem.names[event] in self._modes for event in item.events):
                entry = self._objects[REQUIREMENT, item.name]
                yield self._requirement(entry, str(entry.values["ReqIF.Text"]))

    def _mechanism(self, mechanism: MechanismAnalysis) -> PartRequirement:
        text = requirements.mechanism_text(
            mechanism,
            lambda fault: fault if fault in self._modes else "[outside fault]",
        )
        found = self._requirement(self._objects[MECHANISM, mechanism.name], text)
        goals = tuple(self._goals[requirements.goal_key(each)] for each in mechanism.goals)
        return dataclasses.replace(found, goals=goals, is_too_slow=mechanism.in_time is False)

    def _requirement(self, entry: SpecObject, text: str) -> PartRequirement:
        values: dict[str, Any] = entry.values
        return PartRequirement(
            name=entry.key,
            id=values["ReqIF.ForeignID"],
            own_id=values["Requirement ID"],
            component=values["Component"],
            text=self._text(text),
            asil=values["ASIL"],
            goals=tuple(self._goals[each] for each in entry.goals if each in self._goals),
            origin=values.get("ASIL origin"),
            notation=values.get("ASIL notation") or "",
            detection_time=values.get("Detection time") or "",
            reaction_time=values.get("Reaction time") or "",
        )

    def _assumptions(self) -> Iterator[PartStatement]:
        report, names = self._report, {each.name for each in self._own}
        for part in self._own:
            yield from self._hosting(part)
            for each in part.component.narrowings:
                if each.kind in _NARROWINGS:
                    kind, words = _NARROWINGS[each.kind]
                    text = f"{words.format(', '.join(each.subjects))} {self._text(each.reason)}"
                    yield PartStatement(part.name, kind, text.strip())
        for name in filter(names.__contains__, report.analysis.assumed_logic):
            text = "Whatever is not stated of it is taken to fail all its outputs."
            yield PartStatement(name, "has assumed logic", text)
        for name, level in report.assumed_levels.items():
            if name in self._modes:
                text = "The analysis takes it that its maker guarantees this level."
                yield PartStatement(name, "is guaranteed", text, level)
        events = self._architecture.basic_events.items()
        names.update(name for name, each in events if self._architecture.owners[each] in self._own)
        for credit in statements(report.analysis):
            if credit.topic in _STATEMENTS and (name := credit.subjects[0]) in names:
                text = self._text(credit.reason or "")
                yield PartStatement(name, _STATEMENTS[credit.topic], text)
        for name, mode in self._modes.items():
            if mode.coverage or mode.latent_coverage or mode.goal_coverages:
                text = (
                    "The analysis counts on a coverage. Give yours in the failure data, or a dash."
                )
                yield PartStatement(name, "is covered", text)
        for mechanism in (each for each in report.mechanisms if not self._provides(each)):
            for duty in (each for each in mechanism.duties if each.fault in self._modes):
                text = "A mechanism that is not asked of this part controls or reveals it."
                yield PartStatement(duty.fault, "is covered elsewhere", text)

    def _hosting(self, part: Instance) -> Iterator[PartStatement]:
        architecture = self._architecture
        hosts = [architecture.instances[each] for each in part.hosts() if architecture.has(each)]
        if inside := [each.name for each in hosts if each in self._own]:
            yield PartStatement(part.name, "runs on its host", f"That is {', '.join(inside)}.")
        if len(inside) < len(hosts):
            text = "The host is outside this part."
            if levels := self._levels_outside(architecture.hosts_below(part)):
                text += f" None of its failure modes is below ASIL {min(levels)}."
            yield PartStatement(part.name, "runs on a host", text)
        guests = [each for each in architecture.guests(part) if not each.is_absent]
        if guests := [each for each in guests if each not in self._own]:
            text = "Components outside this part run on it."
            if levels := self._levels_outside(guests):
                text += f" Their highest level is ASIL {max(levels)}."
            yield PartStatement(part.name, "is a host", text)

    def _levels_outside(self, components: Iterable[Instance]) -> set[Asil]:
        """The levels of these components and their parts, without the supplier's own."""
        parts = (part for each in components for part in each.with_parts() if part not in self._own)
        return {self._levels[mode] for part in parts for mode in part.failure_modes if self._levels}
