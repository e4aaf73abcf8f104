"""Common cause groups: in the cut sets, in the levels, and through every format."""

import itertools
import math
import random
from collections import Counter

import pytest

import asilkit
from asilkit import Asil
from asilkit.metamodel.instances import Architecture
from tests.support.open_psa import event, events, formula, gate, group, model, scram, scram_report

KINDS = ["beta-factor", "MGL", "alpha-factor", "phi-factor"]
COSTS = (0, 10, 20, 40, 50)
PAIR = model(gate("Top", formula("and", "a", "b"), asil="D"), events("ab", 0.01))
GROUPED_PAIR = model(
    gate("Top", formula("and", "a", "b"), asil="D"), group("G", "beta-factor", "ab", [0.1])
)
BETA = '[[common-cause]]\nname = "G"\nmembers = {}\nfactors = "10 %"\n'
OF_PAIR = 0.001 + 0.999 * 0.009**2


def random_factors(draw, kind, size):
    count = 1 if kind == "beta-factor" else draw.randint(2, size) - (kind == "MGL")
    factors = [draw.uniform(0.02, 0.4) for _ in range(count)]
    return [each / sum(factors) for each in factors] if kind == "phi-factor" else factors


def random_model(seed, kind, names="abcdefgh", negation=False):
    """A tree with shared events and gates, and two groups with a few events outside them."""
    draw, gates, unused = random.Random(seed), [], []
    shuffled = draw.sample(names, len(names))
    for at in range(draw.randint(3, 6)):
        inputs = draw.sample([*names, *(f"g{each}" for each in range(at))], draw.randint(2, 4))
        unused = [*(each for each in unused if each not in inputs), f"g{at}"]
        if negation and draw.random() < 0.3:
            inputs[0] = formula("not", inputs[0])
        operator = draw.choice(["and", "or", "atleast"][: len(inputs)])
        threshold = {"min": 2} if operator == "atleast" else {}
        gates.append(gate(f"g{at}", formula(operator, *inputs, **threshold)))
    top = gate("Top", formula(draw.choice(["and", "or"]), *unused, shuffled[0]), asil="D")
    split = draw.randint(2, len(names) // 2)
    members = [shuffled[1 : split + 1], shuffled[split + 1 : split + 1 + draw.randint(2, 3)]]
    groups = [
        group(f"G{at}", kind, each, random_factors(draw, kind, len(each)), draw.uniform(0.001, 0.3))
        for at, each in enumerate(members)
    ]
    others = [name for name in names if name not in members[0] + members[1]]
    data = (event(name, draw.uniform(0.001, 0.3)) for name in others)
    return model(top, *gates, *groups, *data), members


def scrams_name(element):
    if element.tag == "basic-event":
        return element.get("name")
    names = [each.get("name") for each in element]
    who = "all" if len(names) == int(element.get("group-size")) else "+".join(names)
    return names[0] if len(names) == 1 else f"{element.get('ccf-group')}[{who}]"


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize(
    "seeds", [range(12), pytest.param(range(12, 100), marks=pytest.mark.sweep)], ids=["few", "many"]
)
def test_random_trees_agree_with_scram(write, kind, seeds):
    for seed in seeds:
        path = write(random_model(seed, kind)[0])
        (hazard,) = asilkit.analyse(asilkit.load(path)).hazards
        report = scram_report("--importance", "true", path)
        products = {
            frozenset(map(scrams_name, each)): (each.get("probability"), each.get("contribution"))
            for each in report.iter("product")
        }
        assert hazard.cut_sets_by_order == Counter(map(len, products))
        total = float(next(report.iter("sum-of-products")).get("probability"))
        assert hazard.probability == pytest.approx(total, rel=1e-5)
        for each in hazard.likeliest_cut_sets():
            theirs = map(float, products[frozenset(each.events)])
            assert [each.probability, each.share] == pytest.approx(list(theirs), rel=1e-5)
        theirs = {scrams_name(each): each for each in report.find("results/importance")}
        assert hazard.importance().keys() == theirs.keys()
        for name, ours in hazard.importance().items():
            expected = [float(theirs[name].get(key)) for key in ("MIF", "CIF", "RAW", "RRW")]
            assert [ours.birnbaum, ours.criticality, ours.raw] == pytest.approx(
                expected[:3], rel=1e-5
            )
            # For an infinite value SCRAM prints 0, or what is left of it after rounding.
            is_infinite = not expected[3] or abs(expected[3]) > 1e12
            assert ours.rrw == pytest.approx(math.inf if is_infinite else expected[3], rel=1e-5)


@pytest.mark.parametrize(
    ("name", "by_order", "probability"),
    [
        ("common_cause", {1: 2, 2: 4}, 0.0622587),
        ("beta_factor_ccf", {1: 2, 3: 8}, 0.0430804),
        ("mgl_ccf", {1: 2, 2: 24, 3: 8}, 0.0162948),
        ("HIPPS", {1: 6, 2: 3}, 0.00162091),
        ("BSCU", {1: 2, 2: 8}, 0.112409),
        ("SmallTree", {2: 2}, 0.0267768),
    ],
)
def test_scrams_own_models_give_its_figures(samples, name, by_order, probability):
    (hazard,) = asilkit.analyse(asilkit.load(samples / f"open-psa/models/{name}.xml")).hazards
    assert hazard.cut_sets_by_order == by_order
    assert hazard.probability == pytest.approx(probability, rel=1e-5)


def meets_d(cut_sets, groups, levels):
    """In each cut set, a group counts as its highest member."""
    group_of = {name: at for at, members in enumerate(groups) for name in members}
    return all(
        sum(
            max(levels[name] for name in cut_set if group_of.get(name, name) == key)
            for key in {group_of.get(name, name) for name in cut_set}
        )
        >= Asil.D
        for cut_set in cut_sets
    )


def ungrouped_cut_sets(path):
    document = asilkit.load(path)
    document.model.common_cause_groups = []
    return asilkit.analyse(document).hazards[0].cut_sets()


@pytest.mark.parametrize("route", ["diagram", "tree"])
def test_the_levels_are_the_cheapest_in_which_members_do_not_add_up(write, request, route):
    if route == "tree":
        request.getfixturevalue("without_cut_sets")
    for seed in range(8):
        text, groups = random_model(seed, KINDS[seed % 4], "abcde", negation=seed % 2)
        cut_sets = ungrouped_cut_sets(path := write(text))
        allocation = asilkit.allocate(asilkit.load(path), cost=COSTS)
        valid = (
            levels
            for levels in itertools.product(range(5), repeat=5)
            if meets_d(cut_sets, groups, dict(zip("abcde", levels, strict=True)))
        )
        costs = (sum(COSTS[each] for each in levels) for levels in valid)
        assert allocation.cost == min(costs, default=None)


@pytest.mark.parametrize("route", ["diagram", "tree"])
def test_a_joint_event_that_is_a_cut_set_is_a_single_point(load, request, route):
    if route == "tree":
        request.getfixturevalue("without_cut_sets")
    logic = formula("or", formula("and", "a", "b", "x"), formula("and", "a", "c", "d"))
    text = model(gate("Top", logic, asil="D"), group("G", "MGL", "abc", [0.1, 0.2]), events("dx"))
    asilkit.allocate(document := load(text, 'conditions = ["x"]'))
    result = asilkit.check(document, no_single_point="D")
    assert [each.message for each in result.findings] == [
        f"the common cause {name} alone causes Top (D)" for name in ("G[a+b]", "G[all]")
    ]


@pytest.mark.parametrize("to", ["xmi", "open-psa", "yaml"])
@pytest.mark.parametrize("kind", KINDS)
def test_groups_and_their_members_levels_survive_conversion(write, tmp_path, kind, to):
    document = asilkit.load(write(random_model(1, kind)[0]))
    before = asilkit.allocate(document)
    asilkit.save(document, step := tmp_path / "step.xmi")
    asilkit.save(
        asilkit.load(step),
        path := tmp_path / ("converted.yaml" if to == "yaml" else "converted.xml"),
        to=to,
    )
    after = asilkit.check(asilkit.load(path), require_optimal=True)
    assert after.ok
    assert after.levels == before.levels
    ours, theirs = before.analysis.hazards[0], asilkit.analyse(asilkit.load(path)).hazards[0]
    assert sorted(theirs.cut_sets()) == sorted(ours.cut_sets())
    assert theirs.probability == pytest.approx(ours.probability)
    if to == "open-psa":
        assert scram(path)["Top"][1] == pytest.approx(ours.probability, rel=1e-5)


@pytest.mark.parametrize("to", ["hiphops", "hiphops-results", "eaxml", "papyrus", "cut-sets"])
def test_a_format_without_groups_never_allows_lower_levels(write, tmp_path, to):
    for seed in range(4):
        text, groups = random_model(seed, KINDS[seed], "abcdef")
        cut_sets = ungrouped_cut_sets(source := write(text))
        path = tmp_path / ("converted.csv" if to == "cut-sets" else "converted.xml")
        output = asilkit.save(asilkit.load(source), path, to=to)
        assert "common cause group" in " ".join(each.message for each in output.warnings)
        converted = asilkit.analyse(asilkit.load(path)).hazards[0].cut_sets()
        short = [{name.rpartition(".")[2] for name in each} for each in converted]
        # Whatever meets the new sets meets an old one that holds one with a member of each group.
        independent = [each for each in short if all(len(each & set(one)) < 2 for one in groups)]
        assert all(any(new <= set(old) for new in independent) for old in cut_sets)


def test_levels_of_members_are_written_back_where_scram_still_reads_them(cli, write):
    path = write(GROUPED_PAIR)
    assert cli("allocate", path, "--write").code == 0
    written = path.read_text()
    assert sorted(asilkit.check(asilkit.load(path)).levels.values()) == [Asil.QM, Asil.D]
    assert cli("allocate", path, "--write").code == 0
    assert path.read_text() == written
    assert scram(path)["Top"][1] == pytest.approx(OF_PAIR, rel=1e-5)


@pytest.mark.parametrize("to", ["open-psa", "xmi", "hiphops", "yaml"])
def test_a_group_in_the_settings_binds_and_stays_out_of_the_models_file(cli, write, tmp_path, to):
    path = tmp_path / ("converted.yaml" if to == "yaml" else "converted.xml")
    asilkit.save(asilkit.load(write(PAIR)), path, to=to)
    settings = write(BETA.format('["*a", "*b"]'), "asilkit.toml")
    assert cli("analyse", path, "--json").json["hazards"][0]["probability"] == pytest.approx(
        OF_PAIR
    )
    assert cli("allocate", path, "--write").code == 0
    assert sorted(asilkit.check(asilkit.load(path)).levels.values()) == [Asil.QM, Asil.D]
    assert cli("check", path).code == 0
    settings.unlink()
    assert not asilkit.load(path).model.common_cause_groups
    assert "settings-left-behind" in cli("check", path).err


def test_a_converted_model_does_not_get_the_group_of_its_settings_twice(load, tmp_path):
    asilkit.save(load(PAIR, BETA.format('["a", "b"]')), path := tmp_path / "converted.xmi")
    assert asilkit.analyse(asilkit.load(path)).hazards[0].probability == pytest.approx(OF_PAIR)


def test_a_copy_in_another_folder_is_told_to_need_the_settings(load, tmp_path):
    document = load(PAIR, BETA.format('["a", "b"]'))
    (tmp_path / "other").mkdir()
    assert not asilkit.save(document, tmp_path / "copy.xml", to="open-psa").warnings
    (notice,) = asilkit.save(document, tmp_path / "other/copy.xml", to="open-psa").gaps
    assert "lacks the common cause groups of asilkit.toml" in notice.message


def test_unequal_members_share_in_the_likeliest_and_keep_their_data(load, tmp_path):
    text = model(gate("Top", formula("and", "a", "b")), event("a", 0.01), event("b", 0.02))
    document = load(text, BETA.format('"?"'))
    asilkit.save(document, step := tmp_path / "step.xmi")
    (tmp_path / "asilkit.toml").unlink()
    asilkit.save(asilkit.load(step), path := tmp_path / "converted.xml", to="open-psa")
    for analysis in map(asilkit.analyse, (document, asilkit.load(path))):
        assert analysis.hazards[0].probability == pytest.approx(0.002 + 0.998 * 0.009 * 0.018)
        assert [each.code for each in analysis.warnings] == ["wider-reading"]


def test_a_member_without_data_leaves_the_probability_unknown_and_is_named(load):
    text = model(gate("Top", formula("or", "a")), event("a", 0.01), event("b"))
    analysis = asilkit.analyse(load(text, BETA.format('"?"')))
    assert analysis.hazards[0].probability is None
    assert any(each.message.endswith("no failure data: b") for each in analysis.warnings)


def test_an_alternative_with_the_same_failure_mode_stays_in_the_group(example):
    path = example("second-channel")
    settings = path.with_name("asilkit.toml")
    settings.write_text(settings.read_text() + BETA.format('["Sensor.Open", "Motor.Stall"]'))
    document = asilkit.load(path)
    (only,) = document.model.common_cause_groups
    only.members = list(Architecture(document.model).failure_modes.values())[1:]
    for design in range(1, len(asilkit.select(document, store=False).front) + 1):
        chosen = asilkit.select(document, design=design).chosen
        (hazard,) = asilkit.analyse(document).hazards
        assert ("G[all]",) in hazard.cut_sets()
        assert chosen.hazard_probability[hazard.name] == pytest.approx(
            hazard.probability, rel=1e-12
        )


def test_chosen_versions_do_not_escape_the_common_cause_of_what_they_replace(example, tmp_path):
    path = example("voted-controller")
    settings = path.with_name("asilkit.toml")
    settings.write_text(settings.read_text() + BETA.format('["Controller.Bug", "Left*"]'))
    document = asilkit.load(path)
    chosen = asilkit.select(document, hazards=True, bounds=asilkit.Bounds(budget=95)).chosen
    (hazard,) = asilkit.analyse(document).hazards
    assert (hazard.cut_sets(1), hazard.cut_set_count) == ([("G[all]",)], 5)
    assert chosen.hazard_probability[hazard.name] == pytest.approx(hazard.probability, rel=1e-9)
    levels = asilkit.allocate(document).levels
    assert sorted(level for name, level in levels.items() if "Bug" in name)[1:] == [Asil.D] * 2
    (folder := tmp_path / "elsewhere").mkdir()
    for to in ("open-psa", "eaxml", "hiphops"):
        asilkit.save(document, folder / f"{to}.xml", to=to)
        converted = asilkit.allocate(asilkit.load(folder / f"{to}.xml")).levels
        assert [level for name, level in converted.items() if "Bug" in name] == [Asil.D]


@pytest.mark.parametrize(
    ("definition", "settings", "error"),
    [
        (group("G", "beta-factor", "c", [0.1]), "", "has 1 member, and needs two"),
        (group("G", "beta-factor", "cc", [0.1]), "", "has the member 'c' twice"),
        (group("G", "beta-factor", "cd", [1.5]), "", "has the factor 1.5"),
        (group("G", "MGL", "cd", [0.1, 0.1]), "", "has 2 factors, but its model takes 1"),
        (group("G", "phi-factor", "cd", [0.5, 0.1]), "", "add up to 0.6"),
        (group("G", "alpha-factor", "cd", [0, 0]), "", "only factors of 0"),
        (group("G", "MGL", "cdefghijklmnopq", [0.1] * 14), "", "limit of 5,000 joint events"),
        (group("G", "MGL", "cde", [0.1, 0.1]).replace("'3'", "'4'"), "", "count up from 2"),
        (group("G", "beta", "cd", [0.1]), "", "model 'beta', which is unknown"),
        (group("G", "MGL", "ac", [0.1]), "", "'a' has failure data of its own"),
        (group("G", "MGL", ["c", "Top"], [0.1]), "", "has the gate 'Top' as a member"),
        (group("H", "MGL", "cd", [0.1]), BETA.format('["a", "c"]'), "can be in only one"),
        ("", 'conditions = ["a"]\n' + BETA.format('"?"'), "'a' .* is a condition"),
        ("", BETA.format('["a", "z"]'), "no failure mode matches 'z'"),
        ("", BETA.format('"?"').replace('"10 %"', "10"), "more than 100 %"),
    ],
    ids=lambda each: each if each[:1] not in "<[" else "",
)
def test_a_faulty_group_is_refused_with_its_line(load, definition, settings, error):
    text = model(gate("Top", formula("and", "a", "b")), events("ab"), definition)
    with pytest.raises(asilkit.InputError, match=rf"(?s)\.(xml|toml):\d+: .*{error}"):
        asilkit.analyse(load(text, settings or None))


def test_a_model_with_no_file_gets_the_groups_of_its_settings(write):
    config = write("[[common-cause]]\nname = 'G'\nmembers = ['a', 'b']\nfactors = [0.1]", "my.toml")
    model = {
        "failure-modes": {"a": None, "b": None},
        "hazards": {"Loss": {"asil": "D", "cause": "a AND b"}},
    }
    levels = asilkit.allocate(asilkit.from_dict(model, config=config)).levels
    assert max(levels.values()) is asilkit.Asil.D
