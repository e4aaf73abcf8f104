"""Choose implementations and versions for cost against the hazards' probabilities."""

import math
from collections.abc import Sequence
from dataclasses import replace
from random import Random

import numpy as np
from numpy.typing import NDArray

from ....analysis.resources.limits import Limits
from ....documents.document import Document
from ....metamodel.codes import Code
from ....metamodel.diagnostics import InputError, abridged, counted
from ....metamodel.notices import NoticeLog
from ....metamodel.safety import ConstantRate
from ..front import measures
from ..front.descent import extremes
from ..front.problem import Contents, Evaluation, Genes, OutOfTimeError, TooLargeError
from ..software.catalogue import Software
from ..software.modules import ModuleSpace
from .assessment import Assessor
from .implementations import ImplementationSpace
from .pricing import AsilPricing

MOST_DESIGNS = 50_000
MOST_ANALYSES = 5_000


class ArchitectureProblem:
    """The choice of implementations and versions, scored by cost and by the hazards.

    A module is part of the designs that have the failure mode that it stands for.
    """

    def __init__(
        self,
        document: Document,
        software: Software,
        alternatives: ImplementationSpace,
        *,
        with_weight: bool,
        pricing: AsilPricing | None,
        limits: Limits,
        must_meet_targets: bool = False,
    ) -> None:
        self._software, self._alternatives, self._pricing = software, alternatives, pricing
        self._model, self._must_meet_targets = document.model, must_meet_targets
        if apart := [each.module for each in software.spaces if each.module.failure_mode is None]:
            raise InputError(
                f"versions affect hazards only through the failure mode that they replace, and these modules replace none: {abridged([each.name for each in apart])}",
                apart[0].location,
                hint="Give the table together with its model, and name each module's failure mode.",
            )
        self.sizes = [*software.sizes, *alternatives.sizes]
        self._assessor = Assessor(document, software, alternatives, pricing, limits)
        self._log = NoticeLog()
        software.note_assumptions(self._log)
        alternatives.note_assumptions(self._log)
        self._note_placeholders(self._log)
        self._note_partly_covered(self._log)
        self._note_ignored_coverage(self._log)
        self._hazards = self._hazards_with_data()
        self.objectives = [*map(measures.hazard_probability, self._hazards), measures.COST]
        if pricing:
            self.objectives.append(measures.ASIL_COST)
        if with_weight:
            self.objectives.append(measures.WEIGHT)

    @property
    def is_proven(self) -> bool:
        return all(price.is_proven for price in self._assessor.prices.values())

    def contenders(self, limits: Limits) -> Genes:
        too_many = TooLargeError(f"there are more than {MOST_DESIGNS:,} designs")
        if (decided := self._alternatives.all_designs(MOST_DESIGNS)) is None:
            raise too_many
        spaces = self._software.spaces
        counts = ([each.count for each in spaces if self._has(each, genes)] for genes in decided)
        if sum(map(math.prod, counts)) > MOST_DESIGNS:
            raise too_many
        listed = np.concatenate([self._with_all_versions(genes) for genes in decided])
        designs: Genes = listed[self._violations(listed) == 0]
        for done, design in enumerate(designs):
            if done and not limits.seconds_left:
                raise OutOfTimeError(designs[:done], len(designs))
            if self._assessor.analyses > MOST_ANALYSES:
                raise TooLargeError(f"more than {MOST_ANALYSES:,} designs differ in their logic")
            limits.report(f"design {done + 1:,} of {len(designs):,}")
            self._assessor.assess(design)
            self._misses_targets(design)
        return designs

    def head_start(self, limits: Limits) -> Genes:
        return extremes(self, limits)

    def repair(self, design: list[int], random: Random) -> None:
        decisions = design[len(self._software.sizes) :]
        self._alternatives.repair(decisions)
        design[len(self._software.sizes) :] = decisions
        self._software.repair(design, random)
        for space, span in zip(self._software.spaces, self._software.spans, strict=True):
            if not self._has(space, decisions):
                design[span.start : span.stop] = [0] * len(span)

    def evaluate(self, designs: Genes) -> Evaluation:
        violations = self._violations(designs)
        table = np.zeros((len(designs), len(self._hazards) + 3))
        for row in np.flatnonzero(violations == 0):
            found = self._assessor.assess(designs[row])
            probabilities = [found.probabilities[hazard] for hazard in self._hazards]
            if None in probabilities:
                raise self._lack_of_data([(designs[row], self._hazards[probabilities.index(None)])])
            asil_cost = found.price.cost if found.price else 0
            violations[row] = asil_cost is None or self._misses_targets(designs[row])
            table[row] = [found.cost, found.weight, asil_cost or 0, *probabilities]
        cost, weight, asil, *risks = table.T
        values = {measures.COST: cost}
        if self._pricing:
            values |= {measures.ASIL_COST: asil, measures.TOTAL_COST: cost + asil}
        values[measures.WEIGHT] = weight
        values |= zip(map(measures.hazard_probability, self._hazards), risks, strict=True)
        scores = np.column_stack([values[objective] for objective in self.objectives])
        return Evaluation(values, scores, violations)

    def contents(self, design: Genes) -> Contents:
        software = self._software.contents(design)
        chosen = self._alternatives.chosen(self._decisions(design))
        versions: dict[str, tuple[str, ...]] = {name: (each.name,) for name, each in chosen.items()}
        for name, own in software.versions.items():
            versions[name] = (*versions.get(name, ()), *own)
        return replace(software, versions=versions)

    def stored(self) -> Genes | None:
        versions, decisions = self._software.stored(), self._alternatives.stored()
        if versions is None or decisions is None:
            return None
        return np.array([*versions, *decisions], np.int32)

    def store(self, design: Genes) -> None:
        self._software.store(design)
        self._alternatives.store(self._decisions(design))

    def assumptions(self) -> list[str]:
        notes = [*self._software.assumptions(), "Failure modes occur independently."]
        if self._software.spaces:
            notes.append("A version's chance of failing is taken as that over the whole mission.")
        if self._must_meet_targets:
            notes.append(
                "Each design meets the targets of the hardware metrics. The metrics take diagnostic coverage into account, and the probabilities do not."
            )
        if self._pricing:
            notes.append(self._pricing.assumption())
        return notes

    def note_doubts(self, front: Genes, log: NoticeLog) -> None:
        log.repeat(self._log.notices())
        for found in map(self._assessor.assess, front):
            log.repeat((found.price or found.structure).warnings)
        if self._pricing:
            self._pricing.note_idle_rules(log)
        if any(price.cost is None for price in self._assessor.prices.values()):
            log.say(
                Code.SELECTION_ASSUMED,
                "designs are left out where no allocation of ASILs meets the constraints",
            )
        if self._must_meet_targets:
            self._note_targets(front, log)
        if not self.is_proven:
            log.say(Code.NOT_PROVEN, "some ASIL costs are not proven, so neither is the front")

    def _misses_targets(self, design: Genes) -> bool:
        return self._must_meet_targets and not self._assessor.against_targets(design).is_met

    def _note_targets(self, front: Genes, log: NoticeLog) -> None:
        for design in front:
            log.repeat(self._assessor.against_targets(design).warnings)
        verdicts = self._assessor.target_verdicts.values()
        if count := sum(not each.is_met for each in verdicts):
            message = f"the targets of the hardware metrics rule out {counted(count, 'design')}"
            log.say(Code.SELECTION_ASSUMED, message)
        lead = "a design whose hardware metrics are unknown counts as missing their targets"
        log.add_all(
            Code.SELECTION_ASSUMED, lead, filter(None, (each.obstacle for each in verdicts))
        )

    def _note_ignored_coverage(self, log: NoticeLog) -> None:
        modes = (mode for each in self._alternatives.conditions for mode in each.failure_modes)
        is_covered = any(each.coverages for each in self._model.mechanisms) or any(
            mode.coverage is not None or mode.latent_coverage is not None or mode.goal_coverages
            for mode in modes
        )
        if is_covered and not self._must_meet_targets:
            message = "diagnostic coverage is ignored, so a design that meets the targets of the hardware metrics may not be on the front; add --hardware-metrics"
            log.say(Code.SELECTION_ASSUMED, message)

    def _decisions(self, design: Genes) -> list[int]:
        return list(design[len(self._software.sizes) :].tolist())

    def _has(self, space: ModuleSpace, decisions: Sequence[int]) -> bool:
        assert space.module.failure_mode is not None
        owner, conditions = space.module.failure_mode.eContainer(), self._alternatives.conditions
        return owner in conditions and self._alternatives.holds(conditions[owner], decisions)

    def _with_all_versions(self, decisions: list[int]) -> Genes:
        designs = np.array([decisions], np.int32)
        for space in reversed(self._software.spaces):
            absent = np.zeros((1, len(space.sizes)), np.int32)
            own = space.all_designs() if self._has(space, decisions) else absent
            designs = np.hstack(
                [np.repeat(own, len(designs), axis=0), np.tile(designs, (len(own), 1))]
            )
        return designs

    def _violations(self, designs: Genes) -> NDArray[np.int64]:
        violations = self._software.broken_rules(designs)
        for space, genes in self._software.split(designs):
            is_needed = np.array(
                [self._has(space, self._decisions(each)) for each in designs], bool
            )
            violations += np.where(is_needed, ~space.figures(genes).is_valid, genes.any(axis=1))
        return violations

    def _hazards_with_data(self) -> list[str]:
        """The hazards whose probabilities are objectives.

        Missing failure data is an error, unless ASIL cost is left to compare the designs by.
        """
        unknown = []
        for decisions in self._alternatives.samples():
            genes = [0] * len(self._software.sizes) + decisions
            self.repair(genes, Random(0))
            design = np.array(genes, np.int32)
            if not self._violations(design[np.newaxis])[0]:
                found = self._assessor.assess(design).probabilities
                unknown += [(design, hazard) for hazard, each in found.items() if each is None]
        if unknown and not self._pricing:
            raise self._lack_of_data(unknown)
        if unknown:
            lack = self._lack_of_data(unknown)
            self._log.say(
                Code.SELECTION_ASSUMED, f"{lack.message}; it is no objective", lack.location
            )
        left_out = {hazard for _, hazard in unknown}
        return [hazard.name for hazard in self._model.hazards if hazard.name not in left_out]

    def _lack_of_data(self, unknown: list[tuple[Genes, str]]) -> InputError:
        missing = dict(each for case in unknown for each in self._assessor.missing_data(*case))
        lacks = [
            f"{counted(len(names), 'failure mode')} with {lack} ({abridged(names)})"
            for has_rate, lack in ((False, "no failure rate"), (True, "a rate but no mission time"))
            if (names := [name for name, own in missing.items() if own == has_rate])
        ]
        hazards = abridged(list(dict.fromkeys(hazard for _, hazard in unknown)))
        return InputError(
            f"the probability of {hazards} is unknown because of {' and '.join(lacks)}",
            self._model.location,
            hint="Add the failure data, or compare the designs by their ASIL cost with --asil-cost.",
        )

    def _note_partly_covered(self, log: NoticeLog) -> None:
        """Warn of versions that only one implementation of their component can have."""
        varied = {decision.component for decision in self._alternatives.decisions}
        names = [
            f"{space.name} ({mode.eContainer().name})"
            for space in self._software.spaces
            if (mode := space.module.failure_mode) and space.module.component in varied
        ]
        lead = "versions belong to one implementation of their component, so designs with another implementation have no versions"
        log.add_all(Code.SELECTION_ASSUMED, lead, names)

    def _note_placeholders(self, log: NoticeLog) -> None:
        """Warn of zeros that tools write where nothing was entered, which would make an option win."""
        options = [
            (each, option) for each in self._alternatives.decisions for option in each.options
        ]
        perfect = [
            f"{decision.name}.{mode.name} ({option.name})"
            for decision, option in options
            for mode in option.failure_modes
            if isinstance(data := mode.unavailability, ConstantRate)
            and not (data.failure_rate or data.initial_probability)
        ]
        lead = "a failure rate of 0 is taken to mean never failing"
        log.add_all(Code.SELECTION_ASSUMED, lead, perfect)
        if options and not any(each.cost for each in self._alternatives.conditions):
            log.say(
                Code.SELECTION_ASSUMED,
                "no implementation has a cost, so the choice between them is free",
            )
