"""The rows of the decomposition and of the worksheet, which the page and the workbook share."""

from dataclasses import dataclass

from ...allocation.asil.argument.points import DecompositionPoint
from ...allocation.asil.argument.sharing import CouplingFactors
from ...allocation.asil.argument.what_if import ClaimPrice
from ...allocation.asil.argument.worksheet import ComponentPair
from ...allocation.report import Report


@dataclass(frozen=True)
class PointRow:
    point: DecompositionPoint
    shares_as: int | None
    """The number of an earlier point whose branches share the same failure modes."""


@dataclass(frozen=True)
class PairRow:
    pair: ComponentPair
    points: list[int]
    shared: CouplingFactors
    price: ClaimPrice | None
    """The extra cost if the pair's claims fail; None unless prices were asked for."""


def point_rows(report: Report, most: int) -> list[PointRow]:
    rows, first = [], dict[tuple[str, ...], int]()
    for point in [] if report.rated is None else report.rated.decomposition.points[:most]:
        number = first.setdefault(tuple(point.shared), point.number)
        rows.append(PointRow(point, number if point.shared and number < point.number else None))
    return rows


def pair_rows(report: Report, most: int) -> list[PairRow]:
    if (rated := report.rated) is None:
        return []
    return [
        PairRow(
            pair,
            [each.number for each in rated.points_needing(pair)],
            rated.worksheet.shared_by(pair),
            None if report.prices is None else report.prices.get(pair, ClaimPrice()),
        )
        for pair in rated.worksheet.pairs[:most]
    ]
