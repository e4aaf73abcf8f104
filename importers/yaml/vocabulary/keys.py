"""Every key of the format, with its shape and the help that an editor shows for it."""

from ....metamodel.safety import (
    CommonCauseModel,
    ComponentKind,
    Direction,
    FailureModeKind,
    Formula,
    NarrowingKind,
    Nature,
    Refinement,
    SchemeKind,
    Voting,
)
from .scalars import (
    CONNECTION,
    COUNT,
    DURATION,
    FAILURE_DATA,
    FIGURE,
    FORMAT_VERSION,
    LEVEL,
    LOGIC,
    NUMBER,
    POSITIVE,
    PROBABILITY,
    RATE,
    REFERENCE,
    SHARE,
    STORED_LEVEL,
    SWITCH,
    TEXT,
    TIME,
    hazard_class,
    literal,
    short_for,
)
from .shapes import ByName, FixedKeys, Keyword, ListOf, NamesBeside

RECORD_KEY = "found-by"
"""The one key of the `allocation` block that names no failure mode."""

# fmt: off

_DESCRIBED = {"description": Keyword(TEXT, "Free text.", "description")}
_ASSUMED_LEVEL = {"assumed-asil": Keyword(LEVEL, "A level that somebody outside the item guarantees. It is fixed, and costs nothing.", "assumed_asil")}
_REQUIREMENT = {
    "requirement": Keyword(TEXT, "Your identifier of its safety requirement, such as TSR-7.", "requirement"),
    "requirement-text": Keyword(TEXT, "The wording of that requirement.", "requirement_text"),
}

WEIBULL = FixedKeys("a Weibull distribution", {
    "scale": Keyword(TIME, "The characteristic life.", "scale", is_required=True),
    "shape": Keyword(POSITIVE, "The shape parameter. Above 1, the rate rises with age.", "shape", is_required=True),
    "shift": Keyword(TIME, "The age before which it cannot fail.", "shift"),
})
_FAILURE_DATA = {
    "probability": Keyword(PROBABILITY, "A probability that does not depend on time."),
    "rate": Keyword(RATE, "A constant failure rate, such as 40 FIT."),
    "repair-rate": Keyword(RATE, "With `rate`: how fast it is repaired."),
    "initial-probability": Keyword(PROBABILITY, "With `rate`: the chance of having failed at time zero."),
    "inspection-interval": Keyword(TIME, "With `rate`: it is dormant, and its mean unavailability counts."),
    "repair-time": Keyword(TIME, "With `inspection-interval`: how long a repair takes."),
    "test-interval": Keyword(TIME, "With `rate`: it is found by a test at fixed times."),
    "first-test": Keyword(TIME, "With `test-interval`: the time until the first test, if that differs."),
    "weibull": Keyword(WEIBULL, "Failure at a rate that changes with age."),
}
_OF_BASIC_EVENTS = {
    "origin": Keyword(literal(FailureModeKind), "Where it arises.", "kind"),
    "required-asil": Keyword(LEVEL, "The lowest level that it may be given.", "required_asil"),
    "coverage": Keyword(SHARE, "The share of its rate that safety mechanisms keep from violating a goal.", "coverage"),
    "goal-coverages": Keyword(ByName(SHARE), "The coverage for single hazards, by name, in place of `coverage`."),
    "latent-coverage": Keyword(SHARE, "The share of its covered faults that is found in time.", "latent_coverage"),
    "mechanism": Keyword(TEXT, "The safety mechanism that gives the coverage.", "mechanism"),
    "time-to-repair": Keyword(TIME, "How long a detected fault stays present.", "time_to_repair"),
    **_DESCRIBED,
}
FAILURE_MODE = FixedKeys("a failure mode", {
    **_FAILURE_DATA,
    "nature": Keyword(literal(Nature, Nature.RANDOM, Nature.SYSTEMATIC), "Whether hardware breaks at random, or the design is at fault.", "nature"),
    **_OF_BASIC_EVENTS,
    **_ASSUMED_LEVEL,
    **_REQUIREMENT,
    "assumed": Keyword(SWITCH, "Whether asilkit supplied it, for a part with no stated failure modes.", "is_assumed"),
}, FAILURE_DATA)
CONDITION = FixedKeys("a condition", _FAILURE_DATA | _OF_BASIC_EVENTS, short_for("probability", PROBABILITY))

_CAUSE = Keyword(LOGIC, "Failure logic, such as `Dead OR Omission-supply`.")
OUTPUT = FixedKeys("an output", {
    "cause": _CAUSE,
    "assumed-cause": Keyword(LOGIC, "Further causes, which asilkit assumed as the worst case."),
    **_DESCRIBED,
}, short_for("cause", LOGIC))
GATE = FixedKeys("a gate", {"cause": _CAUSE._replace(is_required=True), **_DESCRIBED}, OUTPUT.short)
PORT = FixedKeys("a port", {
    "direction": Keyword(literal(Direction), "Which way failures pass.", "direction", is_required=True),
    "new": Keyword(SWITCH, "In an overlay: the architecture lacks this port."),
    **_DESCRIBED,
}, short_for("direction", literal(Direction)))
REDUNDANCY = FixedKeys("a group of redundant inputs", {
    "inputs": Keyword(ListOf(REFERENCE), "Two or more of the component's inputs.", is_required=True),
    "needs": Keyword(COUNT, "How many of them must work. By default, one."),
    "classes": Keyword(ListOf(REFERENCE), "The failure classes that are tolerated. By default all are, a wrong value too."),
}, key_of_list="inputs")
IGNORED = FixedKeys("an ignored input", {
    "reason": Keyword(TEXT, "Why it does no harm.", is_required=True),
    "outputs": Keyword(ListOf(REFERENCE), "The output ports that it spares. By default, all."),
}, short_for("reason", TEXT))
NARROWING = FixedKeys("the record of a statement", {
    "kind": Keyword(literal(NarrowingKind), "The key that it had.", "kind", is_required=True),
    "subjects": Keyword(ListOf(TEXT), "The ports, deviations or types that it named.", "subjects"),
    "reason": Keyword(TEXT, "Its reason.", "reason"),
})

COMPONENT = FixedKeys("a component", short=short_for("type", REFERENCE))
BEHAVIOUR = {
    "conditions": Keyword(ByName(CONDITION), "Events that are no failures: they have a probability, and take no level."),
    "failure-modes": Keyword(ByName(FAILURE_MODE), "The ways in which it fails by itself."),
    "gates": Keyword(ByName(GATE), "Named logic, which other logic uses like a failure mode."),
    "outputs": Keyword(ByName(OUTPUT), "The cause of each deviation that it sends, by `Class-port`."),
    "components": Keyword(ByName(COMPONENT), "Its parts."),
    "connections": Keyword(ListOf(CONNECTION), "Lines such as `sensor.value -> mcu.pressure, logger.in`."),
    "open": Keyword(ListOf(REFERENCE), "Inputs and deviations that have no source on purpose."),
    "ignores": Keyword(ByName(IGNORED), "Inputs, or deviations at them, that do no harm unless logic names them. Each has a reason."),
    "redundant": Keyword(ListOf(REDUNDANCY), "In an overlay: groups of inputs, such as `[a, b]`, of which only some must work."),
}
"""The keys that the model has too, for the outermost component."""
IMPLEMENTATION = FixedKeys("an implementation", {
    "cost": Keyword(NUMBER, "Its price, for `select`.", "cost"),
    "weight": Keyword(NUMBER, "Its weight, for `select`.", "weight"),
    "decided-by": Keyword(literal(Refinement), "Whether its own logic, its parts or both give its outputs.", "refinement"),
    **BEHAVIOUR,
})
ALTERNATIVE = FixedKeys("an alternative", {
    **_DESCRIBED,
    "excluded": Keyword(SWITCH, "Whether `select` must pass it over.", "excluded_from_optimisation"),
    **IMPLEMENTATION.keys,
})
COMPONENT.keys = {
    "type": Keyword(REFERENCE, "An entry of `types`, to which its other keys add."),
    "new": Keyword(SWITCH, "In an overlay: the architecture lacks this component."),
    "design": Keyword(TEXT, "The name shared by components that are one design. By default, that of its type.", "design"),
    **_DESCRIBED,
    "kind": Keyword(literal(ComponentKind), "Whether it is a function, or hardware that hosts one.", "kind"),
    **_ASSUMED_LEVEL,
    "runs-on": Keyword(ListOf(REFERENCE), "The components that host it, and those of its parts that name no host themselves."),
    "mission-time": Keyword(TIME, "The time at risk of its failure modes and those of its parts, in place of the model's.", "mission_time"),
    "ports": Keyword(ByName(PORT), "Its ports. List one only to describe it, or if nothing else names it."),
    "implementation": Keyword(TEXT, "The name of its only implementation."),
    **IMPLEMENTATION.keys,
    "current": Keyword(REFERENCE, "The alternative in use. By default, the first."),
    "optimise": Keyword(SWITCH, "Whether `select` may change the alternative. By default it may."),
    "alternatives": Keyword(ByName(ALTERNATIVE), "Ways to realise it. Each adds to what the component has itself."),
    "narrowed": Keyword(ListOf(NARROWING), "Statements that took a path away, and whose effect `convert` has written out."),
}

_CLASSIFICATION = {
    "asil": Keyword(LEVEL, "Its level. Leave it out to have it follow from S, E and C.", "asil"),
    "severity": Keyword(hazard_class("S", 3), "S0 to S3.", "severity_class"),
    "exposure": Keyword(hazard_class("E", 4), "E0 to E4.", "exposure_class"),
    "controllability": Keyword(hazard_class("C", 3), "C0 to C3.", "controllability_class"),
}
HAZARDOUS_EVENT = FixedKeys("a hazardous event", {
    **_DESCRIBED,
    "situation": Keyword(TEXT, "The operating situation.", "situation"),
    **_CLASSIFICATION,
})
GOAL = FixedKeys("a safety goal", {
    "text": Keyword(TEXT, "Its wording.", "description"),
    "asil": Keyword(LEVEL, "Its level. Leave it out to have the highest of its events.", "asil"),
    "safe-state": Keyword(TEXT, "The state in which the hazard cannot occur.", "safe_state"),
    "ftti": Keyword(DURATION, "The fault tolerant time interval, such as 20 ms.", "ftti"),
    "emergency-operation": Keyword(DURATION, "How long the item may run degraded before it is in the safe state.", "emergency_operation"),
    "events": Keyword(ByName(HAZARDOUS_EVENT), "The hazardous events that it is derived from."),
})
MECHANISM = FixedKeys("a safety mechanism", {
    **_DESCRIBED,
    "by": Keyword(REFERENCE, "The component that provides it, and so needs its level."),
    "covers": Keyword(ByName(SHARE), "The coverage that it gives, by failure mode."),
    "covers-latent": Keyword(ByName(SHARE), "The share of latent faults that it finds, by failure mode."),
    "detection-time": Keyword(DURATION, "The longest time from a fault to its detection.", "detection_time"),
    "reaction-time": Keyword(DURATION, "The longest time from detection to the safe state.", "reaction_time"),
    **_REQUIREMENT,
})
COVERAGES = {"covers": "coverage", "covers-latent": "latent_coverage"}
"""The metamodel feature that each coverage key of a mechanism sets."""
HAZARD = FixedKeys("a hazard", {
    "id": Keyword(TEXT, "The identifier of its safety goal, such as SG-1.", "identifier"),
    **_DESCRIBED,
    **_CLASSIFICATION,
    "severity-figure": Keyword(NUMBER, "Another tool's weight for its consequences, which no analysis uses.", "severity"),
    "cause": Keyword(LOGIC, "Failure logic, such as `Omission-brake.force`.", is_required=True),
})
HAZARD_OF_OVERLAY = FixedKeys("a hazard", HAZARD.keys | {"cause": HAZARD.keys["cause"]._replace(is_required=False)})
HAZARD_IN_VARIANT = FixedKeys("a hazard in a variant", {
    "asil": Keyword(LEVEL, "Its level in this variant.", "asil", is_required=True),
})
VARIANT = FixedKeys("a variant", {
    **_DESCRIBED,
    "without": Keyword(ListOf(REFERENCE), "The components and hazards that it does not have."),
    "choose": Keyword(ByName(REFERENCE), "The alternative that it uses, by the path of each component."),
    "hazards": Keyword(ByName(HAZARD_IN_VARIANT), "The hazards that have another level in it."),
})
FORMAT_OPTIONS = {
    "follow-all-exchanges": Keyword(SWITCH, "Whether failures travel along component exchanges that carry no functional exchange too."),
    "level-property": Keyword(TEXT, "The name of the property value that takes each level. By default, ASIL."),
    "variations": Keyword(ByName(TEXT), "The chosen variant, by the name of each variation."),
}
"""The keys under `architecture` that are handed to the reader, which says which of them it has."""
ARCHITECTURE = FixedKeys("the architecture", {
    "file": Keyword(ListOf(REFERENCE), "Its file, or a list of them, relative to this one.", is_required=True),
    "root": Keyword(REFERENCE, "The name or id of the type that is the whole system."),
    "annotate": Keyword(SWITCH, "Whether a write-back puts the answers into its file too. By default it does."),
    **FORMAT_OPTIONS,
})
COMMON_CAUSE = FixedKeys("a common cause group", {
    **_DESCRIBED,
    "members": Keyword(ListOf(REFERENCE), "The failure modes that can occur together.", is_required=True),
    "model": Keyword(literal(CommonCauseModel), "How the factors are read. By default, as a beta factor.", "model"),
    "factors": Keyword(ListOf(PROBABILITY), "The model's factors, from the lowest number of joint failures up.", "factors", is_required=True),
})

SCHEME = FixedKeys("a scheme", {
    "kind": Keyword(literal(SchemeKind), "How the versions tolerate each other's faults.", "kind"),
    "voting": Keyword(literal(Voting), "How many versions must be right.", "voting"),
    "formula": Keyword(literal(Formula), "Which reliability of a consensus recovery block is optimised.", "formula"),
    "recovery-failure": Keyword(PROBABILITY, "The chance that the next alternative is not started.", "recovery_failure"),
    "false-rejection": Keyword(PROBABILITY, "The chance that the test rejects a right result.", "false_rejection"),
    "false-acceptance": Keyword(PROBABILITY, "The chance that the test accepts a wrong result.", "false_acceptance"),
    "criterion": Keyword(PROBABILITY, "The chance that a pair that disagrees gives its right result.", "criterion"),
}, short_for("kind", literal(SchemeKind)))
_OF_KNOWN_VERSIONS = {
    "reliability": Keyword(PROBABILITY, "The chance of a right result.", "reliability"),
    "failure-probability": Keyword(PROBABILITY, "The chance of a wrong result, for a reliability that is too near 1 to write.", "failure_probability"),
    "cost": Keyword(FIGURE, "Its price.", "cost"),
}
_ERROR = {"error": Keyword(FIGURE, "The error of a right result, for modified dual programming.", "error")}
OF_BOUGHT = {
    **_OF_KNOWN_VERSIONS,
    "delivery-time": Keyword(FIGURE, "The time until the version is delivered, in the unit of the deadline.", "delivery_time"),
}
OF_BUILT = {
    "development-time": Keyword(FIGURE, "The time to build the version, in the unit of the deadline.", "development_time"),
    "unit-cost": Keyword(FIGURE, "The cost of one unit of time.", "unit_cost"),
    "test-failure-probability": Keyword(PROBABILITY, "The chance that one test fails.", "test_failure_probability"),
    "test-duration": Keyword(FIGURE, "The time that one test takes.", "test_duration"),
    "tests": Keyword(ListOf(COUNT), "The numbers of tests to choose from.", "tests"),
}
VERSION = FixedKeys("a version", {
    "alternative": Keyword(TEXT, "Of the versions with one name here, at most one is used."),
    **OF_BOUGHT,
    **OF_BUILT,
    "kloc": Keyword(FIGURE, "Thousands of lines of code, for COCOMO.", "kloc"),
    "effort-factor": Keyword(FIGURE, "COCOMO's adjustment.", "effort_factor"),
    **_ERROR,
    **_DESCRIBED,
})
_OF_MODULES = {
    "component": Keyword(REFERENCE, "The component that the module stands for, if it replaces no failure mode."),
    "failure-mode": Keyword(REFERENCE, "The failure mode that the chosen versions replace."),
    "scheme": Keyword(SCHEME, "The fault tolerance scheme."),
}
PLACE = FixedKeys("an alternative of a module", _DESCRIBED)
MODULE = FixedKeys("a module", {
    **_DESCRIBED,
    **_OF_MODULES,
    "versions": Keyword(ByName(VERSION), "The candidates, in the order in which a recovery block tries them."),
    "alternatives": Keyword(ByName(PLACE), "Its alternatives. List one only to describe it."),
})
FUNCTION = FixedKeys("a function", {
    "frequency": Keyword(FIGURE, "The share of the runs that are of this function.", "frequency", is_required=True),
    "modules": Keyword(ListOf(REFERENCE), "The modules that the function needs.", is_required=True),
    **_DESCRIBED,
})
RULE = FixedKeys("a compatibility rule", {
    "using": Keyword(REFERENCE, "An alternative, as `module.alternative`.", is_required=True),
    "requires": Keyword(ListOf(REFERENCE), "At least one of these must be used with it."),
    "excludes": Keyword(ListOf(REFERENCE), "None of these may be used with it."),
})

CHOSEN_VERSION = FixedKeys("a chosen version", {
    **{key: each._replace(is_required=True) for key, each in _OF_KNOWN_VERSIONS.items()},
    "tests": Keyword(COUNT, "How often it is tested.", "tests"),
    **_ERROR,
    **_DESCRIBED,
})
CHOICE = FixedKeys("a module's choice", {
    **_OF_MODULES,
    "versions": Keyword(ByName(CHOSEN_VERSION), "The chosen versions, with the figures that they were chosen on."),
})
SELECTION = FixedKeys("the selection", {
    "alternatives": Keyword(ByName(REFERENCE), "The chosen alternative of each component, in place of `current`."),
    "modules": Keyword(ByName(CHOICE), "The chosen versions of each module."),
})
ALLOCATION_RECORD = FixedKeys("the record of an allocation", {
    "solver": Keyword(TEXT, "The method.", "solver"),
    "proven-optimal": Keyword(SWITCH, "Whether no valid allocation is cheaper.", "proven_optimal"),
    "cost": Keyword(NUMBER, "The total.", "cost"),
    "cost-table": Keyword(TEXT, "A name, or five costs from QM to D.", "cost_table"),
    "per-component": Keyword(SWITCH, "Whether each component was priced once.", "per_component"),
    "rules": Keyword(TEXT, "The keys of the settings that bound the levels.", "rules"),
    "digest": Keyword(TEXT, "A checksum of the levels, by which a later edit shows.", "digest"),
})
ALLOCATION = NamesBeside(
    FixedKeys("the allocation", {RECORD_KEY: Keyword(ALLOCATION_RECORD, "How the levels were found.")}),
    STORED_LEVEL,
)

MODEL = FixedKeys("the model", {
    "asilkit": Keyword(FORMAT_VERSION, "The version of the format. Only an included file may leave it out.", is_required=True),
    "include": Keyword(ListOf(REFERENCE), "Further files of this model, by paths relative to this one."),
    "name": Keyword(TEXT, "The model's name. By default, it is the name of the file."),
    **_DESCRIBED,
    "mission-time": Keyword(TIME, "The time at risk, such as 10000 h.", "mission_time"),
    "architecture": Keyword(ARCHITECTURE, "Makes this an overlay on the parts and connectors in another tool's file."),
    "goals": Keyword(ByName(GOAL), "The safety goals, by the `id` that their hazards give."),
    "hazards": Keyword(ByName(HAZARD), "The top events."),
    "types": Keyword(ByName(COMPONENT), "Designs that components can be instances of."),
    "system": Keyword(COMPONENT, "Further keys of the outermost component, such as `ports`."),
    **BEHAVIOUR,
    "mechanisms": Keyword(ByName(MECHANISM), "The safety mechanisms."),
    "common-causes": Keyword(ByName(COMMON_CAUSE), "Groups of failure modes that can occur together."),
    "variants": Keyword(ByName(VARIANT), "The products of a product line, each as its differences from the whole model."),
    "modules": Keyword(ByName(MODULE), "Software that can be made of several versions."),
    "functions": Keyword(ByName(FUNCTION), "The uses of the system. With none, one needs every module."),
    "compatibility": Keyword(ListOf(RULE), "Which versions go together."),
    "deadline": Keyword(FIGURE, "The time within which each version must be delivered or built.", "deadline"),
    "selection": Keyword(SELECTION, "What `select --write` has chosen."),
    "allocation": Keyword(ALLOCATION, "The level of each failure mode, as `allocate --write` stores it."),
})
OVERLAY = FixedKeys(MODEL.noun, MODEL.keys | {"hazards": MODEL.keys["hazards"]._replace(shape=ByName(HAZARD_OF_OVERLAY))})
"""A model with an `architecture`, in which a goal may still wait for its cause."""

# fmt: on
