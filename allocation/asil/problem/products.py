"""State the allocation problem of a document, which is one product or a line of them."""

from collections.abc import Mapping
from typing import NamedTuple

from ....analysis.results import Analysis
from ....documents.document import Document
from ....documents.variants import each_variant
from ....metamodel.asil import CostTable
from ....metamodel.notices import NoticeLog
from ....metamodel.safety import Asil
from .definition import AllocationProblem
from .formulation import formulate
from .joint import JointProblem


class Product(NamedTuple):
    """A model or one of its variants, with its own problem and the notices so far."""

    document: Document
    analysis: Analysis
    problem: AllocationProblem
    log: NoticeLog


def products_of(
    document: Document,
    analysis: Analysis,
    cost_table: CostTable,
    per_component: bool,
    fixed: Mapping[str, Asil | str],
) -> dict[str, Product]:
    """The variants by name, or the one product under the empty name."""

    def product(name: str, own: Document) -> Product:
        found = analysis.variants.get(name, analysis)
        log = NoticeLog(found.notices)
        return Product(
            own, found, formulate(found, own, cost_table, per_component, fixed, log), log
        )

    return each_variant(document, product) or {"": product("", document)}


def problem_of(
    analysis: Analysis, products: Mapping[str, Product]
) -> tuple[AllocationProblem, JointProblem | None]:
    """The one problem of these products, and for a product line, how it is made up."""
    if not analysis.variants:
        return products[""].problem, None
    joint = JointProblem(analysis, {name: each.problem for name, each in products.items()})
    return joint.problem, joint
