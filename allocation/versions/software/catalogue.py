"""The modules of a model as one row of genes, with the rules between them."""

import itertools
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from random import Random

import numpy as np
from numpy.typing import NDArray

from ....metamodel.codes import Code
from ....metamodel.diagnostics import InputError, abridged
from ....metamodel.notices import NoticeLog
from ....metamodel.safety import Alternative, Formula, Module, SafetyModel, SchemeKind
from ....reliability.versions import PARAMETERS, Candidate, copy_of, describe
from ..front.problem import Contents, Genes
from .modules import ModuleSpace


@dataclass(frozen=True)
class Clause:
    """A rule that is broken if every gene of `used` is in use, and none of `unused`."""

    used: frozenset[int]
    unused: frozenset[int] = frozenset()

    def is_broken(self, designs: Genes, span: range) -> NDArray[np.bool_]:
        """Whether each design breaks the rule, judged only by the genes in `span`, which it has."""
        broken = np.ones(len(designs), bool)
        for genes, is_used in ((self.used, True), (self.unused, False)):
            for gene in filter(span.__contains__, genes):
                broken &= (designs[:, gene - span.start] > 0) == is_used
        return broken


class Software:
    """The modules that have candidate versions, as one row of genes.

    The other modules keep the choice that they have.
    """

    def __init__(
        self, model: SafetyModel, scheme_changes: Mapping[str, object], deadline: float | None
    ) -> None:
        self.model, self.deadline = model, deadline
        self.spaces = [
            ModuleSpace(module, copy_of(module.scheme, **scheme_changes), deadline)
            for module in model.modules
            if module.alternatives
        ]
        self.offered = [each for space in self.spaces for each in space.offered]
        """Every candidate version, whether or not it meets the deadline."""
        self.is_developed = any(each.development_time is not None for each in self.offered)
        """Whether any of them has a development time."""
        self.sizes = [size for space in self.spaces for size in space.sizes]
        ends = itertools.accumulate((len(space.sizes) for space in self.spaces), initial=0)
        self.spans = list(itertools.starmap(range, itertools.pairwise(ends)))
        self.clauses = list(self._clauses())

    def split(self, designs: Genes) -> Iterator[tuple[ModuleSpace, Genes]]:
        """Each module with its genes, of one design or of many."""
        for space, span in zip(self.spaces, self.spans, strict=True):
            yield space, designs[..., span.start : span.stop]

    def repair(self, design: list[int], random: Random) -> None:
        for space, span in zip(self.spaces, self.spans, strict=True):
            design[span.start : span.stop] = space.repair(design[span.start : span.stop], random)

    def broken_rules(self, designs: Genes) -> NDArray[np.int64]:
        count = np.zeros(len(designs), np.int64)
        for clause in self.clauses:
            count += clause.is_broken(designs, range(len(self.sizes)))
        return count

    def contents(self, design: Genes) -> Contents:
        chosen = {space.name: space.chosen(genes) for space, genes in self.split(design)}
        tests = {
            module: {each.name: each.tests for each in versions if each.tests is not None}
            for module, versions in chosen.items()
        }
        return Contents(
            {module: tuple(each.name for each in own) for module, own in chosen.items() if own},
            {module: counts for module, counts in tests.items() if counts},
            {
                space.name: _precise_alone(chosen[space.name])
                for space in self.spaces
                if space.scheme.kind is SchemeKind.MODIFIED_DUAL and chosen[space.name]
            },
        )

    def stored(self) -> list[int] | None:
        genes = [space.stored() for space in self.spaces]
        return None if None in genes else [gene for own in genes for gene in own or ()]

    def store(self, design: Genes) -> None:
        for space, genes in self.split(design):
            space.module.scheme = copy_of(space.scheme)
            space.store(self.model, genes)

    def assumptions(self) -> list[str]:
        if not self.spaces:
            return []
        modules: dict[str, list[str]] = {}
        for space in self.spaces:
            modules.setdefault(describe(space.scheme), []).append(space.name)
        return [
            *(f"Scheme of {abridged(names)}: {scheme}." for scheme, names in modules.items()),
            "Versions fail independently. Voters and comparators are perfect and free.",
        ]

    def note_assumptions(self, log: NoticeLog) -> None:
        unset = {
            (space.name, name.replace("_", "-"))
            for space in self.spaces
            for name in PARAMETERS[space.scheme.kind]
            if getattr(space.scheme, name) is None
        }
        faults = {each for each in unset if each[1] != "criterion"}
        settings = ", ".join(sorted({setting for _, setting in faults}))
        lead = f"the acceptance test and recovery are taken never to err where {settings} is not set under [selection]"
        log.add_all(Code.SELECTION_ASSUMED, lead, sorted({name for name, _ in faults}))

        lead = "a dual pair that disagrees is taken to guess, since criterion is not set under [selection]"
        log.add_all(Code.SELECTION_ASSUMED, lead, sorted(name for name, _ in unset - faults))

        if self.deadline is not None:
            lead = "versions with no delivery time are taken to meet the deadline"
            log.add_all(Code.SELECTION_ASSUMED, lead, self.lacking("lead_time"))

        closed = [module.name for module in self.model.modules if not module.alternatives]
        lead = "modules with no candidate versions keep their choice, and are no part of a design's cost or reliability"
        log.add_all(Code.SELECTION_ASSUMED, lead, closed)

    def lacking(self, figure: str) -> list[str]:
        """The names of the candidates for which a figure is not known."""
        offered = ((space, each) for space in self.spaces for each in space.offered)
        return [
            f"{space.name}.{each.name}" for space, each in offered if getattr(each, figure) is None
        ]

    def has(self, kind: SchemeKind, formula: Formula | None = None) -> bool:
        schemes = [space.scheme for space in self.spaces]
        return any(each.kind is kind and formula in (None, each.formula) for each in schemes)

    def positions(self) -> dict[Module, int]:
        return {space.module: position for position, space in enumerate(self.spaces)}

    def _clauses(self) -> Iterator[Clause]:
        alternatives = (each for space in self.spaces for each in space.module.alternatives)
        genes: dict[Alternative, int] = {each: gene for gene, each in enumerate(alternatives)}
        for rule in self.model.compatibility_rules:
            subject = genes[rule.alternative]
            if not (rule.requires or rule.excludes):
                raise InputError("a rule needs 'requires' or 'excludes'", rule.location)
            if rule.alternative in (*rule.requires, *rule.excludes):
                raise InputError(
                    f"the rule for '{rule.alternative.name}' names that alternative itself",
                    rule.location,
                )
            if rule.requires:
                yield Clause(frozenset([subject]), frozenset(genes[each] for each in rule.requires))
            yield from (Clause(frozenset([subject, genes[each]])) for each in rule.excludes)


def _precise_alone(pair: list[Candidate]) -> dict[str, float]:
    precise = min(pair, key=lambda each: each.error or 0.0)
    return {"failure_probability": precise.failure_probability, "error": precise.error or 0.0}
