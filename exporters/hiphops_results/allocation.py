"""The `SafetyAllocations` of a HiP-HOPS results file.

asilkit adds `Solver`, `ProvenOptimal`, `CostTable`, `PerComponent`, `Rules` and `Digest` to HiP-HOPS's
own elements, and `DecomposedFrom` to each event.
"""

from ...files.xml_tags import Tag, values
from ...metamodel.asil import plain_number
from ...metamodel.instances import Architecture, Instance
from ...metamodel.safety import FailureMode
from ..exporter import Export


def safety_allocations(
    export: Export, architecture: Architecture, ids: dict[FailureMode, str]
) -> list[Tag]:
    """`SafetyAllocations`, with the model's levels as its one individual; nothing if it has none."""
    if all(mode.asil is None for mode in ids):
        return []
    model = export.document.model
    root, record = architecture.root, model.asil_allocation
    outermost = list(root.children.values())
    if root.failure_modes:
        outermost.insert(0, root)
    nodes = [_encoding_node(instance, ids) for instance in outermost]
    scores = {"ASILCost": number_text(record.cost if record else None), "ASILInvalids": 0}
    objectives = [Tag("Objective", values(Name=name, Goal="Minimize")) for name in scores]
    evaluations = [Tag("Evaluation", values(Name=name, Value=scores[name])) for name in scores]
    individual = [
        Tag("IndividualID", "1"),
        Tag("Encoding", [Tag("TreeASILEncoding", nodes)]),
        Tag("Evaluations", evaluations),
    ]
    content = values(
        ModelFileName=model.name,
        EncodingType="FixedEncoding",
        Solver=(record and record.solver) or "unknown",
    )
    if record:
        content += values(
            ProvenOptimal=export.proven_optimal,
            CostTable=record.cost_table,
            PerComponent=record.per_component,
            Rules=record.rules or None,
            Digest=record.digest or None,
        )
    content += [Tag("Objectives", objectives), Tag("Population", [Tag("Individual", individual)])]
    return [Tag("SafetyAllocations", content)]


def number_text(number: float | None) -> str:
    """A number as text. An unknown one is empty, where HiP-HOPS itself would write 0."""
    return "" if number is None else repr(plain_number(number))


def _encoding_node(instance: Instance, ids: dict[FailureMode, str]) -> Tag:
    """The `EncodingNode` of a component and its parts. The root's parts go beside it, not in it."""
    events = [
        Tag(
            "BasicEvent",
            values(
                Name=mode.name,
                ID=ids[mode],
                SafetyRequirement=int(mode.asil),
                DecomposedFrom=mode.asil_origin,
            ),
        )
        for mode in instance.failure_modes
        if mode.asil is not None
    ]
    component = values(ShortName=instance.component.name, FullName=instance.name)
    if events:
        component.append(Tag("BasicEvents", events))
    parts = instance.children.values() if instance.parent else ()
    inner = [Tag("SubNodes", [_encoding_node(part, ids)]) for part in parts]
    return Tag("EncodingNode", [Tag("Component", component), *inner])
