"""What `allocate` and `check` both say of a set of levels."""

from collections.abc import Callable, Mapping
from dataclasses import asdict
from typing import Any

from ..allocation.asil.results import Levels
from ..allocation.asil.verification.validity import Violation
from ..metamodel.asil import plain_number
from ..metamodel.diagnostics import abridged, counted
from ..metamodel.safety import Asil
from . import terminal

_MOST_NAMED = 20
INCOMPLETE = "INCOMPLETE, since longer cut sets were left out"


def pricing_text(result: Levels) -> str:
    problems, assumed = (each.problem for each in result.products), result.analysis.assumed_levels
    priced = (
        each for own in problems for each in own.items if own.names[each.events[0]] not in assumed
    )
    adjusted = any(item.costs != result.cost_table.costs for item in priced)
    text = f"{result.cost_table}, per {'component' if result.per_component else 'failure mode'}"
    return f"{text}, with price rules" if adjusted else text


def pricing_json(result: Levels) -> dict[str, Any]:
    costs = {str(level): plain_number(result.cost_table.costs[level]) for level in Asil}
    return {
        "cost_table": result.cost_table.name,
        "costs": costs,
        "per": "component" if result.per_component else "failure-mode",
    }


def coverage_text(result: Levels) -> str:
    # Some rules are two constraints with one description.
    analysis, constraints = (
        result.analysis,
        {each.description for own in result.products for each in own.problem.constraints},
    )
    count, hazards = (
        analysis.cut_set_count,
        counted(len({each.name for each in analysis.hazards}), "hazard"),
    )
    if count is None:
        text = f"all cut sets of {hazards} (not counted for {abridged(analysis.without_cut_sets)})"
    else:
        text = f"{counted(count, 'cut set')} of {hazards}"
    if result.variants:
        text += f" in {counted(len(result.variants), 'variant')}"
    return f"{text}, {counted(len(constraints), 'constraint')}" if constraints else text


def coverage_json(result: Levels) -> dict[str, Any]:
    return {
        "complete": result.complete,
        "cut_set_count": result.analysis.cut_set_count,
        "hazards_without_cut_sets": result.analysis.without_cut_sets,
        "assumed_logic": result.analysis.assumed_logic,
        "assumed_levels": levels_json(result.analysis.assumed_levels),
        "mechanisms": [
            {"name": each.name, "by": each.by}
            | levels_json({"asil": each.asil, "required_asil": each.required_asil})
            | {"in_time": each.in_time}
            for each in result.mechanisms
        ],
    }


def show_concept(result: Levels) -> None:
    """Print the safety mechanisms and the assumed levels, if the model has any."""
    timing = {True: "yes", False: "NO", None: ""}
    if rows := [
        [each.name, each.by or "", each.asil, each.required_asil, timing[each.in_time]]
        for each in result.mechanisms
    ]:
        terminal.table(["Mechanism", "By", "ASIL", "At least", "In time"], rows)
    if assumed := result.analysis.assumed_levels:
        names = abridged([f"{name} ({level})" for name, level in assumed.items()])
        terminal.say(f"Assumed to be guaranteed by others: {names}.\n")


def variants_json(result: Levels, further: Callable[[str], dict[str, Any]]) -> dict[str, Any]:
    """What a product line adds to the JSON of its levels. `further` gives more keys for a variant."""
    if not result.variants:
        return {"variants": []}
    from ..exporters.product_line import variant_verdict  # It loads all that a check needs.

    variants = [
        {
            "name": name,
            "cost_alone": each.cost_alone,
            "cost": each.cost,
            "verdict": variant_verdict(each),
        }
        | further(name)
        for name, each in result.variants.items()
    ]
    return {
        "variants": variants,
        "forced_by": result.forced_by,
        "rests_on_absence": result.resting_on_absence,
    }


def show_variants(result: Levels) -> None:
    """Print what each variant of a product line costs, and the levels that may be higher than needed."""
    if not result.variants:
        return
    from ..exporters.product_line import ON_ABSENCE, VARIANT_HEADINGS, variant_rows

    terminal.table(VARIANT_HEADINGS, variant_rows(result), right={"Cost", "Alone"})
    if names := result.resting_on_absence:
        terminal.say(f"{ON_ABSENCE}: {abridged(names, _MOST_NAMED)}.\n")


def violation_json(violation: Violation) -> dict[str, Any]:
    fields = {key: value for key, value in asdict(violation).items() if key != "variants" or value}
    return fields | levels_json({"required": violation.required, "achieved": violation.achieved})


def levels_json(levels: Mapping[str, Asil | None]) -> dict[str, str | None]:
    return {name: None if level is None else str(level) for name, level in levels.items()}
