"""`asilkit diff`, between two models and against a git revision."""

import shutil
import subprocess
from pathlib import Path

import pytest

import asilkit

MODEL = """\
asilkit: 1
hazards: {H: {asil: D, cause: a.F AND b.F}}
components:
  a: {failure-modes: {F: 1 FIT}}
  b: {failure-modes: {F: 2 FIT}}
"""
needs_git = pytest.mark.skipif(not shutil.which("git"), reason="needs git")


@pytest.fixture(autouse=True)
def model(tmp_path, monkeypatch, write):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("GIT_CEILING_DIRECTORIES", str(tmp_path.parent))
    for name in ("GIT_DIR", "GIT_WORK_TREE", "GIT_INDEX_FILE"):
        monkeypatch.delenv(name, raising=False)
    return write(MODEL, "m.yaml")


def git(*arguments):
    who = ["-c", "user.name=Ann", "-c", "user.email=ann@example.org", "-c", "commit.gpgsign=false"]
    subprocess.run(["git", *who, *arguments], check=True, capture_output=True)


def commit():
    git("init")
    git("add", ".")
    git("commit", "--allow-empty", "-m", "State")


def messages(outcome):
    return [each["message"] for each in outcome.json["changes"]]


def test_the_worse_comes_first_and_a_level_has_its_cause(cli, write):
    write(MODEL.replace("a.F AND b.F", "a.F").replace("2 FIT", "1.5 FIT"), "n.yaml")
    changes = cli("diff", "m.yaml", "n.yaml", "--json").json["changes"]
    trends = [each["trend"] for each in changes]
    assert trends == sorted(trends, key=["worse", "better", "neutral"].index)
    level = next(each for each in changes if each["kind"] == "level")
    assert [level[key] for key in ("subject", "before", "after", "worse")] == [
        "a.F",
        "B(D)",
        "D",
        True,
    ]
    assert level["causes"][0].startswith("a.F is now a single point of H")
    assert cli("diff", "m.yaml", "n.yaml").code == 0
    assert cli("diff", "m.yaml", "n.yaml", "--fail-on-worse").code == 1


@pytest.mark.parametrize(("old", "new"), [("a", "z"), ("F", "Fault"), ("H", "Harm")])
def test_a_rename_is_all_that_is_shown(write, old, new):
    renamed = MODEL.replace("D,", "C,")
    for form in ("{}.F", " {}: {{f", "{{{}:", ".{} ", ".{}}}"):
        renamed = renamed.replace(form.format(old), form.format(new))
    before = asilkit.load(write(MODEL.replace("D,", "C,"), "m.yaml"))
    changes = asilkit.diff(before, asilkit.load(write(renamed, "n.yaml"))).changes
    assert {each.kind for each in changes} == {"rename"}
    assert all(
        mode.asil is None for mode in asilkit.analyse(before).architecture.failure_modes.values()
    )


@pytest.mark.parametrize("name", ["a", "b"])
def test_a_tie_between_optima_is_no_change(write, name):
    """Under linear costs any split is optimal, so the old model had the one that the new rule forces."""
    linear = '[allocation]\ncost = "linear"\n'
    old = asilkit.load("m.yaml", config=write(linear, "old.toml"))
    rule = f'{linear}[[allocation.level]]\nmatch = "{name}"\nlowest = "D"'
    new = asilkit.load("m.yaml", config=write(rule, "new.toml"))
    for pair in ((old, new), (new, old)):
        assert [each.kind for each in asilkit.diff(*pair).changes] == ["lowest-level"]


def test_a_stored_level_that_falls_for_no_reason_is_worse(cli, write):
    write(MODEL + "allocation: {a.F: D, b.F: D}", "m.yaml")
    write(MODEL + "allocation: {a.F: D, b.F: QM}", "n.yaml")
    assert "Worse:\n  the level of b.F goes from D to QM(D)" in cli("diff", "m.yaml", "n.yaml").out
    assert cli("diff", "n.yaml", "m.yaml", "--fail-on-worse").code == 0


def test_markdown_is_short_and_keeps_names_as_text(cli):
    names = [
        "<img src=x>",
        "[a](http://b)",
        "*x* _y_ `z` ~~s~~ | &amp;",
        "@team #12 :smile:",
        "1. # x",
    ]
    rows = "".join(
        f'H,D,"{each.replace("*", "")}"\n' for each in [*names, *map("e{}".format, range(300))]
    )
    Path("many.csv").write_text(f"hazard,asil,cut set\n{rows}")
    Path("one.csv").write_text("hazard,asil,cut set\nH,D,e0\n")
    text = cli("diff", "one.csv", "many.csv", "--markdown").out
    assert len(text.splitlines()) < 70
    assert "Settings:" not in text

    from markdown_it import MarkdownIt

    from asilkit.allocation.asil.changes.summary import ConceptChange, Trend
    from asilkit.exporters.changes import markdown

    changes = [ConceptChange("part", (each,), None, "", Trend.WORSE, each) for each in names]
    text = markdown(asilkit.Difference(changes), "m")
    inline = [
        each.children
        for each in MarkdownIt().enable(["strikethrough", "table"]).parse(text)
        if each.children
    ]
    shown = [
        [(each.type, each.content.replace("\u2060", "")) for each in line] for line in inline[2:]
    ]
    assert shown == [[("text", each)] for each in names]
    assert not any(each in text for each in ("@team", "#12", ":smile", "http://"))


@needs_git
def test_a_revision_has_its_own_settings_and_tables(cli, write):
    write('[hardware]\ntable = "parts.csv"\n[check]\nrequire-optimal = true', "asilkit.toml")
    write("part,failure mode,coverage\na,F,99 %", "parts.csv")
    commit()
    assert messages(cli("diff", "m.yaml", "--against", "HEAD", "--json")) == []
    Path("parts.csv").unlink()
    Path("asilkit.toml").unlink()
    found = messages(cli("diff", "m.yaml", "--against", "HEAD", "--json"))
    assert {
        "the input file parts.csv is gone",
        "the setting require-optimal is gone",
        "the coverage of a.F is gone; it was 99 %",
    } <= set(found)
    commit()
    write('[allocation]\ncost = "linear"', "asilkit.toml")
    assert asilkit.load("m.yaml", revision="HEAD").settings_file is None


@needs_git
def test_a_revision_has_its_own_architecture_even_in_a_submodule(cli, write, monkeypatch, tmp_path):
    from benchmarks.overlay import write_overlay

    (inner := tmp_path / "supplier").mkdir()
    overlay = write_overlay(inner, 3).read_text()
    write(overlay.replace("large.eaxml", "supplier/large.eaxml"), "o.yaml")
    for parts in (3, 4):
        write_overlay(inner, parts)
        monkeypatch.chdir(inner)
        commit()
        monkeypatch.chdir(tmp_path)
        commit()
    assert "the part p3 is new" in "".join(
        messages(cli("diff", "o.yaml", "--against", "HEAD~", "--json"))
    )


@needs_git
@pytest.mark.parametrize(
    ("name", "file", "old", "new"),
    [
        ("parking-brake", "parking-brake.capella", "Estimate speed", "Guess speed"),
        ("brake-light", "car.sysml", "daylight", "sunlight"),
    ],
)
def test_an_architecture_is_drawn_and_compared_with_its_revision(
    cli, example, name, file, old, new
):
    if file.endswith(".sysml"):
        pytest.importorskip("sysml")
    overlay = Path(example(name, f"{name}.safety.yaml"))
    commit()
    architecture = overlay.with_name(file)
    architecture.write_text(architecture.read_text().replace(old, new))
    found = messages(cli("diff", overlay, "--against", "HEAD", "--json"))
    assert found == [f"{old} is now called {new}"]
    assert cli("report", overlay, "-o", "parts.svg", "--architecture").code == 0
    assert new in Path("parts.svg").read_text()


@needs_git
def test_a_baseline_that_is_taken_out_with_its_entry_is_worse(cli):
    cli("allocate", "m.yaml", "--write")
    cli("approve", "m.yaml")
    commit()
    Path("asilkit.toml").unlink()
    Path("m.yaml.approved.toml").unlink()
    outcome = cli("diff", "m.yaml", "--against", "HEAD", "--json", "--fail-on-worse")
    assert (outcome.code, messages(outcome)) == (1, ["the setting [[baseline]] is gone"])


@needs_git
def test_each_trouble_with_a_revision_gets_its_own_message(cli, write, model, tmp_path):
    def error(revision, model="m.yaml"):
        outcome = cli("diff", model, f"--against={revision}")
        assert outcome.code == 2
        return outcome.err

    assert "git cannot read the repository" in error("HEAD")
    model.write_text(MODEL.replace("b.F}", "c.F}"))
    commit()
    model.write_text(MODEL)
    commit()
    assert "HEAD~:m.yaml:2:" in error("HEAD~")
    assert "git has no revision 'nowhere'" in error("nowhere")
    assert "cannot be the name of a revision" in error("--output=x")
    git("clone", "--depth=1", tmp_path.as_uri(), "clone")
    assert "This is a shallow clone" in error("HEAD~", "clone/m.yaml")

    write(MODEL, "--new.yaml")
    assert (
        "--new.yaml is not in HEAD, so all of it is new"
        in cli("diff", "--against=HEAD", "--", "--new.yaml").out
    )
    git("add", "--", "--new.yaml")
    git("commit", "-m", "New")
    assert "no change" in cli("diff", "--against=HEAD", "--", "--new.yaml").out
