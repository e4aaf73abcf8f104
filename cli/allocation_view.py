"""An allocation as a person reads it, and as JSON."""

from typing import Any

from ..allocation.asil.argument.what_if import cautious_rules_in_words
from ..allocation.asil.results import Allocation, Status
from ..allocation.asil.verification.conflict import Conflict
from ..analysis.resources.limits import Limits, NodeBudget
from ..metamodel.asil import plain_number
from ..metamodel.diagnostics import abridged, counted
from . import terminal
from .justification import Justification
from .levels_view import (
    INCOMPLETE,
    coverage_json,
    coverage_text,
    levels_json,
    pricing_json,
    pricing_text,
    show_concept,
    show_variants,
    variants_json,
    violation_json,
)

_SHORT_TABLE = 20
"""The most levels that are listed unasked when the model already holds an allocation."""
_MOST_ALTERNATIVE_COLUMNS = 12
_MOST_UNASKED, _NODES_UNASKED = 500, 2000
"""The failure modes and the search nodes up to which the cautious cost is found without being asked for."""


class AllocationView:
    def __init__(
        self,
        allocation: Allocation,
        justification: Justification,
        limits: Limits,
        *,
        with_all_levels: bool,
        with_alternatives: bool,
        with_cautious_cost: bool,
    ) -> None:
        self._allocation, self._with_alternatives = allocation, with_alternatives
        self._justification, self._with_all_levels = justification, with_all_levels
        self._is_too_large = not with_cautious_cost and len(allocation.levels) > _MOST_UNASKED
        if not with_cautious_cost:
            limits = NodeBudget.within(limits, _NODES_UNASKED)
        is_wanted = allocation.levels and allocation.complete and not self._is_too_large
        self._cautious = allocation.cautious_cost(limits) if is_wanted else None

    def as_json(self) -> dict[str, Any]:
        allocation = self._allocation
        result: dict[str, Any] = {
            "status": allocation.status,
            "model_feasible": allocation.conflict is None,
            "cost": allocation.cost,
            "proven_optimal": allocation.proven_optimal,
            "lower_bound": allocation.lower_bound,
            "solver": allocation.solver,
            "solve_seconds": round(allocation.solve_seconds, 6),
            **coverage_json(allocation),
            **pricing_json(allocation),
            "undecomposed_cost": allocation.undecomposed_cost if allocation.complete else None,
            "cautious_cost": self._cautious and self._cautious.cost,
            "cautious_cost_proven": self._cautious is not None and self._cautious.is_proven,
            "allocation": levels_json(allocation.levels),
            "origins": levels_json(allocation.origins),
            "changes": {
                name: levels_json({"from": old, "to": new})
                for name, (old, new) in allocation.changes.items()
            },
        }
        if allocation.per_component:
            result["components"] = levels_json(
                {
                    allocation.components[name] or name: level
                    for name, level in allocation.levels.items()
                }
            )
            result["higher_parts"] = levels_json(allocation.higher_parts)
        if self._with_alternatives:
            result["alternatives"] = [levels_json(each) for each in allocation.alternatives]
            result["alternative_costs"] = allocation.alternative_costs
            result["alternatives_complete"] = allocation.alternatives_complete
            result["common_levels"] = levels_json(allocation.common_levels)
        if allocation.conflict:
            result["conflict"] = {
                "constraints": [str(each) for each in allocation.conflict.constraints],
                "cut_sets": [violation_json(each) for each in allocation.conflict.cut_sets],
                "proven_smallest": allocation.conflict.proven_smallest,
            }
        return (
            result
            | variants_json(allocation, self._justification.json_of)
            | self._justification.as_json()
        )

    def show(self) -> None:
        allocation = self._allocation
        if allocation.status is Status.INFEASIBLE:
            _show_conflict(allocation.conflict, allocation.solver)
            if allocation.variants:
                terminal.say()
                show_variants(allocation)
            return
        self._show_verdict()
        self._show_changes()
        show_variants(allocation)
        self._show_levels()
        show_concept(allocation)
        self._justification.show()
        if self._with_alternatives:
            self._show_alternatives()
        self._show_summary()

    def _show_verdict(self) -> None:
        allocation = self._allocation
        facts = {"Total cost": f"{allocation.cost}, {self._proof()}"}
        if allocation.had_allocation:
            changes = counted(len(allocation.changes), "level")
            facts["Changes"] = f"{changes} against the stored allocation"
        terminal.facts(*facts.items())
        terminal.say()

    def _show_changes(self) -> None:
        if rows := [
            [name, "none" if old is None else old, new]
            for name, (old, new) in self._allocation.changes.items()
        ]:
            terminal.table(["Changed", "Old ASIL", "New ASIL"], rows)

    def _show_levels(self) -> None:
        allocation = self._allocation
        items, rows = allocation.paid_items, []
        is_long, count = len(items) > _SHORT_TABLE, counted(len(items), "level")
        if is_long and allocation.had_allocation and not self._with_all_levels:
            terminal.say(f"--all-levels lists all {count}.\n")
            return
        for item, names in items:
            level, component = allocation.levels[names[0]], allocation.components[names[0]] or ""
            members = ", ".join(each.removeprefix(f"{component}.") for each in names)
            cost = str(plain_number(item.costs[level]))
            written = allocation.joint_notation(names)
            if allocation.per_component and component in allocation.higher_parts:
                written += f", with a part at {allocation.higher_parts[component]}"
            rows.append([component, members, written, cost])
            if allocation.variants:
                from ..exporters.product_line import forced_by

                rows[-1].append(forced_by(allocation, names))
        rows.sort(key=lambda row: row[0])
        headers = [
            "Component",
            "Failure modes" if allocation.per_component else "Failure mode",
            "ASIL",
            "Cost",
            *(["Forced by"] if allocation.variants else []),
        ]
        first = 0 if any(allocation.components.values()) else 1
        terminal.table(headers[first:], [row[first:] for row in rows], right={"Cost"})
        if is_long:  # The verdict has scrolled out of sight.
            terminal.say(f"These {count} cost {allocation.cost} in all.\n")

    def _show_alternatives(self) -> None:
        allocation = self._allocation
        found, common = allocation.alternatives, allocation.common_levels
        extent = (
            f"and there are no others{'' if allocation.complete else ' for the cut sets that were found'}"
            if allocation.alternatives_complete
            else "and there may be more"
        )
        terminal.say(
            f"{counted(len(found), 'allocation')} listed, {extent}. {len(common):,} of {len(allocation.levels):,} levels are the same in all of them.",
            "bold",
        )
        differing = [name for name in allocation.levels if name not in common]
        if differing:
            shown = found[:_MOST_ALTERNATIVE_COLUMNS]
            rows = [
                [
                    name,
                    "/".join(map(str, sorted({each[name] for each in found}))),
                    *(str(each[name]) for each in shown),
                ]
                for name in differing
            ]
            if len(set(costs := allocation.alternative_costs)) > 1:
                rows.append(["Total cost", "", *map(str, costs[: len(shown)])])
            terminal.table(
                ["Differs in", "Can be", *(f"#{number}" for number in range(1, len(shown) + 1))],
                rows,
            )
        if len(found) > _MOST_ALTERNATIVE_COLUMNS:
            terminal.say(
                f"The table has the first {_MOST_ALTERNATIVE_COLUMNS}; --json has them all.\n"
            )

    def _show_summary(self) -> None:
        allocation = self._allocation
        solving = f"solver {allocation.solver}, {allocation.solve_seconds:.2f} s"
        facts = {
            **(self._saving() | self._cautious_cost() if allocation.complete else {}),
            "Cost table": pricing_text(allocation),
            "Verified": f"{coverage_text(allocation)}; {solving}",
        }
        if assumed := allocation.analysis.assumed_logic:
            facts["Assumed logic"] = f"the worst case, for {counted(len(assumed), 'component')}"
        products = allocation.analysis.products
        if conditions := sorted(
            {name for each in products for name in each.architecture.conditions}
        ):
            facts["Conditions"] = f"{abridged(conditions)} (no level)"
        unrated = [name for name, origin in allocation.origins.items() if origin is None]
        given = {
            each.event_names[event] for each in allocation.analysis.hazards for event in each.given
        }
        if certain := [name for name in unrated if name in given]:
            facts["Taken as given"] = f"{abridged(certain)} (probability 1, so no level)"
        if harmless := [name for name in unrated if name not in given]:
            facts["In no cut set"] = abridged(harmless)
        terminal.facts(*facts.items())

    def _proof(self) -> str:
        allocation = self._allocation
        return (
            allocation.optimality
            if allocation.complete
            else f"{allocation.optimality}; {INCOMPLETE}"
        )

    def _saving(self) -> dict[str, str]:
        cost, undecomposed = self._allocation.cost, self._allocation.undecomposed_cost
        assert cost is not None
        saving = plain_number(round(undecomposed - cost, 9))
        share = f" ({saving / undecomposed:.0%})" if undecomposed else ""
        return {
            "Saving": f"{saving}{share} against {undecomposed} with everything at its hazard's level"
        }

    def _cautious_cost(self) -> dict[str, str]:
        architectures = (each.architecture for each in self._allocation.analysis.products)
        architecture = max(architectures, key=lambda each: len(each.instances))
        if self._cautious:
            return {"Cautious": f"{self._cautious}, with {cautious_rules_in_words(architecture)}"}
        if self._is_too_large and len(architecture.instances) > 1:
            return {"Cautious": "not computed for so large a model; add --cautious-cost"}
        return {}


def _show_conflict(conflict: Conflict | None, solver: str) -> None:
    if conflict is None:
        terminal.say(
            f"The solver '{solver}' has no solution for this model, though the model is feasible. Valid allocations exist: --solver exact finds the cheapest.",
            "bold red",
        )
        return
    terminal.say("Infeasible: no allocation is valid, because these cannot all hold:", "bold red")
    for each in conflict.cut_sets:
        terminal.say(
            f"  - the cut set {{{', '.join(each.cut_set)}}} of {each.hazard} needs {each.required}, and can reach only {each.achieved}"
        )
    for constraint in dict.fromkeys(map(str, conflict.constraints)):
        terminal.say(f"  - {constraint}")
    if not conflict.proven_smallest:
        terminal.say(
            "None of these can be left out, though a smaller conflict may exist among the others."
        )
