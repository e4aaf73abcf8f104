import math

import pytest

from tests.support import hiphops
from tests.support.channels import channels
from tests.support.pages import records


def test_every_sheet_has_a_filter_and_a_frozen_header(reported, example):
    book = reported(example("brake-system"), "--cut-sets", 150, form="xlsx")
    assert book.sheetnames == [
        *("Summary", "Warnings", "Goals", "Hazards", "Decomposition", "Dependent failure analysis"),
        *(
            "Dependent failures",
            "Independence claims",
            "Allocation",
            "Cut sets by order",
            "Cut sets",
            "FMEA",
            "Importance",
            "Likeliest cut sets",
            "Credits",
            "Made from",
        ),
    ]
    for sheet in book:
        assert (sheet.freeze_panes, sheet.auto_filter.ref) == ("A2", sheet.dimensions)
    wide = book["Dependent failure analysis"]
    assert (wide.page_setup.fitToWidth, wide.print_title_cols) == (3, "$A:$D")
    assert sum(row["Cost"] for row in records(book["Allocation"])) == 830
    assert sum(row["Minimal cut sets"] for row in records(book["Cut sets by order"])) == 11_573
    unlisted = sum(row["Cut sets not shown"] for row in records(book["Hazards"]))
    assert len(records(book["Cut sets"])) == 11_573 - unlisted == 2 * 103 + 4 * 150
    assert dict(book["Summary"].values)["Not shown"].startswith(f"{unlisted:,} of the minimal")


def test_probabilities_keep_their_digits_and_an_unknown_one_is_empty(reported, write):
    events = {"a": hiphops.fixed(1e-10 / 3), "b": hiphops.fixed(1e-10), "c": "<None/>"}
    book = reported(write(hiphops.one_component("a AND b", events)), form="xlsx")
    assert math.isclose(records(book["Hazards"])[0]["Probability"], 1e-20 / 3, rel_tol=1e-12)
    assert [row["Probability"] for row in records(book["FMEA"])][1:] == [1e-10, None]


def test_a_failed_check_heads_the_summary(reported, cli, write):
    model = write(hiphops.one_component("a AND b", ["a", "b"], level=2))
    assert cli("allocate", model, "--write").code == 0
    book = reported(write(hiphops.one_component("a AND b", ["a", "b"])), form="xlsx", code=1)
    assert book["Summary"]["A8"].value == "CHECK FAILED: 1 violated cut set"
    assert [row["Rule"] for row in records(book["Findings"])] == ["cut-set"]
    assert [(row["Together"], row["Met"]) for row in records(book["Cut sets"])] == [("B", "no")]


def test_the_claims_and_their_prices_are_sheets_of_numbers(reported, write):
    write('[[allocation.dependent]]\nmatch = ["Left", "Right"]', "asilkit.toml")
    book = reported(write(channels()), "--price-claims", form="xlsx")
    (pair,) = records(book["Dependent failures"])
    assert (pair["Must show"], pair["Evidence"]) == ("freedom from interference", "open")
    assert (pair["Extra cost if dependent"], pair["Extra cost if interfering"]) == (0, 50)
    assert [(row["ASIL"], row["Its ASIL"]) for row in records(book["Interference claims"])] == [
        ("QM", "D")
    ]
    assert {
        (row["Develop to at least"], row["Share at this point"])
        for row in records(book["Decomposition"])
    } == {("D", "D(D)"), ("QM", "QM(D)")}
    assert {row["In other optima"] for row in records(book["Allocation"])} == {"D", "QM"}


def test_the_front_is_a_sheet_of_numbers(reported, example):
    front = records(reported(example("n-version", "n-version.csv"), form="xlsx")["Pareto front"])
    assert [row["Design"] for row in front] == list(range(1, 60))
    assert [row["Role"] for row in front if row["Role"]] == ["proposed"]
    for row in front:
        assert row["Reliability"] + row["Failure probability"] == pytest.approx(1)
