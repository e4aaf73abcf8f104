"""The kinds of fact in a summary, and which of their changes are worse. A new kind is one entry."""

import functools
import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any

from ....analysis.hardware.goals import Metric
from ....metamodel.safety import Asil
from . import facts, reliance
from .source import Facts, FinishedConcept
from .summary import Summary, Trend, Value

WORSE, BETTER, NEUTRAL = Trend


@dataclass(frozen=True)
class FactKind:
    """One kind of fact: how it is read, what it is called, and what a change of it means."""

    name: str
    read: Callable[[FinishedConcept], Facts]
    words: str
    """What a message calls it. `{}` stands for the whole subject, and `{0}` for one of its names."""
    new: Trend = NEUTRAL
    """What it means if the fact is new, or gains a member."""
    gone: Trend = NEUTRAL
    """What it means if the fact is gone, or loses a member."""
    rise: Trend = NEUTRAL
    """What a higher `rank` means, and a lower one the opposite. With no rank, what any change means."""
    rank: Callable[[str], Any] | None = None
    if_new: Mapping[Value, Trend] = field(default_factory=dict)
    """The values with which a new fact means something else than `new`."""
    replaced: Trend | None = None
    """What it means if members take the place of others, where that is not the graver of `new` and `gone`."""
    is_floor: bool = False
    """Whether a lower `rank` is worse, though a higher one is only stricter."""
    is_figure: bool = False
    """Whether the fact is a number that may get worse by up to the margin."""
    is_detail: bool = False
    """Whether a change is left out when the thing that it is about is itself new or gone."""
    moves_levels: bool = False
    is_pair: bool = False
    """Whether the order of its names means nothing."""
    comes_and_goes: tuple[str, str] | None = None
    """The messages for a fact that is new and one that is gone, where `words` would read badly.

    `{value}` is the fact's value, and `{for_rest}` is "for" with the names after the first, if any.
    """


def level_rank(text: str) -> int:
    return Asil[text.partition("(")[0]] if text else -1


def _number(text: str) -> float:
    if math.isnan(number := float(text.partition(" ")[0])):
        raise ValueError(text)
    return number


def _uncovered(text: str) -> float:
    return 100 - _number(text)


def _allowance(target: str) -> float:
    return _uncovered(target) if target.endswith("%") else _number(target)


def _cut_set_rank(text: str) -> list[tuple[float, int]]:
    """A sort key for counts of cut sets: more of a low order outweigh any number of a higher one."""
    if text in ("none", facts.UNKNOWN):
        return [] if text == "none" else [(math.inf, 0)]
    counts = (each.split(" of order ") for each in text.split(", "))
    return [(-int(order), int(count)) for count, order in counts]


def _figure(name: str, read: Any, words: str, rank: Callable[[str], float] = _number) -> FactKind:
    return FactKind(name, read, words, NEUTRAL, WORSE, WORSE, rank, is_figure=True, is_detail=True)


def _metric(metric: Metric, rank: Callable[[str], float]) -> FactKind:
    read = functools.partial(facts.hardware_figures, metric)
    return _figure(metric.lower(), read, f"the {metric} of {{}}", rank)


# fmt: off
KINDS = {each.name: each for each in (
    FactKind("input", facts.inputs, "the input file {}", gone=WORSE, moves_levels=True),
    FactKind("variant", facts.variants, "the variant {}", WORSE, WORSE, moves_levels=True),
    FactKind("hazard", facts.hazards, "the hazard {}", gone=WORSE, rank=level_rank, is_floor=True, moves_levels=True),
    FactKind("goal", facts.goals, "the goal {}", gone=WORSE),
    FactKind("hazardous-event", facts.hazardous_events, "the event {0} of {1}", gone=WORSE, rank=level_rank, is_floor=True),
    FactKind("goal-time", facts.goal_times, "the {1} of {0}", NEUTRAL, WORSE, WORSE, _number),
    FactKind("safe-state", facts.safe_states, "the safe state of {}", NEUTRAL, WORSE, WORSE),
    FactKind("wording", facts.wordings, "the {1} of {0}"),
    FactKind("mission-time", facts.mission_time, "the mission time", gone=WORSE, rank=_number, is_floor=True),
    FactKind("demand", reliance.demands, "the setting {}", gone=WORSE, moves_levels=True),
    FactKind("latent-order", reliance.latent_order, "the setting latent-order", gone=WORSE, rank=_number, is_floor=True),
    FactKind("limit", reliance.limits, "the limit {}", NEUTRAL, WORSE, WORSE, _number),
    FactKind("target", facts.targets, "the {1} target of {0}", NEUTRAL, WORSE, WORSE, _allowance),
    FactKind("rule", reliance.rules, "the rule {}", gone=WORSE, moves_levels=True),
    FactKind("single-point", facts.single_points, "{0} as a single point of {1}", WORSE, BETTER, WORSE, lambda text: not text.startswith("residual"), moves_levels=True,
             comes_and_goes=("{0} is now a single point of {1}: {value}", "{0} is no longer a single point of {1}")),
    FactKind("reference", reliance.references, "the idle evidence {}"),
    FactKind("evidence", reliance.evidence, "the evidence between {0} and {1}", is_pair=True),
    FactKind("acceptance", reliance.acceptances, "the level at stake in the acceptance of {}", WORSE, BETTER, WORSE, level_rank,
             comes_and_goes=("the notice {0} is now accepted{for_rest}", "the notice {0} is no longer accepted{for_rest}")),
    FactKind("finding", facts.findings, "the finding of the {0} check", WORSE, BETTER,
             comes_and_goes=("the {0} check now fails: {value}", "the {0} check no longer finds that {value}")),
    FactKind("gap", reliance.gaps, "the open notice {}", WORSE, BETTER,
             comes_and_goes=("the notice {0} is now open{for_rest}", "the notice {0} is no longer open{for_rest}")),
    FactKind("credit", reliance.credits, "the credit {}", WORSE, NEUTRAL, moves_levels=True,
             comes_and_goes=("the credit {0} is now taken{for_rest}", "the credit {0} is no longer taken{for_rest}")),
    FactKind("assumed-level", facts.assumed_levels, "the assumed level of {}", WORSE, NEUTRAL, WORSE, moves_levels=True),
    FactKind("mechanism", facts.mechanisms, "the mechanism {}", gone=WORSE, moves_levels=True),
    FactKind("mechanism-time", facts.mechanism_times, "the time that {} takes", NEUTRAL, WORSE, WORSE, _number),
    FactKind("common-cause", facts.common_causes, "the common cause group {}", WORSE, WORSE, moves_levels=True),
    FactKind("part", facts.parts, "the part {}", moves_levels=True),
    FactKind("alternative", facts.alternatives, "the alternative in use for {}", is_detail=True, moves_levels=True),
    FactKind("connection", facts.connections, "the connection {0} -> {1}", moves_levels=True),
    FactKind("host", facts.hosts, "the hardware under {}", gone=WORSE, replaced=NEUTRAL, is_detail=True, moves_levels=True,
             comes_and_goes=("{} now runs on {value}", "{} no longer runs on {value}")),
    FactKind("failure-mode", facts.failure_modes, "the failure mode {}", rise=WORSE, moves_levels=True),
    FactKind("effect", facts.effects, "the list of hazards that {} can cause", gone=WORSE, moves_levels=True,
             comes_and_goes=("{} can now cause {value}", "{} can no longer cause {value}")),
    FactKind("cut-sets", facts.cut_sets, "the number of cut sets of {}", rise=WORSE, rank=_cut_set_rank, is_detail=True, moves_levels=True),
    _figure("rate", facts.rates, "the rate of {}"),
    _figure("event-probability", facts.event_probabilities, "the probability of {}"),
    _figure("coverage", facts.coverages, "the coverage of {}", _uncovered),
    _figure("probability", facts.probabilities, "the probability of {}"),
    _metric(Metric.SPFM, _uncovered),
    _metric(Metric.LFM, _uncovered),
    _metric(Metric.PMHF, _number),
    FactKind("lowest-level", reliance.lowest_levels, "the lowest level allowed for {}", gone=WORSE, rank=level_rank, is_floor=True, moves_levels=True),
    FactKind("highest-level", reliance.highest_levels, "the highest level allowed for {}", is_detail=True, moves_levels=True),
    FactKind("cost-table", facts.cost_table, "the cost table", moves_levels=True),
    FactKind("level", facts.levels, "the level of {}", rank=level_rank),
    FactKind("cost", facts.cost, "the total cost"),
    FactKind("claim", reliance.claims, "the claim between {0} and {1}", rise=WORSE, rank=lambda text: text == "open", if_new={"open": WORSE}, is_pair=True,
             comes_and_goes=("the levels now rest on a claim between {0} and {1}, which is {value}", "the levels no longer rest on a claim between {0} and {1}")),
)}
"""Every kind of fact, in the order of display. `staleness` judges evidence, and `causes` levels."""
# fmt: on


def summarise(concept: FinishedConcept) -> Summary:
    summary = Summary()
    for name, kind in KINDS.items():
        summary.facts[name] = {
            (subject,) if isinstance(subject, str) else subject: value
            for subject, value in kind.read(concept)
        }
    return summary
