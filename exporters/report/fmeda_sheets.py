"""The hardware metrics and the FMEDA as sheets, in which every derived figure is a live formula."""

import itertools
import math

from ...analysis.hardware.fmeda import FmedaRow
from ...analysis.hardware.goals import PMHF_METHOD, GoalMetrics, Metric, MetricValue
from ...analysis.hardware.metrics import HardwareMetrics
from ...analysis.trees.masks import set_bits
from .spreadsheet import Cell, CellFormula, Column, Worksheet
from .verdicts import Tone

_MOST_RANGES = 250
"""The most cell ranges in one SUM. Excel takes 255 arguments."""
_FIT, _SMALL_FIT, _SHARE = "#,##0.0000", "0.000E+00", "0.00%"
_FMEDA_COLUMNS = [
    Column("Safety goal", 18),  # A
    Column("Failure mode", 30),  # B
    Column("Class", 15),  # C
    Column("Safety mechanism", 22),  # D
    Column("Rate (FIT)", 12, _FIT),  # E
    Column("Hardware rate (FIT)", 13, _FIT),  # F
    Column("Coverage", 11, _SHARE),  # G
    Column("Latent coverage", 11, _SHARE),  # H
    Column("Time to repair (h)", 11),  # I
    Column("Single-point or residual (FIT)", 17, _FIT),  # J
    Column("Multiple-point (FIT)", 15, _FIT),  # K
    Column("Latent (FIT)", 13, _FIT),  # L
    Column("Multiple-point rate of its partners (FIT)", 20, _FIT),  # M
    Column("Dual-point (FIT)", 13, _SMALL_FIT),  # N
    Column("Assumed", 70),
]
_GOAL_COLUMNS = [
    Column("Safety goal", 18),  # A
    Column("ASIL", 8),  # B
    Column("Lifetime (h)", 14, "#,##0"),  # C
    Column("Total (FIT)", 12, _FIT),  # D
    *(Column("SPFM", 10, _SHARE), Column("At least", 10, _SHARE), Column("Result", 11)),  # E to G
    *(Column("LFM", 10, _SHARE), Column("At least", 10, _SHARE), Column("Result", 11)),  # H to J
    *(Column("PMHF (FIT)", 13, _FIT), Column("Below", 9), Column("Result", 11)),  # K to M
    Column("Remarks, as of this report", 70),  # N
    Column("Cut sets of three or more, as of this report (FIT)", 24, _SMALL_FIT),  # O
]
_PLACES = {
    Metric.SPFM: ("E", ">=", "F"),
    Metric.LFM: ("H", ">=", "I"),
    Metric.PMHF: ("K", "<", "L"),
}


def fmeda_sheets(result: HardwareMetrics) -> list[Worksheet]:
    """One sheet with a row for each goal, and one with its failure modes and their total."""
    goals: list[list[Cell]] = []
    rows: list[list[Cell]] = []
    tones = {}
    for goal_line, goal in enumerate(result.goals, 2):
        lines = {row.event: line for line, row in enumerate(goal.rows, len(rows) + 2)}
        lifetime = f"'Hardware metrics'!$C${goal_line}"
        for row in goal.rows:
            cells = _row(goal, row, lines, lifetime)
            blanks = [None] * (len(_FMEDA_COLUMNS) - 1 - len(cells))
            rows.append([*cells, *blanks, " ".join(row.assumptions) or None])
        tones[len(rows)] = Tone.NOTE
        rows.append(_total(goal, len(rows) + 2))
        goals.append(_goal(goal, goal_line, len(rows) + 1))
    return [
        Worksheet("Hardware metrics", _GOAL_COLUMNS, goals, has_filter=False),
        Worksheet("FMEDA", _FMEDA_COLUMNS, rows, tones, has_filter=False),
    ]


def _row(goal: GoalMetrics, row: FmedaRow, lines: dict[int, int], lifetime: str) -> list[Cell]:
    fault, at = row.fault, lines[row.event]
    names: list[Cell] = [goal.hazard, fault.name, row.role, fault.mechanism]
    if fault.fit is None:
        return [*names, "unknown"]
    in_total = (
        CellFormula(f"E{at}", fault.fit) if fault.hardware_fit == fault.fit else fault.hardware_fit
    )
    names += [fault.fit, in_total if fault.is_hardware else None]
    if row.coverage is None:
        return names
    residual = CellFormula(f"E{at}*(1-G{at})", row.residual_fit)
    if not row.can_be_latent:
        return [*names, row.coverage, None, None, residual]
    repair = goal.lifetime if fault.time_to_repair == math.inf else fault.time_to_repair
    cells = [*names, row.coverage, fault.latent_coverage, repair, residual]
    cells.append(CellFormula(f"E{at}*G{at}", row.covered_fit))
    cells.append(CellFormula(f"K{at}*(1-H{at})", row.latent_fit))
    if row.partners and goal.dual_point_fit is not None:
        stay = f"MIN(I{at}+0,{lifetime}/2)" if goal.lifetime else f"I{at}"
        presence = f"(L{at}*{lifetime}/2+(K{at}-L{at})*{stay})*1E-9"
        cells += [_partners(row, lines), CellFormula(f"{presence}*M{at}", row.dual_point_fit)]
    return cells


def _partners(row: FmedaRow, lines: dict[int, int]) -> Cell:
    """The cell for the total rate of the faults with which a fault forms a cut set.

    It is a formula over their rows, or a plain value if those are too scattered.
    """
    ordered = sorted(lines[event] for event in set_bits(row.partners))
    ranges = []
    for _, run in itertools.groupby(enumerate(ordered), key=lambda pair: pair[1] - pair[0]):
        first, *others = (line for _, line in run)
        ranges.append(f"K{first}:K{others[-1]}" if others else f"K{first}")
    if len(ranges) > _MOST_RANGES:
        return row.partner_fit
    return CellFormula(f"SUM({','.join(ranges)})", row.partner_fit)


def _total(goal: GoalMetrics, line: int) -> list[Cell]:
    sums = {"F": goal.total_fit, "J": goal.residual_fit, "L": goal.latent_fit}
    sums["N"] = goal.dual_point_fit
    cells: list[Cell] = [goal.hazard, "Total", *[" "] * (len(_FMEDA_COLUMNS) - 2)]
    for column, value in sums.items():
        formula = f"SUM({column}{line - len(goal.rows)}:{column}{line - 1})"
        cells[ord(column) - ord("A")] = "unknown" if value is None else CellFormula(formula, value)
    return cells


def _goal(goal: GoalMetrics, line: int, total_line: int) -> list[Cell]:
    total, residual, latent, dual_point = (f"FMEDA!{column}{total_line}" for column in "FJLN")
    formulas = {
        Metric.SPFM: _rest(residual, total),
        Metric.LFM: _rest(latent, f"({total}-{residual})"),
        Metric.PMHF: f"{residual}+{dual_point}+O{line}",
    }
    cells: list[Cell] = [goal.hazard, "none" if goal.asil is None else goal.asil, goal.lifetime]
    cells.append("unknown" if goal.total_fit is None else CellFormula(total, goal.total_fit))
    for figure in goal.figures:
        formula = formulas[figure.metric]
        cells.append("unknown" if figure.value is None else CellFormula(formula, figure.value))
        cells += [figure.target, _outcome(figure, line)]
    remarks = "\n".join([*goal.advice(1), f"The PMHF is {PMHF_METHOD}."])
    return [*cells, remarks, goal.higher_order_fit]


def _rest(part: str, whole: str) -> str:
    return f"IF({part}<=0,1,IF({whole}>{part},1-{part}/{whole},0))"


def _outcome(figure: MetricValue, line: int) -> Cell:
    if figure.met is None:
        return figure.verdict
    value, comparison, target = _PLACES[figure.metric]
    test = f"ROUND({value}{line},12){comparison}{target}{line}"
    return CellFormula(f'IF({test},"met","MISSED")', figure.verdict)
