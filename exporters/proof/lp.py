"""The cut sets that force the optimum as an integer programme in the CPLEX LP format."""

import itertools
import re
from collections.abc import Iterable, Iterator
from fractions import Fraction

from ...allocation.asil.problem.decomposition import independent_terms
from ...allocation.asil.problem.definition import AllocationProblem, Requirement
from ...analysis.trees.cut_sets import Events
from ...metamodel.asil import plain_number
from ...metamodel.safety import Asil
from .text import one_line

_STEPS = list(Asil)[1:]
_LONGEST_NAME = 60
_LONGEST_COMMENT = 200
"""The most characters in a comment. Some readers refuse long names and lines."""

_LEGEND = """\
The binary m1_NAME_B is 1 if failure mode 1 has at least level B, so its four binaries add up to its level.
g1_B can be 1 only if a member of dependent group 1, among those in the cut set, has at least level B.
The variable 'one' carries the cost of having everything at QM.
A cut set of two has a row for each split: if one member is below a level, the other must make up the rest."""


def integer_programme(
    problem: AllocationProblem, forcing: list[tuple[Requirement, Events]]
) -> Iterator[str]:
    stems = [
        f"m{event}_{re.sub(r'[^A-Za-z0-9]+', '_', name)[-_LONGEST_NAME:]}"
        for event, name in enumerate(problem.names, 1)
    ]
    yield from map(_comment, _LEGEND.splitlines())
    yield from (
        _comment(f"{stem}: {name}") for stem, name in zip(stems, problem.names, strict=True)
    )
    yield "Minimize"
    yield f" cost: {_number(sum((item.costs[0] for item in problem.items), Fraction()))} one"
    for item in problem.items:
        rises = zip(_STEPS, itertools.pairwise(item.costs), strict=True)
        stem = stems[item.events[0]]
        yield from (f"  + {_number(high - low)} {stem}_{step}" for step, (low, high) in rises)
    yield "Subject To"
    yield " one = 1"
    yield from _levels(problem, stems)
    groups: dict[Events, str] = {}
    for requirement, cut_set in forcing:
        terms = [
            stems[term[0]]
            if len(term) == 1
            else groups.setdefault(tuple(term), f"g{len(groups) + 1}")
            for term in independent_terms(cut_set, problem.group_of)
        ]
        names = ", ".join(problem.names[event] for event in cut_set)
        yield _comment(f"{requirement.hazard} needs {requirement.level} from {names}")
        yield from _cut_set(terms, _STEPS[: requirement.level])
    for (members, stem), step in itertools.product(groups.items(), _STEPS):
        yield f" {_sum(f'{stems[event]}_{step}' for event in members)} - {stem}_{step} >= 0"
    yield "Binary"
    for stem in (*stems, *groups.values()):
        yield " " + " ".join(f"{stem}_{step}" for step in _STEPS)
    yield "End"


def _levels(problem: AllocationProblem, stems: list[str]) -> Iterator[str]:
    """The rows that make four binaries encode a level, and the engineer's bounds and equalities."""
    for variable in problem.variables:
        first, *others = (stems[event] for event in variable.events)
        for lower, higher in itertools.pairwise(_STEPS):
            yield f" {first}_{lower} - {first}_{higher} >= 0"
        for other, step in itertools.product(others, _STEPS):
            yield f" {first}_{step} - {other}_{step} = 0"
        if variable.lowest > Asil.QM:
            yield f" {first}_{Asil(variable.lowest)} = 1"
        if variable.highest < Asil.D:
            yield f" {first}_{Asil(variable.highest + 1)} = 0"


def _cut_set(terms: list[str], steps: list[Asil]) -> Iterator[str]:
    if len(terms) == 1:
        yield f" {terms[0]}_{steps[-1]} = 1"
    elif len(terms) == 2:
        for first, second in zip(steps, reversed(steps), strict=True):
            yield f" {terms[0]}_{first} + {terms[1]}_{second} >= 1"
    else:
        yield f" {_sum(f'{term}_{step}' for term in terms for step in steps)} >= {len(steps)}"


def _sum(variables: Iterable[str]) -> str:
    return "\n  + ".join(variables)


def _number(value: Fraction) -> str:
    return repr(plain_number(value))


def _comment(text: str) -> str:
    text = one_line(text)
    return f"\\ {text if len(text) <= _LONGEST_COMMENT else text[:_LONGEST_COMMENT] + '...'}"
