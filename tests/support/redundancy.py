"""Systems of software versions: random ones, their files, and their fronts by enumeration.

The figures here follow the published formulas word for word, in exact fractions, and share no code
with asilkit.
"""

import csv
import io
import itertools
import json
import math
from dataclasses import dataclass, field
from fractions import Fraction

SCHEMES = ["n-version", "recovery-block", "consensus-recovery-block", "dual", "modified-dual"]


@dataclass
class System:
    rows: list[dict]
    modules: dict[str, dict]
    """The settings of each."""
    functions: list[dict] = field(default_factory=list)
    rules: list[dict] = field(default_factory=list)
    deadline: float | None = None

    def table(self):
        text = io.StringIO()
        writer = csv.DictWriter(text, list(dict.fromkeys(key for row in self.rows for key in row)))
        writer.writeheader()
        writer.writerows(self.rows)
        return text.getvalue()

    def settings(self):
        tables = [("[selection]", {} if self.deadline is None else {"deadline": self.deadline})]
        tables += [(f"[selection.module.{name}]", own) for name, own in self.modules.items()]
        tables += [("[[selection.function]]", each) for each in self.functions]
        tables += [("[[selection.rule]]", each) for each in self.rules]
        return "".join(
            f"{header}\n" + "".join(f"{key} = {json.dumps(value)}\n" for key, value in own.items())
            for header, own in tables
        )


def random_system(random, schemes, *, module_count, tied=True):
    """Few distinct values, so that ties are common."""
    system = System([], {})
    with_kloc = random.random() < 0.4
    for module in (f"m{index}" for index in range(module_count)):
        system.modules[module] = random_scheme(random, random.choice(schemes))
        places = [0, 1, *random.choices([0, 1, 2, 2], k=random.randint(0, 2))]
        for index, place in enumerate(sorted(places)):
            row = {"module": module, "alternative": f"a{place}", "version": f"v{index}"}
            row["error"] = random.choice([0.02, 0.05, 0.1]) if index else 0.01
            if with_kloc:
                row["kloc"] = random.choice([10, 20, 35])
            if random.random() < 0.2:
                row |= {
                    "development_time": random.randint(1, 4),
                    "tests": "0|50",
                    "test_duration": 0.02,
                    "unit_cost": 0.5,
                    "test_failure_probability": random.choice([0.05, 0.2]),
                }
            else:
                row |= {
                    "reliability": random.choice([0, 0.6, 0.7, 0.8, 0.9, 0.9, 0.95, 0.99, 1]),
                    "cost": random.choice([0, 0.1, 0.2, 0.3, 1, 2, 3]),
                    "delivery_time": random.randint(1, 5),
                }
            system.rows.append(row)
    if tied:
        names = list(system.modules)
        alternatives = sorted({f"{row['module']}.{row['alternative']}" for row in system.rows})
        for index, frequency in enumerate(random.choice([[], [0.5, 0.5], [0.1, 0.3, 0.6]])):
            needed = random.sample(names, random.randint(1, len(names)))
            system.functions.append(
                {"name": f"f{index}", "frequency": frequency, "modules": needed}
            )
        for _ in range(random.randint(0, 3)):
            using, *others = random.sample(
                alternatives, random.randint(2, min(3, len(alternatives)))
            )
            system.rules.append({"using": using, random.choice(["requires", "excludes"]): others})
        system.deadline = random.choice([None, None, 4, 4.5])
    return system


def random_scheme(random, scheme):
    return {
        "scheme": scheme,
        "voting": random.choice(["majority", "half"]),
        "formula": random.choice(["published", "conditional"]),
        "recovery-failure": random.choice([0, 0.01, 0.2]),
        "false-rejection": random.choice([0, 0.05, 0.3]),
        "false-acceptance": random.choice([0, 0.01, 0.1]),
        "criterion": random.choice([0.5, 0.9]),
    }


def exact(number):
    return Fraction(str(number))


def offers(row):
    """What a row offers: one version, or one for each number of tests."""
    months = exact(2.5 * (2.8 * row["kloc"] ** 1.2) ** 0.32) if "kloc" in row else 0
    common = {**row, "months": months, "error": exact(row["error"]), "tests": None}
    if "tests" not in row:
        yield common | {
            "right": exact(row["reliability"]),
            "cost": exact(row["cost"]),
            "time": row["delivery_time"],
        }
        return
    q = row["test_failure_probability"]
    for tests in map(int, row["tests"].split("|")):
        time = row["development_time"] + exact(row["test_duration"]) * tests
        right = exact(round((1 - q) / ((1 - q) + q * (1 - q) ** ((1 - q) * tests)), 15))
        yield common | {
            "right": right,
            "cost": exact(row["unit_cost"]) * time,
            "time": time,
            "tests": tests,
        }


def reliability(settings, versions):
    rights = [version["right"] for version in versions]
    outcomes = {
        outcome: math.prod(r if ok else 1 - r for r, ok in zip(rights, outcome, strict=True))
        for outcome in itertools.product([False, True], repeat=len(rights))
    }

    def chance(counts):
        return sum(each for outcome, each in outcomes.items() if sum(outcome) in counts)

    several = chance(range(2, len(rights) + 1))
    p1, p2, p3 = (
        exact(settings[key]) for key in ("recovery-failure", "false-rejection", "false-acceptance")
    )
    moves_on = [(1 - p1) * ((1 - r) * (1 - p3) + r * p2) for r in rights]
    block = sum(math.prod(moves_on[:j]) * r * (1 - p2) for j, r in enumerate(rights))
    match settings["scheme"], settings["formula"]:
        case "n-version", _:
            ties_win = settings["voting"] == "half"
            return chance([k for k in range(len(rights) + 1) if 2 * k + ties_win > len(rights)])
        case "recovery-block", _:
            return block
        case "consensus-recovery-block", "published":
            return 1 - chance([0, 1]) * (1 - block)
        case "consensus-recovery-block", "conditional":
            return several + sum(
                each * ((1 - p1) * (1 - p3)) ** outcome.index(True) * (1 - p2)
                for outcome, each in outcomes.items()
                if sum(outcome) == 1
            )
        case "dual", _:
            return several + chance([1]) * exact(settings["criterion"])
    return max(versions, key=lambda version: version["error"])["right"]


def module_designs(system, module):
    settings, places = system.modules[module], {}
    for row in system.rows:
        if row["module"] == module:
            places.setdefault(row["alternative"], [None]).extend(offers(row))
    for combination in itertools.product(*places.values()):
        versions = [each for each in combination if each]
        is_late = any(each["time"] > (system.deadline or math.inf) for each in versions)
        if not versions or is_late or ("dual" in settings["scheme"] and len(versions) != 2):
            continue
        error = 0
        if settings["scheme"] == "modified-dual":
            precise, rough = sorted(versions, key=lambda version: version["error"])
            if precise["error"] == rough["error"]:
                continue
            error = precise["right"] * precise["error"] + (1 - precise["right"]) * rough["error"]
        yield {"versions": versions, "right": reliability(settings, versions), "error": error}


def all_designs(system):
    """The objectives of each valid design, by its versions and their tests."""
    functions = system.functions or [{"frequency": 1, "modules": list(system.modules)}]
    designs = {}
    for parts in itertools.product(*(module_designs(system, name) for name in system.modules)):
        versions = [each for part in parts for each in part["versions"]]
        used = {f"{each['module']}.{each['alternative']}" for each in versions}
        if any(
            rule["using"] in used
            and (used & set(rule.get("excludes", ())) or not used & set(rule.get("requires", used)))
            for rule in system.rules
        ):
            continue
        right = {name: part["right"] for name, part in zip(system.modules, parts, strict=True)}
        works = sum(
            exact(each["frequency"]) * math.prod(right[name] for name in each["modules"])
            for each in functions
        )
        designs[
            frozenset((each["module"], each["version"], each["tests"]) for each in versions)
        ] = (
            1 - works,
            sum(each["cost"] for each in versions),
            sum(each["months"] for each in versions),
            sum(part["error"] for part in parts),
        )
    return designs


def key_of(design):
    return frozenset(
        (module, name, design.tests.get(module, {}).get(name))
        for module, names in design.versions.items()
        for name in names
    )


def pareto(points):
    """The distinct points that no other dominates."""
    front = []
    for point in sorted(set(points)):
        if not any(all(a <= b for a, b in zip(other, point, strict=True)) for other in front):
            front.append(point)
    return front
