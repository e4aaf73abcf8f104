"""Compare two safety concepts, each with the levels that it holds or would get."""

from collections.abc import Mapping
from dataclasses import dataclass

from ..analysis.hazards import analyse_as_needed
from ..analysis.resources.limits import Limits
from ..analysis.results import Analysis
from ..documents.document import Document, expect_document
from ..metamodel.credits import CreditKind
from ..metamodel.safety import Asil
from .asil.allocate import allocate, need_of_levels
from .asil.changes.baseline import is_approved, noted_entry
from .asil.changes.comparison import Difference, changes_between
from .asil.changes.kinds import summarise
from .asil.changes.renames import find_renames, new_name
from .asil.changes.source import FinishedConcept
from .asil.changes.summary import Names, Summary
from .asil.changes.variants import counterpart, joint_changes
from .asil.check import CheckResult, check
from .asil.findings import Rule
from .asil.results import Levels
from .report import holds_levels


def diff(old: Document | None, new: Document, *, limits: Limits | None = None) -> Difference:
    """What has changed from one model to another, what is worse first. Neither is changed.

    The two may be of any formats, and each has its own settings. Where `old` is None, everything
    is new. A model that holds no levels gets the optimum that is nearest to the other's levels, so
    a tie between optima is no change.
    """
    limits = limits or Limits()
    if old is None:
        after = _State.of(new, limits, {})
        return after.since({})
    before = _State.of(old, limits, {})
    after = _State.of(new, limits, before.result.levels)
    if after.result.levels != before.result.levels:
        renames = {
            was: now
            for name, each in after.summaries.items()
            for was, now in find_renames(counterpart(name, each, before.summaries), each)[0].items()
        }
        names = {name: new_name(name, renames) for name in before.result.levels}
        if renames:
            after = after.near({names[name]: each for name, each in before.result.levels.items()})
        levels = after.result.levels
        before = before.near({name: levels[each] for name, each in names.items() if each in levels})
    facts = [each.facts for state in (before, after) for each in state.summaries.values()]
    if _first_file(old) != _first_file(new):  # Two models are expected to have different files.
        for each in facts:
            each["input"] = {}
    elif noted_entry(old) and not is_approved(new):
        for summary in before.summaries.values():
            summary.facts["demand"]["[[baseline]]",] = ""
    if old.format != new.format:
        # Some formats need ports of their own for the logic, or keep only the effect of a statement.
        for each in facts:
            each["connection"] = {}
            each["credit"] = {
                names: ""
                for names in each["credit"]
                if not names[0].startswith(CreditKind.NARROWING)
            }
    return after.since(before.summaries)


@dataclass(frozen=True)
class _State:
    """One of the two models, with its levels and its summary."""

    document: Document
    limits: Limits
    result: Levels
    summaries: dict[str, Summary]
    """The summary of each variant, or the only one under the empty name."""
    is_stored: bool

    @classmethod
    def of(
        cls,
        document: Document,
        limits: Limits,
        near: Mapping[str, Asil],
        analysis: Analysis | None = None,
    ) -> "_State":
        expect_document(document)
        analysis = analysis or analyse_as_needed(document, limits, need_of_levels(document))
        is_stored = holds_levels(analysis)
        result = (
            check(document, limits=limits, analysis=analysis, baseline=False, optimum=False)
            if is_stored
            else _allocated(document, analysis, limits, near)
        )
        summaries = {
            name: summarise(FinishedConcept(own, each, _findings(each, result)))
            for (name, own), each in zip(
                (document.variants or {"": document}).items(), result.products, strict=True
            )
        }
        return cls(document, limits, result, summaries, is_stored)

    def near(self, levels: Mapping[str, Asil]) -> "_State":
        """This state with the optimum nearest to these levels; unchanged if its levels are stored."""
        if self.is_stored or levels.items() <= self.result.levels.items():
            return self
        return _State.of(self.document, self.limits, levels, self.result.analysis)

    def since(self, old: Mapping[str, Summary]) -> Difference:
        changes = {
            name: changes_between(counterpart(name, each, old), each, own.analysis.architecture)
            for (name, each), own in zip(self.summaries.items(), self.result.products, strict=True)
        }
        return Difference(joint_changes(changes), self.result.notices)


def _findings(product: Levels, whole: Levels) -> dict[Names, str]:
    """The first message of each rule and subject that fails in a product, or in its line as a whole."""
    if not isinstance(whole, CheckResult):
        return (
            {} if whole.cost is not None else {(Rule.CONSTRAINT.value,): "no allocation is valid"}
        )
    assert isinstance(product, CheckResult)
    of_others = {
        (each.rule, each.subject) for own in whole.variants.values() for each in own.findings
    }
    of_line = (each for each in whole.findings if (each.rule, each.subject) not in of_others)
    findings = [*product.findings, *of_line]
    return {(each.rule.value, each.subject): each.message for each in reversed(findings)}


def _allocated(
    document: Document, analysis: Analysis, limits: Limits, near: Mapping[str, Asil]
) -> Levels:
    """Allocate levels without storing them, choosing the optimum nearest to `near`.

    Among equal costs the solver keeps the levels that a model holds, so `near` is put in for the run.
    """
    modes = [pair for each in analysis.products for pair in each.architecture.failure_modes.items()]
    try:
        for name, mode in modes:
            mode.asil = near.get(name)
        return allocate(document, limits=limits, analysis=analysis, store=False)
    finally:
        for _, mode in modes:
            mode.asil = None


def _first_file(document: Document) -> object:
    return document.sources[0].path if document.sources else None
