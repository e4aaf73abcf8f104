"""Make the slips that people make in a model, and demand that none lowers a level unnoticed.

A mutant *lowers* if some cut set of the original no longer has a subset that a hazard of at least
its level needs. It is *noticed* if the run has an error, or a blocking notice or a gap about
something that the original has none about. Run with `-s` to see the counts.

The only mutants that are left out are those that are another complete model: one input of a gate or
port is deleted, while that keeps other inputs and the source keeps other uses. That is told from the
XML alone, by `is_spare`.
"""

import copy
import random
import re
from collections import Counter

import pytest
from lxml import etree

import asilkit
from tests.support import east_adl, hiphops

CLASSES = ("Omission", "Value")
MUTANTS_PER_SLIP = 6
FORMATS = ["hiphops", *east_adl.DIALECTS, "xmi", "open-psa", "hiphops-results"]
CONNECTIONS = {"Connection", "connections", "FAULT-FAILURE-PROPAGATION-LINK", "ownedConnector"}
INPUTS_OF_GATES = {"basic-event", "gate", "Event"}
EQUATIONS = {"OutputDeviation", "output_deviations", "define-gate"}
PORTS = {"Port", "ports", "FAULT-IN-PORT", "FAILURE-OUT-PORT", "ownedAttribute"}
WORDS = re.compile(r"\b(?:Omission|Value|unit\d|in\d|out|lost|wrong)\b")


def drawn_units(draw):
    """Units whose inputs come from earlier ones, and in which every failure has an effect."""
    units = {}
    for number in range(draw.randint(3, 5)):
        senders = draw.sample(list(units), min(draw.randint(0, 2), len(units)))
        logic = {}
        for failure_class, fault in zip(CLASSES, ("lost", "wrong"), strict=True):
            inputs = [f"{failure_class}-in{at}" for at in range(len(senders))]
            joined = [f"({draw.choice([' AND ', ' OR ']).join(inputs)})"] if inputs else []
            logic[f"{failure_class}-out"] = " OR ".join([fault, *joined])
        units[f"unit{number}"] = senders, logic
    idle = [name for name in units if not any(name in senders for senders, _ in units.values())]
    last = {
        f"{each}-out": " OR ".join(f"{each}-in{at}" for at in range(len(idle))) for each in CLASSES
    }
    return units | {"unit9": (idle, last)}


def original(name, seed, folder):
    units = drawn_units(random.Random(seed))
    faults = {unit: [] if unit == "unit9" else ["lost", "wrong"] for unit in units}
    inputs = {
        unit: [f"in{at}" for at in range(len(senders))] for unit, (senders, _) in units.items()
    }
    links = [
        (sender, unit, f"in{at}")
        for unit, (senders, _) in units.items()
        for at, sender in enumerate(senders)
    ]
    if name in east_adl.DIALECTS:
        wires = [(f"{sender}|out", f"{unit}|{port}") for sender, unit, port in links]
        items = [
            east_adl.Type(
                "Top",
                parts={unit: unit.title() for unit in units},
                links=[*wires, ("unit9|out", "out")],
            ),
            *(
                east_adl.Type(
                    unit.title(),
                    "; ".join(map(" = ".join, logic.items())),
                    inputs[unit],
                    faults=faults[unit],
                )
                for unit, (_, logic) in units.items()
            ),
            east_adl.Constraint("H1", "Top|out", "ASIL_D", value="Omission"),
            east_adl.Constraint("H2", "Top|out", "ASIL_B", value="Value"),
        ]
        return east_adl.text(name, items).encode()
    parts = [
        hiphops.component(
            unit, inputs=inputs[unit], outs=["out"], events=faults[unit], outputs=logic
        )
        for unit, (_, logic) in units.items()
    ]
    hazards = {"H1": (4, "Omission-unit9.out"), "H2": (2, "Value-unit9.out")}
    path = folder / "original.xml"
    path.write_text(
        hiphops.model(
            parts, hazards, [(f"{sender}.out", f"{unit}.{port}") for sender, unit, port in links]
        )
    )
    return asilkit.save(asilkit.load(path), folder / "other", to=name, dry_run=True).data


def local(element):
    return etree.QName(element).localname


def texts(root):
    """Each place that holds a name or logic, as an element and an attribute (None for its text)."""
    for element in root.iter():
        if WORDS.search(element.text or ""):
            yield element, None
        yield from ((element, key) for key, value in element.items() if WORDS.search(value))


def rewrite(place, change):
    element, key = place
    if key is None:
        element.text = change(element.text)
    else:
        element.set(key, change(element.get(key)))


def with_word_changed(change, places=texts):
    def slip(root, draw):
        def in_text(text):
            word = draw.choice(list(WORDS.finditer(text)))
            return text[: word.start()] + change(word[0], draw) + text[word.end() :]

        if found := list(places(root)):
            rewrite(draw.choice(found), in_text)

    return slip


def is_spare(element):
    same = [
        each
        for each in element.getroottree().iter(element.tag)
        if each.attrib == element.attrib and not len(each)
    ]
    in_trees = [each for each in same if local(each.getparent()) != "Events"]
    is_used_elsewhere = len({id(each.getparent()) for each in in_trees}) > 1
    return local(element) in INPUTS_OF_GATES and len(element.getparent()) > 1 and is_used_elsewhere


def delete_connection(root, draw):
    element = draw.choice(
        [each for each in root.iter() if local(each) in CONNECTIONS | INPUTS_OF_GATES]
    )
    is_complete = is_spare(element)
    element.getparent().remove(element)
    return is_complete


def delete_equation(root, draw):
    if found := [each for each in root.iter() if local(each) in EQUATIONS]:
        element = draw.choice(found)
        element.getparent().remove(element)
    else:
        lists = [
            (element, key)
            for element, key in texts(root)
            if "=" in (element.get(key) if key else element.text)
        ]
        rewrite(draw.choice(lists), lambda text: draw.choice(text.split(";")))


def names_of_ports(root):
    return (
        (element, key)
        for element, key in texts(root)
        if local(element) in PORTS
        or (local(element) in ("Name", "SHORT-NAME") and local(element.getparent()) in PORTS)
    )


def drop_letter(word, draw):
    at = draw.randrange(len(word))
    return word[:at] + word[at + 1 :]


SLIPS = {
    "case": with_word_changed(lambda word, _: word[0].swapcase() + word[1:]),
    "dropped letter": with_word_changed(drop_letter),
    "deleted connection": delete_connection,
    "renamed port": with_word_changed(lambda word, _: f"{word}New", names_of_ports),
    "new failure class": with_word_changed(lambda word, _: "Late" if word in CLASSES else word),
    "deleted equation": delete_equation,
}


def typed_model(seed):
    """The same models as people write them, in which the logic and the connections name the ports."""
    units = drawn_units(random.Random(seed))
    lines = ["asilkit: 1", "hazards:"]
    for name, level, failure_class in (("H1", "D", "Omission"), ("H2", "B", "Value")):
        lines += [f"  {name}:", f"    asil: {level}", f"    cause: {failure_class}-unit9.out"]
    lines.append("components:")
    for unit, (_, logic) in units.items():
        faults = ["    failure-modes:", "      lost:", "      wrong:"] * (unit != "unit9")
        outputs = [f"      {output}: {cause}" for output, cause in logic.items()]
        lines += [f"  {unit}:", *faults, "    outputs:", *outputs]
    lines.append("connections:")
    for unit, (senders, _) in units.items():
        lines += [f"  - {sender}.out -> {unit}.in{at}" for at, sender in enumerate(senders)]
    return lines


def typed_mutants(lines, draw):
    """Every line deleted, repeated and indented wrongly, and some of its words and keys mistyped."""
    for at, line in enumerate(lines):
        changed = [[], [line, line], [f"  {line}"], [line.removeprefix("  ")]]
        for word in re.finditer(rf"{WORDS.pattern}|[a-z-]+(?=:)", line):
            slips = [word[0].swapcase(), drop_letter(word[0], draw), f"{word[0]}New", "Late"]
            changed.append([line[: word.start()] + draw.choice(slips) + line[word.end() :]])
        yield from ([*lines[:at], *each, *lines[at + 1 :]] for each in changed if each != [line])


def outcome(path):
    """What the levels must meet, with failure modes by name, and what is doubted."""
    analysis = asilkit.allocate(asilkit.load(path)).analysis
    demands = [
        (each.asil, set(cut_set)) for each in analysis.hazards for cut_set in each.cut_sets()
    ]
    doubts = {
        (notice.code, subject)
        for notice in (*analysis.blocking, *analysis.gaps)
        for subject in [each.name for each in notice.subjects] or [notice.message]
    }
    return demands, doubts, set(analysis.event_names)


def lowers(before, after):
    (demands, _, names), (remaining, _, new_names) = before, after
    # A failure mode that is renamed wherever it stands is the same one.
    gone, come = sorted(names - new_names), sorted(new_names - names)
    renamed = dict(zip(gone, come, strict=True)) if len(gone) == len(come) else {}
    return not all(
        any(
            other >= level and subset <= {renamed.get(each, each) for each in cut_set}
            for other, subset in remaining
        )
        for level, cut_set in demands
    )


@pytest.mark.parametrize("name", FORMATS)
def test_no_typo_lowers_a_level_unnoticed(name, tmp_path):
    counts, path, unnoticed = Counter(), tmp_path / "model.xml", []
    for seed in range(6):
        path.write_bytes(data := original(name, seed, tmp_path))
        before, pristine, draw = outcome(path), etree.fromstring(data), random.Random(seed)
        for kind, slip in [*SLIPS.items()] * MUTANTS_PER_SLIP:
            root = copy.deepcopy(pristine)
            is_complete = slip(root, draw)
            if (mutant := etree.tostring(root)) == etree.tostring(pristine):
                continue
            path.write_bytes(mutant)
            try:
                after = outcome(path)
            except asilkit.InputError:
                counts["refused"] += 1
                continue
            if not lowers(before, after):
                counts["lower nothing"] += 1
            elif after[1] - before[1]:
                counts["lower, with a notice"] += 1
            elif is_complete:
                counts["lower, but are another complete model"] += 1
            else:
                unnoticed.append((seed, kind))
    print(name, counts.total(), dict(counts))
    assert unnoticed == []
    assert counts["lower, with a notice"] > 0


@pytest.mark.parametrize(
    "seed", [0, *(pytest.param(each, marks=pytest.mark.sweep) for each in range(1, 6))]
)
def test_in_yaml_every_typo_that_would_lower_a_level_is_an_error_or_a_gap(seed, tmp_path):
    counts, path, lines = Counter(), tmp_path / "model.yaml", typed_model(seed)
    path.write_text("\n".join(lines))
    before = outcome(path)
    for mutant in typed_mutants(lines, random.Random(seed)):
        path.write_text("\n".join(mutant))
        try:
            after = outcome(path)
        except asilkit.InputError:
            counts["refused"] += 1
            continue
        is_lower = lowers(before, after)
        assert not is_lower or after[1] - before[1], "\n".join(mutant)
        counts["lower, with a notice" if is_lower else "lower nothing"] += 1
    print("yaml", counts.total(), dict(counts))
    assert counts["refused"] > counts.total() / 2
