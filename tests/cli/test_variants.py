"""Every command on a product line: it covers all variants, and names those that fail."""

import shutil
import subprocess

import pytest

import asilkit

EVIDENCE = (
    '[[evidence]]\nbetween = ["pedal", "pedal"]\nshows = "independence"\nreference = "DFA-1"\n'
)
PAIR = """\
asilkit: 1
mission-time: 1000 h
hazards:
  H: {asil: D, cause: %s}
components:
  left: {failure-modes: {Stuck: 10 FIT}}
  right: {failure-modes: {Stuck: 10 FIT}}
"""


@pytest.fixture
def line(example, write, cli):
    path = example("brake-variants", "brake-variants.yaml")
    write(EVIDENCE, "asilkit.toml")
    assert cli("allocate", path, "--write", "--strict").code == 0
    return path


@pytest.fixture
def models(write):
    both, one = PAIR % "left.Stuck AND right.Stuck", PAIR % "left.Stuck"
    return write(both, "premium.yaml"), write(one.rpartition("  right")[0], "base.yaml")


def edit(path, old, new):
    text = path.read_text()
    assert old in text
    path.write_text(text.replace(old, new))


def codes(outcome):
    return {each["code"] for each in outcome.json["notices"] if each["accepted"] is None}


def test_allocate_gives_the_cost_of_each_variant_alone_and_what_forces_each_level(cli, line):
    result = cli("allocate", line, "--json").json
    # D for the actuator, B + B for the pedal, C for the other pedal, D + QM for the channels, B for the hold.
    assert result["cost"] == 50 + 40 + 40 + 50 + 20
    alone = {each["name"]: each["cost_alone"] for each in result["variants"]}
    assert alone == {"Premium": 50 + 40 + 40 + 20, "Comfort": 50 + 40 + 40, "Base": 3 * 40}
    assert result["forced_by"]["pedal.Lost"] == ["Base"]
    assert result["forced_by"]["hold.Stops"] == ["Premium"]
    assert result["rests_on_absence"] == ["primary.Stops"]
    assert cli("check", line, "--strict", "--require-optimal").code == 0


def test_a_level_that_is_too_low_for_one_variant_fails_the_check_with_its_name(cli, line, tmp_path):
    edit(line, "primary.Stops: D", "primary.Stops: B(D)")
    edit(line, "backup.Stops: QM(D)", "backup.Stops: B(D)")
    outcome = cli("check", line, "--junit", tmp_path / "junit.xml", "--proof", tmp_path / "proof")
    assert outcome.code == 1
    assert "FAILED in Base: 1 violated cut set" in outcome.out
    assert "in Base, NoBraking needs C, but primary.Stops (B) gives B" in outcome.out
    assert "in Base, NoBraking needs C" in (tmp_path / "junit.xml").read_text()
    guide = (tmp_path / "proof/README.txt").read_text()
    assert "(hazard NoBraking (in Base)): SATISFIABLE" in guide
    assert guide.count("): UNSATISFIABLE") == 2
    assert [each["ok"] for each in cli("check", line, "--json").json["variants"]] == [
        True,
        True,
        False,
    ]
    assert cli("check", line, "--variant", "Premium", "--strict").code == 0


def test_a_variant_with_no_valid_allocation_is_named(cli, line):
    outcome = cli("allocate", line, "--fix", "actuator=C")
    assert outcome.code == 1
    assert "NoBraking (in Premium, Comfort) needs D" in outcome.out
    variants = cli("allocate", line, "--fix", "actuator=C", "--json").json["variants"]
    assert [each["cost_alone"] for each in variants] == [None, None, 120]


def test_rules_may_name_what_only_some_variants_have_but_not_what_none_has(cli, line, write):
    rules = """
[allocation]
no-decomposition = ["NoHold"]
level = [{match = "pedal.Lost", lowest = "D"}]
equal = [{match = ["primary", "backup"]}]
[check.max-probability]
NoHold = 0.01
[[accept]]
code = "single-point"
match = "hold.Stops"
reason = "The driver holds the car."
[[evidence]]
point = ["Omission-primary.command", "Omission-backup.command"]
shows = "independence"
reference = "DFA-2"
"""
    settings = write(rules + EVIDENCE, "asilkit.toml")
    levels = cli("allocate", line, "--write", "--json").json["allocation"]
    assert (levels["pedal.Lost"], levels["primary.Stops"], levels["backup.Stops"]) == (
        "D",
        "C",
        "C",
    )
    outcome = cli("check", line, "--no-single-point", "B", "--json")
    assert (outcome.code, codes(outcome)) == (0, {"higher-single-point"})
    edit(settings, "pedal.Lost", "pedal.Lots")
    assert "matches 'pedal.Lots'" in cli("check", line).err


def test_an_acceptance_is_unused_only_if_no_variant_needs_it(cli, line, write):
    accept = '[[accept]]\ncode = "decomposed-within-component"\nmatch = "{}"\nreason = "Two dies."'
    write(accept.format("pedal"), "asilkit.toml")
    assert codes(cli("check", line, "--json")) == set()
    write(EVIDENCE + accept.format("hold"), "asilkit.toml")
    assert codes(cli("check", line, "--json")) == {"unused-acceptance"}


@pytest.mark.parametrize(
    ("old", "new", "code"),
    [
        ("  Premium: {}\n", "", "in-no-variant"),
        (
            "NoBraking: {asil: D,",
            "NoBraking: {asil: D, severity: S3, exposure: E4, controllability: C3,",
            "variant-below-analysis",
        ),
        ("  primary:\n", "  primary:\n    runs-on: backup\n", "relies-on-absent-part"),
    ],
)
def test_a_variant_that_demands_less_without_a_reason_is_a_gap(cli, line, old, new, code):
    edit(line, old, new)
    assert code in codes(cli("check", line, "--json"))
    if code != "in-no-variant":
        plain = line.with_name("base.yaml")
        assert cli("convert", line, "--variant", "Base", "-o", plain, "--strict").code == 1
        assert not plain.exists()


def test_a_mechanism_whose_provider_is_absent_covers_nothing(cli, line):
    edit(
        line,
        "variants:",
        "mechanisms:\n  Watch: {by: backup, covers: {actuator.Jams: 99%}}\nvariants:",
    )

    def residual(goal):
        return next(
            row["residual_fit"] for row in goal["failure_modes"] if row["name"] == "actuator.Jams"
        )

    goals = [
        each
        for each in cli("metrics", line, "--json").json["goals"]
        if each["hazard"] == "NoBraking"
    ]
    assert {each["variant"]: residual(each) for each in goals} == pytest.approx(
        {"Premium": 0.02, "Comfort": 0.02, "Base": 2}
    )
    assert goals[2]["total_fit"] == pytest.approx(30 + 200 + 2)
    assert "in Base" in asilkit.metrics(asilkit.load(line)).verdict.replace(
        "Premium, Comfort, ", ""
    )
    plain = line.with_name("base.yaml")
    cli("convert", line, "--variant", "Base", "-o", plain)
    assert residual(cli("metrics", plain, "--json").json["goals"][0]) == pytest.approx(2)


def test_explain_shows_the_variant_in_which_a_part_is_alone(cli, line):
    paths = cli("explain", line, "primary", "--json").json["paths"]
    assert {each["variant"]: each["alone"] for each in paths} == {
        "Premium": False,
        "Comfort": False,
        "Base": True,
    }
    assert {each["variant"] for each in cli("explain", line, "backup", "--json").json["paths"]} == {
        "Premium",
        "Comfort",
    }
    assert "== Variant Base ==" in cli("explain", line).out


def test_the_worksheet_and_the_credits_are_those_of_each_variant(cli, line):
    result = cli("check", line, "--claims", "--credits", "--json").json
    assert [len(each["independence_claims"]) for each in result["variants"]] == [2, 2, 0]
    absent = [
        each for each in result["credits"] if each["identity"].endswith("absent-part: backup")
    ]
    assert [each["variants"] for each in absent] == [["Base"]]


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        (
            "without: [hold, NoHold]",
            "without: [hold, NoHold, backup]",
            "in Comfort, primary.Stops is now a single point",
        ),
        ("  Comfort:\n    without: [hold, NoHold]\n", "", "the variant Comfort is gone"),
        ("{asil: C}", "{asil: B}", "in Base, the hazard NoBraking goes from C to B"),
        (
            "  Premium: {}\n",
            "  Premium: {}\n  Eco: {without: [backup]}\n",
            "in Eco, primary.Stops is now a single point",
        ),
    ],
)
def test_the_baseline_and_diff_name_the_variant_that_got_worse(cli, line, old, new, words):
    assert cli("approve", line).code == 0
    assert cli("check", line).code == cli("check", line, "--variant", "Base").code == 0
    before = shutil.copytree(line.parent, line.parent / "before") / line.name
    edit(line, old, new)
    for outcome in (cli("check", line), cli("diff", before, line, "--fail-on-worse")):
        assert outcome.code == 1
        assert words in outcome.out.replace("since the approval, ", "")


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (
            "convert -o x.xml",
            "has no place for variants, and the model has the variants Premium, Comfort, Base",
        ),
        ("allocate -o x.eaxml", "has no place for variants"),
        ("allocate --variant Base --write", "one variant cannot be written back"),
        ("allocate --variant Bse", "Did you mean 'Base'?"),
        ("approve --variant Base", "a baseline covers one whole model"),
        ("select --hazards", "designs cannot be compared by their hazards"),
        ("select --hazards --variant Base", "designs cannot be compared by their hazards"),
        ("allocate --as-variants", "at least two models"),
    ],
)
def test_what_cannot_cover_all_variants_is_refused(cli, line, monkeypatch, arguments, words):
    monkeypatch.chdir(line.parent)
    before = line.read_bytes()
    outcome = cli(*arguments.split(), line)
    assert outcome.code == 2
    assert words in outcome.err
    assert line.read_bytes() == before


@pytest.mark.parametrize(
    "to", ["yaml", "xmi", "eaxml", "papyrus", "hiphops-results", "open-psa", "cut-sets"]
)
def test_one_variant_goes_to_any_format_with_its_own_levels(cli, example, to):
    path = example("brake-variants", "brake-variants.yaml")
    target = path.with_name("base.csv" if to == "cut-sets" else "base.out")
    assert cli("allocate", path, "--variant", "Base", "-o", target, "--to", to).code == 0
    assert cli("allocate", target, "--json").json["cost"] == 3 * 40


def test_a_product_line_keeps_its_levels_through_xmi(cli, line):
    assert cli("convert", line, "-o", copy := line.with_suffix(".xmi")).code == 0
    assert cli("check", copy, "--strict", "--require-optimal").code == 0


def test_models_of_different_formats_each_get_their_levels_written_back(cli, models):
    premium, base = models
    cli("convert", base, "-o", base := base.with_suffix(".xml"))
    result = cli("allocate", premium, base, "--as-variants", "--write", "--json").json
    assert result["allocation"] == {"left.Stuck": "D", "right.Stuck": "QM"}
    assert [(each["name"], each["cost_alone"]) for each in result["variants"]] == [
        ("premium", 40),
        ("base", 50),
    ]
    assert len(result["written"]) == 2
    assert cli("check", premium, base, "--as-variants", "--strict", "--require-optimal").code == 0
    assert cli("check", premium, "--strict").code == cli("check", base, "--strict").code == 0
    assert not asilkit.load(premium).model.asil_allocation.proven_optimal

    # Allocated alone, a model gets levels that are valid for it, but no longer those of the shared part.
    cli("allocate", premium, "--write")
    outcome = cli("check", premium, base, "--as-variants")
    assert outcome.code == 1
    assert "left.Stuck is developed once, but is B in premium and D in base" in outcome.out


def test_each_of_several_models_is_held_to_its_own_baseline(cli, models):
    cli("allocate", *models, "--as-variants", "--write")
    assert [cli("approve", each).code for each in models] == [0, 0]
    assert cli("check", *models, "--as-variants", "--strict").code == 0
    edit(models[1], "asil: D", "asil: C")
    assert "FAILED in base" in cli("check", *models, "--as-variants").out


@pytest.mark.skipif(not shutil.which("git"), reason="git is not installed")
def test_several_models_are_compared_with_a_revision(cli, models, tmp_path):
    for command in (
        "init -q",
        "add .",
        "-c user.name=t -c user.email=t@example.org commit -qm first",
    ):
        subprocess.run(["git", *command.split()], cwd=tmp_path, check=True)
    edit(models[1], "asil: D", "asil: C")
    outcome = cli("diff", *models, "--as-variants", "--against", "HEAD", "--fail-on-worse")
    assert outcome.code == 1
    assert "in base, the hazard H goes from D to C" in outcome.out


@pytest.mark.parametrize("slip", ["Stukc", "stuck"])
def test_names_that_are_nearly_alike_in_two_models_are_a_gap(cli, models, slip):
    edit(models[1], "Stuck", slip)
    outcome = cli("allocate", *models, "--as-variants", "--strict")
    assert outcome.code == 1
    assert f"left.{slip} (is it 'left.Stuck' of premium?)" in outcome.err


def test_a_suppliers_table_reaches_the_alternative_that_only_a_variant_chooses(cli, line, write):
    write("part,failure mode,rate (FIT)\npedal,Lost,70\n", "parts.csv")
    write(f'[hardware]\ntable = "parts.csv"\n{EVIDENCE}', "asilkit.toml")
    assert cli("metrics", line, "--variant", "Base", "--json").json["goals"][0][
        "total_fit"
    ] == pytest.approx(70 + 200 + 2)
    edit(line, "FirstLost", "Lost")
    assert "another that a variant chooses keeps its own: pedal.Lost" in cli("metrics", line).err
