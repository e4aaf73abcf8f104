"""Tables are damaged as people damage them, and no damage may give a better result unnoticed.

The measure is the result of the table before the damage.
"""

import csv
import io
from collections import Counter
from random import Random

import pytest
from openpyxl.utils import get_column_letter

import asilkit
from tests.support.hardware import data
from tests.support.workbooks import workbook

ERRORS = [
    "#REF!",
    "#NV",
    "#N/B",
    "#DIV/0!",
    "#¡VALOR!",
    "Err:502",
    "FALSCH",
    "k.A.",
    "2026-03-01",
    "=B2*2",
]


def as_text(rows):
    text = io.StringIO()
    csv.writer(text).writerows(rows)
    return text.getvalue()


def saved(rows, draw):
    return workbook(Sheet1=rows) if draw.random() < 0.25 else as_text(rows)


def a_cell(rows, draw):
    return draw.randrange(1, len(rows)), draw.randrange(len(rows[0]) - 1)


def moved_column(rows, draw):
    source, target = draw.sample(range(len(rows[0])), 2)
    for row in rows:
        row.insert(target, row.pop(source))
    return saved(rows, draw)


def column_moved_from_its_heading(rows, draw):
    source = draw.randrange(len(rows[0]))
    for row in rows[1:]:
        row.append(row[source])
        row[source] = ""
    return saved(rows, draw)


def renamed_column(rows, draw):
    old = rows[0][at := draw.randrange(len(rows[0]))]
    rows[0][at] = draw.choice([old[1:], old[:-1], f"{old} (old)", f"new {old}", "Spalte1", ""])
    return saved(rows, draw)


def joined_columns(rows, draw):
    at = draw.randrange(len(rows[0]) - 1)
    return saved([[*row[:at], " ".join(row[at : at + 2]), *row[at + 2 :]] for row in rows], draw)


def merged_cells(rows, draw):
    """As a spreadsheet does it without a warning: over a cell that is empty."""
    pairs = [
        (at, column)
        for at, row in enumerate(rows, 1)
        for column in range(1, len(row))
        if row[column - 1] and not row[column]
    ]
    ranges = [
        f"{get_column_letter(column)}{at}:{get_column_letter(column + 1)}{at}"
        for at, column in draw.sample(pairs, min(len(pairs), 1))
    ]
    return workbook(merged=ranges, Sheet1=rows)


def wrapped_row(rows, draw):
    at, column = a_cell(rows, draw)
    rows[at : at + 1] = rows[at][: column + 1], rows[at][column + 1 :]
    return as_text(rows)


def shifted_row(rows, draw):
    at, column = a_cell(rows, draw)
    rows[at].insert(column, "")
    return saved(rows, draw)


def error_in_a_cell(rows, draw):
    rows[draw.randrange(1, len(rows))][draw.randrange(len(rows[0]))] = draw.choice(ERRORS)
    return saved(rows, draw)


def header_sorted_down(rows, draw):
    rows.insert(draw.randrange(1, len(rows) - 1), rows.pop(0))
    return saved(rows, draw)


DAMAGES = [
    moved_column,
    column_moved_from_its_heading,
    renamed_column,
    joined_columns,
    merged_cells,
    wrapped_row,
    shifted_row,
    error_in_a_cell,
    header_sorted_down,
]
EVENTS = ["pump.Stuck", "valve.Open", "ecu.Halt", "relay.Welded", "sensor.Drift", "HOSE-BURST"]
MODES = ["shunt.Open", "shunt.Drift", "cpu.Wrong", "guard.Dead"]


class Lists:
    """Each set must still demand its level: some set that was read lies within it, and rates as high."""

    settings = "asil = 'A'\ncut-sets.complete = true"

    def rows(self, draw):
        sets = [draw.sample(EVENTS, size) for size in draw.sample([1, 2, 2, 3], 4)]
        starts = [
            [str(at), *hazard]
            for at, hazard in enumerate([("Loss", "D")] * 2 + [("Drag", "B")] * 2, 1)
        ]
        if draw.random() < 0.5:
            header = ["event 1", "event 2", "event 3", "comment"]
            cells = [[*each, *[""] * (4 - len(each))] for each in sets]
        else:
            header = ["cut set", "order", "probability"]
            cells = [[" * ".join(each), str(len(each)), "1e-5"] for each in sets]
        return [
            ["No", "hazard", "asil", *header],
            *(a + b for a, b in zip(starts, cells, strict=True)),
        ]

    def load(self, path, config):
        return asilkit.load(path)

    def result(self, document):
        hazards = asilkit.analyse(document).hazards
        return {(each.asil, frozenset(names)) for each in hazards for names in each.cut_sets()}

    def is_better(self, before, after):
        named = [frozenset().union(*(names for _, names in each)) for each in (before, after)]
        return not named[0] <= named[1] or not all(
            any(now >= level and read <= names for now, read in after) for level, names in before
        )


class FailureData:
    """The model's own figures are better than the table's, so each cell that is lost shows."""

    settings = "hardware.table = 'table.csv'"

    def rows(self, draw):
        shares = ["", "n/a", "60%", "90%", "90%"]
        cells = [
            [*mode.split("."), str(draw.randrange(10, 99)), *draw.sample(shares, 2), ""]
            for mode in MODES
        ]
        return [
            ["part", "failure mode", "rate (FIT)", "coverage", "latent coverage", "comment"],
            *cells,
        ]

    def load(self, path, config):
        best = {"rate": "1 FIT", "coverage": "99%", "latent-coverage": "99%"}
        cause = "shunt.Open OR shunt.Drift OR (cpu.Wrong AND guard.Dead)"
        return asilkit.from_dict(data(cause, {each: dict(best) for each in MODES}), config=config)

    def result(self, document):
        (goal,) = asilkit.metrics(document).goals
        return goal.spfm, goal.lfm, -goal.pmhf_fit

    def is_better(self, before, after):
        return any(new > old + 1e-12 for old, new in zip(before, after, strict=True))


class Versions:
    """Any version that differs could be chosen wrongly."""

    settings = "selection.deadline = 9"

    def rows(self, draw):
        cells = [
            [
                module,
                version,
                f"0.{draw.randrange(80, 99)}",
                *map(str, draw.sample(range(2, 9), 2)),
                "",
            ]
            for module in ("brake", "steer")
            for version in ("first", "second")
        ]
        return [["module", "version", "reliability", "cost", "delivery time", "comment"], *cells]

    def load(self, path, config):
        return asilkit.load(path)

    def result(self, document):
        return {
            (module.name, each.name, each.reliability, each.cost, each.delivery_time)
            for module in document.model.modules
            for alternative in module.alternatives
            for each in alternative.versions
        }

    def is_better(self, before, after):
        return {each[2:] for each in before} != {each[2:] for each in after}


class Levels:
    """The table has a level that is too low, and the check must go on failing."""

    settings = "cut-sets.complete = true"

    def rows(self, draw):
        levels = draw.sample(["D", "D", "D", "C"], 4)
        cells = [[*each, "team", ""] for each in zip(MODES, levels, strict=True)]
        return [["failure mode", "allocated asil", "owner", "rationale"], *cells]

    def load(self, path, config):
        listed = path.with_name("list.csv")
        listed.write_text("cut set\n" + "\n".join(MODES))
        return asilkit.load(listed, asil="D", levels_from=path)

    def result(self, document):
        return asilkit.check(document).ok

    def is_better(self, before, after):
        return after or before


@pytest.mark.parametrize("kind", [Lists, FailureData, Versions, Levels])
@pytest.mark.parametrize(
    "seeds", [range(3), pytest.param(range(3, 25), marks=pytest.mark.sweep)], ids=["few", "many"]
)
def test_no_damage_gives_a_better_result_unnoticed(write, kind, seeds):
    kind, counts, unnoticed = kind(), Counter(), []
    config = write(kind.settings, "asilkit.toml")

    def outcome(content):
        document = kind.load(write(content, "table.csv"), config)
        return kind.result(document), [each for each in document.warnings if each.kind != "remark"]

    for seed in seeds:
        draw = Random(seed)
        rows = kind.rows(draw)
        before, doubts = outcome(as_text(rows))
        assert doubts == []
        for damage in DAMAGES:
            try:
                after, doubts = outcome(content := damage([list(row) for row in rows], draw))
            except asilkit.InputError:
                assert damage is not moved_column
                counts["refused"] += 1
                continue
            assert damage is not moved_column or (after, doubts) == (before, [])
            counts["gap" if doubts else "read"] += 1
            if not doubts and kind.is_better(before, after):
                unnoticed.append(
                    (seed, damage.__name__, content if isinstance(content, str) else "")
                )
    print(dict(counts))
    assert unnoticed == []
    assert counts["refused"] > 0 < counts["read"]
