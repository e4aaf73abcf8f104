"""With longer cut sets left out, no output states what only those could show.

H (D) has the cut sets {v} and {a, b}, and G (B) has {b}. So v is D, and a and b are B(D), for
50 + 20 + 20. An order of 1 hides {a, b}, and with it the one claim and the origin of a and b.
"""

import pytest

from tests.support.pages import of_class, records, rows, text

MODEL = """\
asilkit: 1
hazards:
  H: {asil: D, cause: v.F OR a.F AND b.F}
  G: {asil: B, cause: b.F}
components:
  a: {failure-modes: {F: }}
  b: {failure-modes: {F: }}
  v: {failure-modes: {F: }}
"""
SHORT = ("--max-order", 1)
MAY_BE_NEEDED = "no cut set that was found needs this level, but a longer one may"


@pytest.fixture
def stored(write):
    def with_levels(levels="a.F: B(D), b.F: B(D), v.F: D"):
        return write(f"{MODEL}allocation: {{{levels}}}\n", "model.yaml")

    return with_levels


def codes(result):
    return [each["code"] for each in result["notices"]]


@pytest.mark.parametrize("is_stored", [True, False])
def test_the_page_gives_no_count_of_claims_and_no_saving(reported, stored, write, is_stored):
    path = stored() if is_stored else write(MODEL, "model.yaml")
    page = reported(path, *SHORT, code=int(is_stored))
    assert (
        text(of_class(page, "figures")[0][-1]) == "Open claimsunknownlonger cut sets were left out"
    )
    words = text(page.find(".//main"))
    untrue = ["no claim", "none is needed", "Saving", "cautious", "origin-outdated", "✓ met"]
    untrue += ["nothing keeps it", "meet the hazard's level"]
    assert [each for each in untrue if each in words] == []


def test_stored_levels_keep_their_origin(reported, stored):
    table = rows(reported(stored(), *SHORT, code=1).get_element_by_id("allocation-table"))
    assert [row[2] for row in table] == ["B(D)", "B(D)", "D"]
    assert table[0][4] == MAY_BE_NEEDED


def test_the_workbook_gives_none_either(reported, stored):
    book = reported(stored(), *SHORT, form="xlsx", code=1)
    summary = {each["Subject"]: each["Result"] for each in records(book["Summary"])}
    assert summary["Pairs of components with an open claim"] == "unknown"
    assert summary["Total cost"] == 90
    assert not [each for each in summary if each.startswith(("Saving", "Cost "))]


def test_claims_that_were_found_are_a_lower_bound(reported, write):
    """Of {a, b} and {a, c, d}, an order of 2 finds the first."""
    model = MODEL.replace("v.F OR a.F AND b.F", "a.F AND (b.F OR c.F AND v.F)")
    path = write(model + "  c: {failure-modes: {F: }}\n", "model.yaml")
    page = reported(path, "--max-order", 2)
    assert text(page.get_element_by_id("open-claims")) == "Open claims at least 1"
    assert "more pairs than a worksheet holds" not in text(page)


def test_a_check_knows_no_optimum_and_not_all_claims(cli, stored, tmp_path):
    arguments = ("check", stored(), *SHORT, "--claims", "--worksheet", "--why", "a.F")
    result = cli(*arguments, "--json").json
    assert (result["cost"], result["optimum"], result["excess_cost"]) == (90, None, None)
    assert (result["worksheet_complete"], result["independence_claims_complete"]) == (False, False)
    assert (result["why"]["a.F"]["cause"], codes(result)) == ("unknown", ["incomplete-cut-sets"])
    shown = cli(*arguments).out
    assert (MAY_BE_NEEDED in shown, "no claim" in shown, "optim" in shown) == (True, False, False)
    report = cli("report", stored(), *SHORT, "-o", tmp_path / "report.html", "--json").json
    assert report["open_claims"] is None


@pytest.mark.parametrize(
    ("levels", "outdated"),
    [
        ("a.F: B(C), b.F: B(D), v.F: D", [["a.F"]]),  # No hazard has the level C.
        ("a.F: B(D), b.F: B(D), v.F: B(B)", [["v.F"]]),  # {v} was found, and is of H.
        ("a.F: B(D), b.F: B, v.F: D", []),  # Only {a, b} could tell.
    ],
)
def test_an_origin_is_outdated_only_where_that_is_certain(cli, stored, levels, outdated):
    notices = cli("check", stored(levels), *SHORT, "--json").json["notices"]
    assert [each["subjects"] for each in notices if each["code"] == "origin-outdated"] == outdated


def test_a_level_is_missing_though_its_cut_set_was_left_out(cli, stored):
    result = cli("check", stored("b.F: B(D), v.F: D"), *SHORT, "--json").json
    assert [each["message"] for each in result["findings"]] == [
        "a.F is in a fault tree, but has no level"
    ]


def test_an_allocation_has_no_saving_and_is_not_called_optimal(cli, write):
    """Without {a, b}, the least is QM + B + D."""
    arguments = ("allocate", write(MODEL, "model.yaml"), *SHORT, "--cautious-cost")
    result = cli(*arguments, "--json").json
    assert (result["cost"], result["undecomposed_cost"], result["cautious_cost"]) == (
        70,
        None,
        None,
    )
    shown = cli(*arguments).out
    assert "70, the least for the cut sets that were found" in shown
    assert [
        each for each in ("Saving", "Cautious", "optimal", "In no cut set") if each in shown
    ] == []


def test_analyse_and_compare_say_how_far_their_figures_go(cli, write):
    path = write(MODEL, "model.yaml")
    shown = cli("analyse", path, *SHORT, "--fmea").out
    assert ("at least 1" in shown, "only in longer cut sets is missing" in shown) == (True, True)
    compared = cli("compare", path, *SHORT, "--solver", "exact", "--runs", 1).out
    assert "70, proven for the cut sets that were found" in compared


def test_computed_levels_take_their_origins_from_the_tree(cli, write):
    found = cli("allocate", write(MODEL, "model.yaml"), *SHORT, "--json").json
    assert found["origins"] == {"a.F": "D", "b.F": "D", "v.F": "D"}
