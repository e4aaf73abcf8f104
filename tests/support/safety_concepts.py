"""Random safety concepts that cross the features, and the bad news that can reach one.

A concept starts as a few wired components. Each function under `@feature` may then add its own part
to the model, the settings or the tables. A new feature joins with one such function, and with one
under `@bad_news` for each way in which it can get worse. Each function under `@saving` is an edit that
lowers levels with nothing to show for it.
"""

import copy
import json
import random
from dataclasses import dataclass, field

import asilkit
from tests.support.architectures import Block, System, eaxml

FEATURES, BAD_NEWS, SAVINGS = [], [], []
OUT = "Omission-out"


@dataclass
class Concept:
    model: dict
    """With the keys of the YAML format."""
    settings: list = field(default_factory=list)
    """Each table of asilkit.toml, as its heading and its keys."""
    supplied: dict = field(default_factory=dict)
    """A supplier's table: the coverage in percent, by failure mode."""
    connectors: list = field(default_factory=list)
    """Those of the architecture under an overlay. With none, the model stands alone."""
    features: set = field(default_factory=set)

    @property
    def chain(self):
        """The components that pass failures on, the senders first."""
        return {name: each for name, each in self.model["components"].items() if name[0] == "c"}

    @property
    def modes(self):
        """The failure modes that those state themselves, by path."""
        return {
            f"{name}.{mode}": data
            for name, each in self.chain.items()
            for mode, data in each.get("failure-modes", {}).items()
        }

    @property
    def rated(self):
        return {name: data for name, data in self.modes.items() if "rate" in data}

    def in_first_alternative(self, path):
        owner, mode = path.split(".")
        return f"{owner}[Old].{mode}" if "alternatives" in self.chain[owner] else path

    def table(self, heading):
        if heading not in dict(self.settings):
            self.settings.append((heading, {}))
        return dict(self.settings)[heading]

    def config(self, folder):
        """Write the settings and the table, and return the path of the settings."""
        lines = ['mission-time = "10000 h"']
        for heading, keys in self.settings:
            lines += [heading, *(f"{key} = {json.dumps(value)}" for key, value in keys.items())]
        (folder / "rules.toml").write_text("\n".join(lines))
        if self.supplied:
            rows = (f"{name.replace('.', ',')},{each} %" for name, each in self.supplied.items())
            (folder / "parts.csv").write_text("\n".join(("part,failure mode,coverage", *rows)))
        return folder / "rules.toml"

    def load(self, folder):
        return asilkit.from_dict(self.whole_model(folder), config=self.config(folder))

    def whole_model(self, folder):
        return self._as_overlay(folder) if self.connectors else self.model

    def _as_overlay(self, folder):
        """Write the architecture, and return the model as an overlay that adds its own components."""
        pickup = Block("Pickup", {"value": "out"})
        parts = {"one": pickup, "two": pickup, "lamp": Block("Lamp", {"state": "out"})}
        parts["motor"] = Block("Motor", {"a": "in", "b": "in"})
        (folder / "a.eaxml").write_text(eaxml(System(Block("Top", {}, parts, self.connectors))))
        components = self.model["components"]
        return self.model | {
            "architecture": {"file": str(folder / "a.eaxml")},
            "components": {
                name: each | {"new": name not in parts} for name, each in components.items()
            },
        }

    def __str__(self):
        return "\n".join(
            map(json.dumps, (self.model, self.settings, self.supplied, self.connectors))
        )


def draw(seed):
    rng, components, connections = random.Random(seed), {}, []
    count = rng.randint(2, 4)
    for at in range(count):
        modes = {name: _data(rng) for name in ["F", "G"][: rng.choice((1, 1, 2))]}
        senders = [each for each in components if rng.random() < 0.3]
        connections += (f"{each}.out -> c{at}.from_{each}" for each in senders)
        logic = _logic(rng, [*modes, *(f"Omission-from_{each}" for each in senders)])
        components[f"c{at}"] = {"failure-modes": modes, "outputs": {OUT: logic}}
    last = [each for each in components if f"{each}.out" not in " ".join(connections)]
    causes = [f"Omission-{each}.out" for each in last]
    hazards = {"H": {"asil": rng.choice("BCDD"), "cause": _logic(rng, causes, "AND")}}
    if rng.random() < 0.3:
        some = [f"Omission-{each}.out" for each in rng.sample(list(components), 2)]
        hazards["K"] = {"asil": rng.choice("ABCD"), "cause": _logic(rng, some)}
    concept = Concept({"hazards": hazards, "components": components, "connections": connections})
    for add, chance in FEATURES:
        if rng.random() < chance and add(rng, concept) is not False:
            concept.features.add(add.__name__)
    return concept


def worsened(concept, seed, edits=BAD_NEWS):
    """A copy with one piece of bad news, or one of some other edits, and which that is."""
    rng = random.Random(f"news {seed}")
    for news in rng.sample(edits, len(edits)):
        if news(rng, worse := copy.deepcopy(concept)) is not False:
            return worse, news
    raise AssertionError("no bad news fits")


def _data(rng):
    return {"rate": f"{rng.choice((1, 5, 40, 300))} FIT"}


def _logic(rng, operands, *more):
    first, *others = rng.sample(operands, len(operands))
    for each in others:
        first = f"({first} {rng.choice(('AND', 'OR', *more))} {each})"
    return first


def _join(rng, component, operand, operator=None):
    outputs = component["outputs"]
    outputs[OUT] = f"({outputs[OUT]} {operator or rng.choice(('AND', 'OR'))} {operand})"


def _any(rng, mapping):
    return mapping[rng.choice(list(mapping))]


# Features. One that returns False did not fit the concept.


def feature(chance):
    return lambda add: FEATURES.append((add, chance)) or add


@feature(0.25)
def nesting(rng, concept):
    whole = _any(rng, concept.chain)
    whole["components"] = {"part": {"failure-modes": {"F": _data(rng)}}}
    _join(rng, whole, "part.F")


@feature(0.3)
def hosts(rng, concept):
    concept.model["components"]["mcu"] = {"kind": "hardware", "failure-modes": {"Halt": _data(rng)}}
    first, *others = rng.sample(list(concept.chain.values()), rng.randint(1, 2))
    for each in (first, *others):
        each["runs-on"] = "mcu"
        if each is first or rng.random() < 0.5:
            _join(rng, each, "FromAllocation(Halt)", "OR")


@feature(0.25)
def types(rng, concept):
    name = rng.choice(list(concept.chain))
    sensor = {"failure-modes": {"F": _data(rng)}, "outputs": {OUT: "F"}}
    concept.model["types"] = {"Sensor": sensor}
    for each in ("left", "right"):
        concept.model["components"][each] = {"type": "Sensor"}
        concept.model["connections"].append(f"{each}.out -> {name}.{each}")
    if rng.random() < 0.5:
        concept.model["components"]["right"]["design"] = "SecondSource"
    _join(rng, concept.chain[name], "(Omission-left AND Omission-right)", "OR")


@feature(0.2)
def conditions(rng, concept):
    concept.model["conditions"] = {"Moving": "0.5"}
    hazard = _any(rng, concept.model["hazards"])
    hazard["cause"] = f"({hazard['cause']} AND Moving)"


@feature(0.2)
def alternatives(rng, concept):
    component = _any(rng, concept.chain)
    choices = {name: {"failure-modes": {"Wear": _data(rng)}} for name in ("Old", "New")}
    component |= {"alternatives": choices, "current": rng.choice(list(choices))}
    _join(rng, component, "Wear")


@feature(0.2)
def common_causes(rng, concept):
    taken = [each["members"] for each in concept.model.get("common-causes", {}).values()]
    paths = map(concept.in_first_alternative, concept.rated)
    free = [name for name in paths if not any(name in each for each in taken)]
    if len(free) < 2:
        return False
    group = {"members": rng.sample(free, 2), "model": "beta-factor", "factors": ["0.1"]}
    concept.model.setdefault("common-causes", {})[f"Group{len(taken)}"] = group
    return True


@feature(0.5)
def coverages(rng, concept):
    for data in concept.modes.values():
        for key in ("coverage", "latent-coverage"):
            if rng.random() < 0.7:
                data[key] = f"{rng.choice((60, 99, 99.9, 100))}%"


@feature(0.15)
def tables(rng, concept):
    concept.supplied[rng.choice(list(concept.modes))] = rng.choice((60, 99))
    concept.table("[hardware]")["table"] = "parts.csv"


@feature(0.1)
def environment(rng, concept):
    _any(rng, concept.modes)["origin"] = "environment"


@feature(0.1)
def certain_events(rng, concept):
    component = _any(rng, concept.chain)
    component["failure-modes"]["Flag"] = {"probability": "1"}
    _join(rng, component, "Flag", "AND")


@feature(0.15)
def software(rng, concept):
    component = _any(rng, concept.chain)
    component["failure-modes"]["Bug"] = {"nature": "systematic", "probability": "1e-4"}
    _join(rng, component, "Bug")


@feature(0.1)
def loose_ends(rng, concept):
    component = _any(rng, concept.chain)
    component["failure-modes"]["Stuck"] = _data(rng)
    if rng.random() < 0.7:
        component["outputs"]["Value-out"] = "Stuck"


@feature(0.3)
def goals(rng, concept):
    hazard = concept.model["hazards"]["H"]
    exposure = "ABCD".index(hazard.pop("asil")) + 1
    event = {"severity": "S3", "exposure": f"E{exposure}", "controllability": "C3"}
    hazard["id"] = "SG-1"
    concept.model["goals"] = {"SG-1": {"ftti": "20 ms", "events": {"Driving": event}}}


@feature(0.3)
def mechanisms(rng, concept):
    concept.model["components"]["watchdog"] = {"kind": "hardware"}
    mechanism = {
        "by": "watchdog",
        "detection-time": f"{rng.choice((1, 1, 16))} ms",
        "reaction-time": "5 ms",
    }
    mechanism[rng.choice(("covers", "covers-latent"))] = {rng.choice(list(concept.modes)): "99%"}
    concept.model["mechanisms"] = {"Watch": mechanism}


@feature(0.5)
def hosted_providers(rng, concept):
    if "mechanisms" not in concept.model:
        return False
    components, host = concept.model["components"], rng.choice(("mcu", "monitor"))
    components.setdefault(host, {"kind": "hardware", "failure-modes": {"Halt": _data(rng)}})
    components["watchdog"] |= {"kind": "software", "runs-on": host}
    if rng.random() < 0.3:
        concept.model["mechanisms"]["Watch"].setdefault("covers", {})[f"{host}.Halt"] = "99%"
    return True


@feature(0.5)
def supplied_providers(rng, concept):
    if "mechanisms" not in concept.model:
        return False
    components, supply = concept.model["components"], rng.choice(("regulator", *concept.chain))
    components.setdefault(supply, {"failure-modes": {"Off": _data(rng)}, "outputs": {OUT: "Off"}})
    concept.model["connections"].append(f"{supply}.out -> watchdog.power")
    components["watchdog"]["failure-modes"] = {"Dead": _data(rng)}
    components["watchdog"]["outputs"] = {OUT: "Dead OR Omission-power"}
    if rng.random() < 0.5:
        hazard = concept.model["hazards"]["H"]
        hazard["cause"] = f"({hazard['cause']} AND Omission-watchdog.out)"
    return True


@feature(0.15)
def assumed_levels(rng, concept):
    supply = {"assumed-asil": rng.choice("ABD"), "failure-modes": {"Off": _data(rng)}}
    own = {"failure-modes": {"Flat": _data(rng)}}
    concept.model["components"] |= {"grid": supply, "battery": own}
    hazard = _any(rng, concept.model["hazards"])
    hazard["cause"] = f"({hazard['cause']} OR (grid.Off AND battery.Flat))"


@feature(0.4)
def rules(rng, concept):
    choices = [("interfering-by", "same-component"), ("dependent-by", "same-component")]
    choices += [("interfering-by", "same-hardware"), ("same-design-by", "same-type")]
    for key, rule in rng.sample(choices, rng.randint(1, 2)):
        concept.table("[allocation]").setdefault(key, []).append(rule)
    if rng.random() < 0.2:
        concept.table("[allocation]")["per"] = "component"


@feature(0.4)
def evidence(rng, concept):
    between = rng.choice((["c0", "*"], rng.choices(list(concept.chain), k=2)))
    keys = {"between": between, "shows": "independence", "reference": "DFA-1"}
    concept.settings.append(("[[evidence]]", keys))


@feature(0.2)
def evidence_by_point(rng, concept):
    """Adds its own point, whose branches keep their names whatever the news."""
    first, second = rng.choices(list(concept.chain), k=2)
    concept.chain[second]["failure-modes"]["Guard"] = _data(rng)
    concept.chain[second]["outputs"]["Omission-guard"] = "Guard"
    branches = [f"Omission-{first}.out", f"Omission-{second}.guard"]
    hazard = _any(rng, concept.model["hazards"])
    hazard["cause"] = f"({hazard['cause']} OR ({' AND '.join(branches)}))"
    keys = {"point": branches, "shows": "independence", "reference": "DFA-2"}
    concept.settings.append(("[[evidence]]", keys))
    if rng.random() < 0.5:
        concept.table("[check]")["require-evidence"] = True


@feature(0.6)
def demands(rng, concept):
    key, value = rng.choice(
        [
            ("no-single-point", ["B+"]),
            ("hardware-metrics", True),
            ("hardware-metrics", True),
            (None, None),
        ]
    )
    if key:
        concept.table("[check]")[key] = value
    else:
        concept.table("[check.max-probability]")["H"] = rng.choice((1e-3, 1e-5, 1e-7))


@feature(0.5)
def doubtful_providers(rng, concept):
    """A provider that has the fault itself, is a part of what has it, or dies with it."""
    if not (mechanism := concept.model.get("mechanisms", {}).get("Watch")):
        return False
    fault = rng.choice(list(concept.modes))
    owner, how = fault.split(".")[0], rng.choice(("itself", "part", "fed", "host"))
    mechanism.setdefault("covers", {})[fault] = "99%"
    if how == "itself":
        mechanism["by"] = owner
    elif how == "part" and "alternatives" not in concept.chain[owner]:
        concept.chain[owner].setdefault("components", {})["checker"] = {}
        mechanism["by"] = f"{owner}.checker"
    elif how == "host" and "mcu" in concept.model["components"]:
        mechanism["by"] = "mcu"
    else:
        concept.model["connections"].append(f"{owner}.out -> watchdog.sense")
    return True


@feature(0.4)
def relays(rng, concept):
    """What the watchdog acts on. Only a hazard of QM names it."""
    if "mechanisms" not in concept.model:
        return False
    data = _data(rng) | rng.choice(({}, {"required-asil": "D"}))
    concept.model["components"]["relay"] = {"failure-modes": {"Welded": data}}
    concept.model["components"]["watchdog"]["ports"] = {"off": "out"}
    concept.model["connections"].append("watchdog.off -> relay.coil")
    concept.model["hazards"]["Lamp"] = {"asil": "QM", "cause": "relay.Welded"}
    return True


@feature(0.4)
def named_mechanisms(rng, concept):
    if "mechanisms" not in concept.model:
        return False
    _any(rng, concept.modes).update({"mechanism": "Watch", "coverage": "99%"})
    return True


@feature(0.15)
def times_at_risk(rng, concept):
    _any(rng, concept.chain)["mission-time"] = "100 h"
    _any(rng, concept.rated)["repair-rate"] = "0.1 /h"


@feature(0.08)
def overlays(rng, concept):
    """Two pickups of one type feed a motor that has no output, and that a hazard names."""
    concept.connectors = [("one.value", "motor.a"), ("two.value", "motor.b")]
    for name in ("one", "two", "lamp", "motor"):
        concept.model["components"][name] = {"failure-modes": {"Fault": _data(rng)}}
    concept.model["components"]["motor"] |= rng.choice(
        ({}, {"redundant": [["a", "b"]]}, {"ignores": {"b": "Is only logged"}})
    )
    if "mcu" in concept.model["components"]:
        concept.model["components"]["one"]["runs-on"] = "mcu"
    hazard = concept.model["hazards"]["H"]
    hazard["cause"] = f"({hazard['cause']} OR {rng.choice(('ANY(motor)', 'motor.Fault'))})"


# Bad news. One that returns False did not fit the concept.


def bad_news(news):
    BAD_NEWS.append(news)
    return news


@bad_news
def further_cause(rng, concept):
    component = _any(rng, concept.chain)
    name = rng.choice([*component["failure-modes"], "Crack"])
    component["failure-modes"].setdefault(name, _data(rng))
    _join(rng, component, name, "OR")


@bad_news
def further_connection(rng, concept):
    if concept.connectors:
        concept.connectors.append(("lamp.state", rng.choice(("motor.a", "motor.b"))))
        return True
    if not (lines := concept.model["connections"]):
        return False
    receiver = rng.choice(lines).split(" -> ")[1]
    if (line := f"{rng.choice(list(concept.chain))}.out -> {receiver}") in lines:
        return False
    lines.append(line)
    return True


@bad_news
def further_common_cause(rng, concept):
    return common_causes(rng, concept)


@bad_news
def higher_rate(rng, concept):
    data = _any(rng, concept.rated)
    data["rate"] = f"{int(data['rate'].split()[0]) * rng.choice((2, 100))} FIT"


@bad_news
def longer_at_risk(rng, concept):
    places = [(each, "mission-time") for each in concept.chain.values()]
    places += [(each, "repair-rate") for each in concept.rated.values()]
    places = [(holder, key) for holder, key in places if key in holder]
    holder, key = rng.choice(places or [(concept.model, "mission-time")])
    holder[key] = "20000 h" if key == "mission-time" else "1e-4 /h"


@bad_news
def several_instances(rng, concept):
    if not concept.features & {"demands", "overlays"}:
        return False
    _any(rng, concept.chain)["narrowed"] = [{"kind": "multiplicity"}]
    return True


@bad_news
def certainty(rng, concept):
    data = _any(rng, concept.rated)
    del data["rate"]
    data.pop("repair-rate", None)
    data["probability"] = "1"


@bad_news
def lower_coverage(rng, concept):
    places = [(concept.supplied, name) for name in concept.supplied]
    places += [(data, key) for data in concept.modes.values() for key in data if "coverage" in key]
    if not places:
        return False
    holder, key = rng.choice(places)
    holder[key] = 30 if holder is concept.supplied else "30%"
    return True


@bad_news
def slower_mechanism_or_weaker_guarantee(rng, concept):
    places = [
        (each, "reaction-time", "1 s") for each in concept.model.get("mechanisms", {}).values()
    ]
    places += [(each, "ftti", "2 ms") for each in concept.model.get("goals", {}).values()]
    if grid := concept.model["components"].get("grid"):
        places.append((grid, "assumed-asil", "QM"))
    if not places:
        return False
    holder, key, value = rng.choice(places)
    holder[key] = value
    return True


@bad_news
def shared_host(rng, concept):
    concept.model["components"].setdefault("mcu", {"kind": "hardware"})
    guests = rng.sample(list(concept.chain.values()), 2)
    for each in (*guests, concept.model["components"].get("watchdog", {})):
        each.setdefault("runs-on", "mcu")


@bad_news
def copy_for_diverse_part(rng, concept):
    if not concept.model["components"].get("right", {}).pop("design", None):
        for each in rng.sample(list(concept.chain.values()), 2):
            each["design"] = "Twin"


# Savings. One that returns False did not fit the concept.


def saving(edit):
    SAVINGS.append(edit)
    return edit


@saving
def and_for_or(rng, concept):
    outputs = _any(rng, concept.chain)["outputs"]
    if " OR " not in outputs[OUT]:
        return False
    outputs[OUT] = outputs[OUT].replace(" OR ", " AND ", 1)
    return True


@saving
def cause_cut_off(rng, concept):
    _any(rng, concept.chain)["outputs"][OUT] = "FALSE"


@saving
def lower_hazard(rng, concept):
    if goal := concept.model.get("goals", {}).get("SG-1"):
        goal["events"]["Driving"]["severity"] = "S2"
    else:
        concept.model["hazards"]["H"]["asil"] = "A"


@saving
def host_dropped(rng, concept):
    return bool(concept.model["components"].get("watchdog", {}).pop("runs-on", None))


@saving
def connector_dropped(rng, concept):
    return len(concept.connectors) > 1 and bool(concept.connectors.pop())


@saving
def mechanism_misspelt(rng, concept):
    named = [each for each in concept.modes.values() if "mechanism" in each]
    for each in named:
        each["mechanism"] = "Wat ch"
    return bool(named)
