"""The versions and implementations that a model can choose from, as a report shows them."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass

from ...analysis.resources.limits import Limits
from ...documents.document import Document
from ...metamodel.codes import Code
from ...metamodel.diagnostics import InputError, LimitError, suggestion
from ...metamodel.notices import Notice, NoticeLog, WithNotices
from .formulation import has_choices
from .front.results import Design, Selection
from .select import select

FURTHER_OBJECTIVES = ("hazards", "weight", "asil-cost")


@dataclass(frozen=True)
class Designs(WithNotices):
    """The Pareto front in a report, or the reason why there is none."""

    selection: Selection | None
    """The selection that holds the front; None if there is no front to find."""
    notices: list[Notice]

    @property
    def marked(self) -> Design | None:
        """The design that the fault trees show, or else the one that `select` would choose."""
        return (self.selection.stored or self.selection.chosen) if self.selection else None

    def role(self, design: Design) -> str:
        assert self.selection
        roles = {"in the model": self.selection.stored, "proposed": self.selection.chosen}
        return ", ".join(role for role, each in roles.items() if each == design)

    def listed(self, most: int) -> list[Design]:
        """The front, or `most` designs spread evenly over it, and those that have a role."""
        assert self.selection
        stored = self.selection.stored
        off_front = [stored] if stored and not stored.number else []
        return off_front + self.selection.front.spread(most, stored, self.selection.chosen)


def find_designs(
    document: Document,
    compare_by: Collection[str],
    cost: str | Sequence[float] | None,
    limits: Limits,
) -> Designs | None:
    """The front for a report, or None if there is nothing to choose from. The model is not changed."""
    for name in compare_by:
        if name not in FURTHER_OBJECTIVES:
            raise InputError(
                f"designs cannot be compared by '{name}'", hint=suggestion(name, FURTHER_OBJECTIVES)
            )
    if not (compare_by or has_choices(document.model)):
        return None
    try:
        selection = select(
            document,
            hazards="hazards" in compare_by,
            weight="weight" in compare_by,
            asil_cost="asil-cost" in compare_by,
            cost=cost if "asil-cost" in compare_by else None,
            limits=limits,
            store=False,
        )
    except (InputError, LimitError) as error:
        log = NoticeLog()
        log.say(
            Code.SELECTION_ASSUMED, f"there is no Pareto front: {error.message}", error.location
        )
        return Designs(None, log.notices())
    return Designs(selection, selection.notices)
