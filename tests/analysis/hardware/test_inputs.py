import json

import pytest
from pytest import approx  # noqa: PT013

import asilkit
from tests.support.hardware import data, figures, goal
from tests.support.workbooks import workbook

MODES = {"a.Open": {}, "a.Short": {}}
HEADER = "part,failure mode,rate (FIT),share,coverage\n"
# 30 FIT at a coverage of 99 %, none of it found, beside 70 FIT that are harmless.
FIGURES = (100, 0.997, 1 - 29.7 / 99.7, 0.3)


@pytest.fixture
def tabled(write):
    def of_table(table, settings="", modes=MODES, cause="a.Open", **more):
        name = write(table, "rates.xlsx" if table[:2] == b"PK" else "rates.csv").name
        config = write(f'[hardware]\ntable = "{name}"\n{settings}', "asilkit.toml")
        return asilkit.metrics(asilkit.from_dict(data(cause, modes, **more), config=config))

    return of_table


@pytest.mark.parametrize(
    "table",
    [
        HEADER + "a,Open,100,0.3,0.99\na,Short,100,0.7,",
        HEADER + "a,Open,100,30,99\n,Short,,70,-",
        HEADER + "a,Open,100,30 %,99 %\na,Short,,70%,n/a\nTotal,,100,100%,",
        HEADER + "a,Open,1e-7 /h,0.3,99\na,Short,100 FIT,0.7,0",
        "Supplier\n\nComponent;Mode;λ [1e-9/h];Distribution;DC\na;Open;100,0;0,3;0,99\na;Short;;0,7;",
        "part,mode,rate,share,coverage\n,,FIT,%,%\na,Open,100,30,99\na,Short,100,70,",
        "failure mode,FIT,coverage %,comment\na.Open,30,99,x\na.Short,70,,",
        (HEADER + "a,Open,100,30,99\na,Short,100,70,").encode("utf-16"),
        workbook(
            {"D2": "0%", "E2": "0%", "D3": "0%"},
            Rates=[
                ["Part", "Mode", "Failure rate in FIT", "Share (%)", "Coverage (%)"],
                ["a", "Open", 100, 0.3, 0.99],
                [None, "Short", None, 0.7],
            ],
        ),
    ],
    ids=range(9),
)
def test_a_table_is_read_as_suppliers_write_it(tabled, table):
    assert figures(tabled(table).goals[0]) == approx(FIGURES)


@pytest.mark.parametrize(
    ("rows", "words"),
    [
        ("a,Open,100,30,\na,Short,100,60,", r"rates.csv:2: the shares of 'a' add up to 90 %"),
        ("a,Open,100,30,\na,Short,100,,", r"csv:3: row 3, column 'share': the share is missing"),
        ("a,Open,30,30,\na,Short,70,70,", "csv:3: 'a' has two different rates"),
        ("a,Open,,30,\na,Short,,70,", "no rate to divide"),
        ("a,Open,100,30,99\na,Short,100,70,0.9", "could be 0.9 % or 90 %"),
        ("a,Open,100,100,101", "not between 0 and 100 %"),
        ("a,Open,-1,100,", "negative"),
        ("a,Open,1 kg,100,", "not a rate"),
        ("a,Open,100,100,high", "'high' is not a number"),
        ("a,Opne,100,100,", r"csv:2: 'a' has no failure mode 'Opne'\s+Did you mean 'Open'"),
        ("a,Open,100,30,\nA,Short,100,70,", "Did you mean 'a'"),
        ("a,Open,100,50,\na,Open,100,50,", "csv:3: 'a.Open' has two rows"),
        ("a,Open,100,100,\na,,5,,", "names no failure mode"),
        ("a,Bug,100,100,", "'a.Bug' is systematic"),
    ],
)
def test_a_mistake_in_a_table_is_refused_with_its_place(tabled, rows, words):
    with pytest.raises(asilkit.InputError, match=words):
        tabled(HEADER + rows, modes=MODES | {"a.Bug": "systematic"})


@pytest.mark.parametrize(
    ("table", "words"),
    [
        ("part,mode,rate\na,Open,100", "100 has no unit"),
        ("part,mode,FIT,coverage (%)\na,Open,1,0.99", "could be 0.99 % or 99 %"),
        ("part,mode,part rate (FIT)\na,Open,1\na,Short,1", "no column 'share'"),
        ("part,mode,FIT,rate\na,Open,1,1", "could both be the rate"),
    ],
)
def test_an_unclear_column_is_refused(tabled, table, words):
    with pytest.raises(asilkit.InputError, match=words):
        tabled(table)


def test_a_column_that_is_not_read_is_a_gap_until_it_is_named(tabled):
    table = "part,mode,FIT,Anteil,coverage\na,Open,100,30,99\na,Short,100,70,"
    assert "column-ignored" in [each.code for each in tabled(table).gaps]
    result = tabled(table, 'columns.share = "Anteil"')
    assert "column-ignored" not in [each.code for each in result.gaps]
    assert figures(result.goals[0]) == approx(FIGURES)


def test_a_part_can_be_a_type(tabled):
    copies = {"types": {"T": {"failure-modes": {"f": {}}}}}
    copies["components"] = {"a": {"type": "T"}, "b": {"type": "T"}}
    result = tabled("part,mode,FIT\nT,f,5", modes={}, cause="a.f OR b.f", **copies)
    assert result.goals[0].pmhf_fit == 10


def test_later_entries_win_and_a_replaced_value_is_named(tabled):
    entry = '[[hardware.failure-modes]]\nmatch = "{}"\ncoverage = "{}"\n'.format
    modes = MODES | {"a.Open": "1 FIT"}
    table = HEADER + "a,Open,100,30,10\na,Short,100,70,"
    result = tabled(table, entry("a.*", "50 %") + entry("*.Open", "99 %"), modes)
    assert figures(result.goals[0]) == approx(FIGURES)
    (notice,) = (each for each in result.notices if each.code == "failure-data-replaced")
    assert notice.message.endswith(": a.Open (failure rate)")


def test_a_coverage_can_be_for_one_goal(write):
    model = data("a.f", {"a.f": {"rate": "100 FIT", "coverage": "50%"}})
    model["hazards"]["G"] = model["hazards"]["H"]
    settings = '[[hardware.failure-modes]]\nmatch = "a.f"\ncoverage = 0.9\ngoal = "G"'
    result = asilkit.metrics(asilkit.from_dict(model, config=write(settings, "asilkit.toml")))
    assert [each.pmhf_fit for each in result.goals] == approx([50, 10])


@pytest.mark.parametrize(
    ("settings", "words"),
    [
        ('failure-modes = [{match = "a.*", rate = 40}]', "40 has no unit"),
        ('failure-modes = [{match = "a.*", coverage = 99}]', "more than 100 %"),
        ('failure-modes = [{match = "a.Opne", coverage = 1}]', "Did you mean 'a.Open'"),
        ('failure-modes = [{match = "a.*", goal = "H"}]', "no coverage is given"),
        ("targets.E.spfm = 0.9", "not an ASIL"),
        ("targets.D.spmf = 0.9", "Did you mean 'spfm'"),
        ("latent-order = 1", "2 or more"),
    ],
)
def test_a_mistake_in_the_settings_is_refused_with_its_line(write, settings, words):
    with pytest.raises(asilkit.InputError, match=rf"(?s)asilkit.toml:2: .*{words}"):
        goal("a.Open", MODES, write(f"[hardware]\n{settings}", "asilkit.toml"))


@pytest.mark.parametrize("to", ["xmi", "yaml", "hiphops", "open-psa", "eaxml"])
def test_the_settings_values_serve_any_format_and_stay_out_of_its_file(cli, write, tmp_path, to):
    source = write(json.dumps(data("a.Open OR a.Short", MODES), indent=1), "source.yaml")
    path = tmp_path / f"model.{'yaml' if to == 'yaml' else 'xml'}"
    assert cli("convert", source, "-o", path, "--to", to).code == 0
    entry = 'match = "*Open"\nrate = "37 FIT"\ncoverage = 0.5\ngoal = "*"\nmechanism = "Parity"'
    settings = 'match = "*"\nrate = "1 FIT"', entry
    write("".join(f"[[hardware.failure-modes]]\n{each}\n" for each in settings), "asilkit.toml")
    assert cli("metrics", path, "--json").json["goals"][0]["pmhf_fit"] == 19.5
    assert cli("allocate", path, "--write").code == 0
    assert not any(each in path.read_text() for each in ("Parity", "3.7e", "37 FIT", "overage"))


@pytest.mark.parametrize("to", ["xmi", "yaml"])
def test_a_models_own_values_count_and_outlast_those_of_the_settings(cli, example, write, to):
    source = example("shut-off", "shut-off.yaml")
    path = source.with_name(f"copy.{to}")
    assert cli("convert", source, "-o", path).code == 0
    entry = '[[hardware.failure-modes]]\nmatch = "sensor.*"\nrate = "1 FIT"\ncoverage = 1'
    settings = write(entry, "asilkit.toml")
    assert cli("allocate", path, "--write").code == 0
    assert asilkit.metrics(asilkit.load(path)).goals[0].total_fit == 123
    settings.unlink()
    assert asilkit.metrics(asilkit.load(path)).goals[0].pmhf_fit == approx(20.4045)


def metrics_of(modes, cause, config=None):
    model = {
        "mission-time": "10000 h",
        "hazards": {"H": {"asil": "D", "cause": cause}},
        "components": {"a": {"failure-modes": modes}},
    }
    return asilkit.metrics(asilkit.from_dict(model, config=config)).goals[0]


@pytest.mark.parametrize(("cell", "spfm"), [("60 %", 0.6), ("n/a", 0), ("-", 0), ("", 0.995)])
def test_a_supplier_s_coverage_leaves_no_higher_one_of_the_model(write, cell, spfm):
    write(f"part,failure mode,rate (FIT),coverage\na,X,100,{cell}", "supplier.csv")
    mode = {"rate": "100 FIT", "coverage": "99.9%", "goal-coverages": {"H": "99.5%"}}
    config = write('hardware.table = "supplier.csv"', "my.toml")
    assert metrics_of({"X": mode}, "a.X", config).spfm == pytest.approx(spfm)


def test_a_fault_that_an_inspection_finds_is_hidden_until_then():
    inspected = {"inspection-interval": "5000 h", "repair-time": "0 h", "latent-coverage": "100%"}
    modes = {name: {"rate": "5000 FIT", **inspected} for name in "XY"}
    assert metrics_of(modes, "a.X AND a.Y").pmhf_fit == pytest.approx(5e-6**2 * 5000 * 1e9)
