"""Choose versions for reliability against cost, development time and mean error."""

from collections.abc import Sequence
from random import Random

import numpy as np

from ....analysis.resources.limits import Limits
from ....metamodel.codes import Code
from ....metamodel.diagnostics import InputError, LimitError
from ....metamodel.instances import by_name
from ....metamodel.notices import NoticeLog
from ....metamodel.safety import Formula, SchemeKind
from ....reliability.schemes import Chances
from ....reliability.versions import check_figures
from ..front import measures
from ..front.descent import extremes
from ..front.dominance import odds
from ..front.problem import Contents, Evaluation, Genes, TooLargeError
from .catalogue import Software
from .merging import Functions, merged_front


class RedundancyProblem:
    """The choice of versions, scored by reliability, cost, development time and mean error.

    A function succeeds if all its modules do. The system's reliability is their weighted mean.
    """

    is_proven = True

    def __init__(self, software: Software, *, with_time: bool) -> None:
        self._software, self.sizes = software, software.sizes
        self._log = NoticeLog()
        software.note_assumptions(self._log)
        self._functions = self._read_functions()
        self._sums = [measures.COST]
        if with_time and software.is_developed:
            self._sums.append(measures.TIME)
        if software.has(SchemeKind.MODIFIED_DUAL):
            self._sums.append(measures.MEAN_ERROR)
        self.objectives = [measures.FAILURE_PROBABILITY, *self._sums]

    def contenders(self, limits: Limits) -> Genes:
        return self._merged(limits, is_rough=False)

    def head_start(self, limits: Limits) -> Genes:
        """Designs for NSGA-II to start from: the exact method's merges, thinned on a grid.

        Where a module is too large even for that, they are the ends of the front by local search.
        """
        try:
            return self._merged(limits, is_rough=True)
        except (TooLargeError, LimitError):
            return extremes(self, limits)

    def repair(self, design: list[int], random: Random) -> None:
        self._software.repair(design, random)

    def evaluate(self, designs: Genes) -> Evaluation:
        software = self._software
        modules = [space.figures(genes) for space, genes in software.split(designs)]
        success, failure = self._of_system([each.chances for each in modules])
        values = {measures.RELIABILITY: success}
        if software.has(SchemeKind.CONSENSUS_RECOVERY_BLOCK):
            conditional = self._of_system([each.conditional for each in modules])
            values[measures.CONDITIONAL_RELIABILITY] = conditional.success
        values[measures.FAILURE_PROBABILITY] = failure
        shown = [*self._sums, measures.TIME] if software.is_developed else self._sums
        for measure in shown:
            values[measure] = np.sum([getattr(each, measure.key) for each in modules], axis=0)
        if any(each.lead_time != each.development_time for each in software.offered):
            lead_time = np.max([each.lead_time for each in modules], axis=0)
            values[measures.LEAD_TIME if software.is_developed else measures.TIME] = lead_time
        return Evaluation(
            values,
            np.column_stack([odds(failure, success), *(values[each] for each in self._sums)]),
            software.broken_rules(designs) + np.sum([~each.is_valid for each in modules], axis=0),
        )

    def contents(self, design: Genes) -> Contents:
        return self._software.contents(design)

    def stored(self) -> Genes | None:
        genes = self._software.stored()
        has_choices = all(space.module.choice for space in self._software.spaces)
        return np.array(genes, np.int32) if genes and has_choices else None

    def store(self, design: Genes) -> None:
        self._software.store(design)

    def assumptions(self) -> list[str]:
        notes = self._software.assumptions()
        if self._software.has(SchemeKind.CONSENSUS_RECOVERY_BLOCK, Formula.PUBLISHED):
            notes.append(
                "The published formula treats the acceptance test as a fresh trial, and so overstates the reliability; the conditional formula does not."
            )
        if self._software.is_developed:
            notes.append("Time is the sum of the versions' COCOMO estimates, in months.")
        elif any(each.lead_time is not None for each in self._software.offered):
            notes.append("Time is until the last version is delivered or built.")
        if self._software.has(SchemeKind.DUAL):
            notes.append("Run one after the other, a dual pair takes twice as long as one version.")
        if measures.MEAN_ERROR in self._sums:
            notes.append(
                "The mean error is the sum over the modified dual pairs; the worst error is the rough version's."
            )
        return notes

    def note_doubts(self, front: Genes, log: NoticeLog) -> None:
        log.repeat(self._log.notices())
        if self._software.is_developed:
            lead = "versions with no 'kloc' count no development time"
            log.add_all(Code.SELECTION_ASSUMED, lead, self._software.lacking("development_time"))

    def _merged(self, limits: Limits, is_rough: bool) -> Genes:
        sums = [each.key for each in self._sums]
        return merged_front(self._software, self._functions, sums, limits, is_rough=is_rough)

    def _of_system(self, modules: Sequence[Chances]) -> Chances:
        successes, failures = [], []
        for needed, frequency in self._functions.items():
            success = np.full(len(modules[0].success), frequency)
            for module in (modules[position] for position in sorted(needed)):
                failures.append(success * module.failure)
                success = success * module.success
            successes.append(success)
        return Chances(np.minimum(np.sum(successes, axis=0), 1), np.sum(failures, axis=0))

    def _read_functions(self) -> Functions:
        positions, functions = self._software.positions(), self._software.model.functions
        if not functions:
            return {frozenset(positions.values()): 1.0}
        for function in by_name(functions, "function").values():
            check_figures(function, f"function '{function.name}'")
            if not function.modules or not all(map(positions.__contains__, function.modules)):
                raise InputError(
                    f"function '{function.name}' needs modules that have candidate versions",
                    function.location,
                )
        if not (total := sum(function.frequency for function in functions)):
            raise InputError("every function has the frequency 0", functions[0].location)
        if abs(total - 1) > 1e-9:
            self._log.say(
                Code.SELECTION_ASSUMED,
                f"the frequencies of the functions add up to {total:.10g}, so each is taken as its share of that",
                functions[0].location,
            )
        frequencies: Functions = {}
        for function in filter(lambda function: function.frequency, functions):
            needed = frozenset(positions[module] for module in function.modules)
            frequencies[needed] = frequencies.get(needed, 0.0) + function.frequency / total
        in_use = frozenset[int]().union(*frequencies)
        idle = [module.name for module, each in positions.items() if each not in in_use]
        lead = "no function that runs needs these modules, so their reliability does not count"
        self._log.add_all(Code.SELECTION_ASSUMED, lead, idle, functions[0].location)
        return frequencies
