"""The ways to make one module of its candidate versions."""

import itertools
import math
from dataclasses import dataclass
from random import Random

import numpy as np
from numpy.typing import NDArray

from ....documents.choices import complete_choice
from ....metamodel.diagnostics import InputError
from ....metamodel.instances import by_name
from ....metamodel.literals import spelling
from ....metamodel.safety import Choice, Formula, Module, SafetyModel, Scheme, SchemeKind
from ....reliability.schemes import PAIRS, Chances, Floats, Lineups, chances, mean_error
from ....reliability.versions import Candidate, candidates, check_figures, copy_of, parameters
from ..front.dominance import TOLERANCE
from ..front.problem import Genes
from .replacement import choose_versions

_UNUSED = Candidate("", 0.0, 1.0, 0.0, None, None, None, None)


@dataclass(frozen=True)
class ModuleFigures:
    """The reliability, cost and times of many designs of one module, an entry for each."""

    chances: Chances
    conditional: Chances
    cost: Floats
    time: Floats
    lead_time: Floats
    mean_error: Floats
    is_valid: NDArray[np.bool_]


class ModuleSpace:
    """All ways to fill one module with versions, as rows of genes.

    There is a gene for each of its alternatives: 0 if that is not used, or else its candidate.
    """

    def __init__(self, module: Module, scheme: Scheme, deadline: float | None) -> None:
        self.module, self.scheme, self.name = module, scheme, module.name
        check_figures(scheme, f"the scheme of module '{module.name}'")
        by_name(module.alternatives, "alternative")
        by_name((each for place in module.alternatives for each in place.versions), "version")
        offered = [
            [each for version in alternative.versions for each in candidates(version)]
            for alternative in module.alternatives
        ]
        self.offered = list(itertools.chain(*offered))
        self._refuse_what_is_no_pair()
        latest = math.inf if deadline is None else deadline * (1 + TOLERANCE)
        self._places = [
            [_UNUSED, *(each for each in place if (each.lead_time or 0) <= latest)]
            for place in offered
        ]
        self.sizes = list(map(len, self._places))
        self._usable = [place for place, size in enumerate(self.sizes) if size > 1]
        self._columns: dict[str, Floats] = {}

    @property
    def count(self) -> int:
        """How many designs `all_designs` gives."""
        if self.scheme.kind not in PAIRS:
            return math.prod(self.sizes) - 1
        offers = [size - 1 for size in self.sizes]
        return (sum(offers) ** 2 - sum(each * each for each in offers)) // 2

    def all_designs(self) -> Genes:
        designs = np.zeros((self.count, len(self.sizes)), np.int32)
        if self.scheme.kind in PAIRS:
            pairs = (
                (places, genes)
                for places in itertools.combinations(self._usable, 2)
                for genes in itertools.product(*(range(1, self.sizes[each]) for each in places))
            )
            for design, (places, genes) in zip(designs, pairs, strict=True):
                design[list(places)] = genes
        else:
            rest = np.arange(1, self.count + 1)
            for place, size in enumerate(self.sizes):
                rest, designs[:, place] = np.divmod(rest, size)
        return designs

    def repair(self, genes: list[int], random: Random) -> list[int]:
        """The genes with as many versions as the scheme takes, where the deadline leaves enough."""
        fewest, most = (2, 2) if self.scheme.kind in PAIRS else (1, len(genes))
        used = [place for place, gene in enumerate(genes) if gene]
        if len(used) > most:
            for place in random.sample(used, len(used) - most):
                genes[place] = 0
        elif len(used) < fewest <= len(self._usable):
            free = [place for place in self._usable if not genes[place]]
            for place in random.sample(free, fewest - len(used)):
                genes[place] = random.randrange(1, self.sizes[place])
        return genes

    def figures(self, designs: Genes) -> ModuleFigures:
        designs = np.asfortranarray(designs)
        used, kind = designs.T > 0, self.scheme.kind
        lineups = Lineups(
            used,
            right=self._each("reliability", designs),
            wrong=self._each("failure_probability", designs),
            error=self._each("error", designs),
        )
        counts = used.sum(axis=0)
        is_valid = counts == 2 if kind in PAIRS else counts > 0
        error = lineups.constant(0.0)
        if kind is SchemeKind.MODIFIED_DUAL:
            error = mean_error(lineups)
            is_valid &= (used & (lineups.error < lineups.error.max(axis=0))).any(axis=0)
        own = conditional = chances(self.scheme, lineups)
        if kind is SchemeKind.CONSENSUS_RECOVERY_BLOCK:
            conditional = chances(self.scheme, lineups, Formula.CONDITIONAL)
        return ModuleFigures(
            chances=own,
            conditional=conditional,
            cost=self._each("cost", designs).sum(axis=0),
            time=self._each("development_time", designs).sum(axis=0),
            lead_time=self._each("lead_time", designs).max(axis=0),
            mean_error=error,
            is_valid=is_valid,
        )

    def chosen(self, genes: Genes) -> list[Candidate]:
        return [place[gene] for place, gene in zip(self._places, genes, strict=True) if gene]

    def stored(self) -> list[int] | None:
        """The genes of the module's choice, if it was made under this scheme and can still be."""
        choice = self.module.choice
        if choice is None:
            return [0] * len(self.sizes)
        wanted = {(version.name, version.tests) for version in choice.versions}
        genes = [
            next((gene for gene, each in enumerate(place) if (each.name, each.tests) in wanted), 0)
            for place in self._places
        ]
        schemes = [(each.kind, parameters(each)) for each in (choice.scheme, self.scheme)]
        return (
            genes if schemes[0] == schemes[1] and np.count_nonzero(genes) == len(wanted) else None
        )

    def choice(self, model: SafetyModel, genes: Genes) -> Choice | None:
        """The versions that the genes stand for, with their logic. It is no part of the model yet."""
        if not (versions := [candidate.as_chosen() for candidate in self.chosen(genes)]):
            return None
        choice = Choice(scheme=copy_of(self.scheme), versions=versions)
        complete_choice(model, self.module, choice)
        return choice

    def store(self, model: SafetyModel, genes: Genes) -> None:
        """Put a choice in the model. With no version in use, the module is left with none."""
        if choice := self.choice(model, genes):
            choose_versions(model, self.module, choice)
        else:
            self.module.choice = None

    def _each(self, figure: str, designs: Genes) -> Floats:
        """A figure of the candidate in each place of each design."""
        if figure not in self._columns:
            column = self._columns[figure] = np.zeros((len(self.sizes), max(self.sizes)))
            for row, place in zip(column, self._places, strict=True):
                row[: len(place)] = [getattr(each, figure) or 0.0 for each in place]
        rows = zip(self._columns[figure], designs.T, strict=True)
        return np.array([row.take(genes) for row, genes in rows])

    def _refuse_what_is_no_pair(self) -> None:
        module, kind = self.module, self.scheme.kind
        if kind in PAIRS and len(module.alternatives) < 2:
            raise InputError(
                f"the scheme {spelling(kind)} needs two alternatives, and module '{module.name}' has one",
                module.location,
            )
        if kind is not SchemeKind.MODIFIED_DUAL:
            return
        for version in (each for place in module.alternatives for each in place.versions):
            if version.error is None:
                raise InputError(
                    f"version '{version.name}' has no 'error', which the scheme modified-dual needs",
                    version.location,
                )
        if len({each.error for each in self.offered}) < 2:
            raise InputError(
                f"the scheme modified-dual needs a precise and a rough version, but those of module '{module.name}' all have the same 'error'",
                module.location,
            )
