"""Whatever is done to a file, the outcome is a result or a clean error."""

import copy
import os
import random
import re

import pytest
from lxml import etree

import asilkit
from tests.support.hiphops import one_component

ROUNDS = int(os.environ.get("ASILKIT_DAMAGE_ROUNDS", "30"))
GARBLE = [
    "",
    " ",
    "0",
    "-1",
    "7",
    "1e999",
    "nan",
    "true",
    "ASIL_E",
    "a.b",
    "a-b",
    '"',
    "(",
    "/",
    "//",
    "#",
    "Ω",
    "x" * 300,
    "NOT",
]
SOURCES = {
    "hiphops": ("second-channel", "second-channel.xml", None),
    "versions": ("voted-controller", "voted-controller.xml", "xmi"),
    "hiphops-results": ("five-failure-modes", "five-failure-modes.xml", "hiphops-results"),
    "xmi": ("second-channel", "second-channel.xml", "xmi"),
    "open-psa": ("second-channel", "second-channel.xml", "open-psa"),
    "eaxml": ("steering-column-lock", "steering-column-lock.eaxml", "eaxml"),
    "papyrus": ("steering-column-lock", "steering-column-lock.uml", "papyrus"),
}
TARGETS = ["xmi", "eaxml", "papyrus", "hiphops", "hiphops-results", "open-psa", "yaml"]
TARGETS += ["cut-sets", "cecilia"]


def damage(root, rng):
    """Drop, repeat, swap, move or garble an element."""
    elements = list(root.iter(etree.Element))[1:]
    element, other = rng.choice(elements), rng.choice(elements)
    twin = rng.choice([each for each in elements if each.tag == element.tag])
    action = rng.choice(["drop", "repeat", "swap", "move", "garble", "garble", "mix up", "mix up"])
    if action == "drop":
        element.getparent().remove(element)
    elif action == "repeat":
        element.addnext(copy.deepcopy(element))
    elif action == "swap":
        element.tag, other.tag = other.tag, element.tag
    elif action == "move":
        other.append(copy.deepcopy(element))
    elif element.attrib and rng.random() < 0.8:
        name = rng.choice(sorted(element.attrib))
        element.set(name, rng.choice(GARBLE) if action == "garble" else twin.get(name, ""))
    else:
        element.text = rng.choice(GARBLE) if action == "garble" else twin.text


def assert_clean(outcome):
    assert outcome.code in (0, 1, 2, 3), outcome.err
    assert outcome.code < 2 or "error: " in outcome.err


@pytest.mark.sweep
@pytest.mark.parametrize("source", SOURCES)
def test_a_damaged_model_gives_a_result_or_a_clean_error(cli, example, tmp_path, source):
    name, file, to = SOURCES[source]
    path = example(name, file)
    if to:
        document = asilkit.load(path)
        if source == "versions":
            asilkit.select(document)
            (tmp_path / "asilkit.toml").unlink()
        asilkit.allocate(document)
        path = asilkit.save(document, tmp_path / "whole", to=to).path
    whole = etree.parse(path).getroot()
    for seed in range(ROUNDS):
        rng, root = random.Random(seed), copy.deepcopy(whole)
        for _ in range(rng.randint(1, 3)):
            damage(root, rng)
        damaged = tmp_path / f"damaged-{seed}"
        damaged.write_bytes(etree.tostring(root))
        other = rng.choice(
            [
                ["check"],
                ["select"],
                ["report", "-o", tmp_path / "tree.svg"],
                *(["convert", "-o", tmp_path / "out", "--to", each] for each in TARGETS),
            ]
        )
        assert_clean(cli(*other, damaged))
        assert_clean(written := cli("allocate", damaged, "--write"))
        if written.code == 0:
            checked = cli("check", damaged, "--json").json
            is_blocked = any(each["kind"] == "blocking" for each in checked["notices"])
            assert (checked["findings"], checked["ok"]) == ([], not is_blocked), f"seed {seed}"


@pytest.mark.parametrize("file", ["asilkit.toml", "build-or-buy.csv"])
def test_damaged_settings_and_tables_give_a_result_or_a_clean_error(cli, example, file):
    path = example("build-or-buy", file)
    whole = re.findall(r"[\w.-]+|.|\n", path.read_text())
    for seed in range(2 * ROUNDS):
        rng, tokens = random.Random(seed), list(whole)
        for _ in range(rng.randint(1, 2)):
            tokens[rng.randrange(len(tokens))] = rng.choice([*GARBLE, *rng.choices(whole, k=20)])
        path.write_text("".join(tokens), encoding="utf-8")
        assert_clean(cli("select", path.with_name("build-or-buy.csv")))


def test_random_failure_logic_gives_a_result_or_a_clean_error(cli, write):
    operands = [
        "a",
        "b",
        "O-Out",
        "TRUE",
        "(a OR b)",
        "NOT b",
        "ATLEAST(1, a, b)",
        "FromAllocation(a)",
    ]
    noise = ["(", ")", ",", "2", "-", ".", '"', "PAND", "ATLEAST(", "NOT", "c", "C.a", "²"]
    codes = set()
    for seed in range(6 * ROUNDS):
        rng = random.Random(seed)
        words = [
            rng.choice(["AND", "OR", "XOR", "+", "*"] if index % 2 else operands)
            for index in range(rng.choice([1, 3, 7]))
        ]
        for _ in range(rng.randint(0, 2)):
            words.insert(rng.randrange(len(words) + 1), rng.choice(noise))
        assert_clean(outcome := cli("allocate", write(one_component(" ".join(words), ["a", "b"]))))
        codes.add(outcome.code)
    assert codes == {0, 1, 2}
