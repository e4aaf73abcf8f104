"""Put an allocation into the model, with the record of how it was found."""

from dataclasses import replace
from typing import Any

from ...documents.document import Document
from ...metamodel.safety import AsilAllocation
from .problem.record import digest_of, is_solvers_own
from .results import Allocation


def store_levels(allocation: Allocation, document: Document) -> None:
    """Give each failure mode its level. Models that were loaded as variants each get their own record."""
    for name, member in document.members.items():
        # Its file is also checked alone, so its origins are those of its own hazards.
        _store(replace(allocation.variants[name], shared_origins={}), member)
        member.allocated_in_doubt = allocation.blocking
    if not document.members:
        _store(allocation, document)
    document.allocated_in_doubt = allocation.blocking


def _store(allocation: Allocation, document: Document) -> None:
    old = document.model.asil_allocation
    architectures = [each.analysis.architecture for each in allocation.products]
    # A level that is left on what no variant has would pass for one that was checked.
    absent = (each for own in architectures for each in own.instances.values() if each.is_absent)
    for event in (each for part in absent for each in part.implementation.failure_modes):
        event.asil = event.asil_origin = None
    for name, event in (pair for each in architectures for pair in each.basic_events.items()):
        event.asil, event.asil_origin = allocation.levels.get(name), allocation.origins.get(name)
    facts: dict[str, Any] = {
        "solver": allocation.solver,
        "proven_optimal": allocation.proven_optimal,
        "cost": allocation.cost,
        "cost_table": allocation.cost_table.name,
        "per_component": allocation.per_component,
        "rules": " ".join(document.settings.rules()),
    }
    if old and document.settings_file is None and not facts["rules"]:
        facts["rules"] = old.rules  # Or allocating once without the settings would hide their loss.
    is_as_before = (
        old is not None
        and all(getattr(old, name) == value for name, value in facts.items())
        and is_solvers_own(old, allocation.levels, allocation.cost)
        and not allocation.changes
    )
    if not is_as_before:
        document.model.asil_allocation = AsilAllocation(
            **facts, digest=digest_of(allocation.levels)
        )
