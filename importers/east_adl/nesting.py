"""Which error model types are outermost, and whether their parts can be expanded."""

import networkx as nx

from ...files.xml import MOST_NESTING
from ...metamodel.codes import Code
from ...metamodel.diagnostics import InputError, suggestion
from .settings import EastAdlSettings
from .vocabulary.concepts import MISSING, PART, Concept, ConceptLog

MOST_INSTANCES = 100_000
"""How many components nested types may expand to. Real models have hundreds."""
MOST_ELEMENTS = 2_000_000
"""How many ports, faults, links and logic they may expand to; ten characters of logic count as one."""


def types_in_use(
    types: list[Concept], settings: EastAdlSettings, log: ConceptLog
) -> tuple[list[Concept], list[Concept]]:
    """The outermost types, and all types in use. Nothing is expanded to find them."""
    uses: nx.DiGraph[Concept] = nx.DiGraph()
    uses.add_nodes_from(types)
    uses.add_edges_from(
        (model, inner)
        for model in types
        for part in model.members_of_kind(PART)
        if (inner := part.target("type")) is not None and inner in uses
    )
    if not nx.is_directed_acyclic_graph(uses):
        cycle = [edge[0] for edge in nx.find_cycle(uses)]
        raise InputError(
            f"the error model type '{cycle[0]}' contains itself: {' -> '.join(map(str, [*cycle, cycle[0]]))}",
            cycle[0].location,
        )
    outermost = _chosen(types, settings) or [
        each for each in types if each.members and not uses.in_degree(each)
    ]
    used = {each for layer in nx.bfs_layers(uses, outermost) for each in layer}
    in_use = [each for each in types if each in used]
    for model in in_use:
        for part in model.members_of_kind(PART):
            _check_type(part, log)
    _check_size([each for each in nx.topological_sort(uses) if each in used][::-1], outermost)
    return outermost, in_use


def _chosen(types: list[Concept], settings: EastAdlSettings) -> list[Concept]:
    names = [each.name for each in types]
    for name in settings.outermost:
        if name not in names:
            raise InputError(
                f"there is no error model type '{name}'",
                settings.location,
                hint=suggestion(name, names),
            )
    return [each for each in types if each.name in settings.outermost]


def _check_type(part: Concept, log: ConceptLog) -> None:
    model = part.target("type")
    if model is None:
        log.about(Code.TAKEN_NEVER_TO_OCCUR, "a part with no type is taken never to fail", part)
    elif model.kind == MISSING:
        raise InputError(
            f"the type of the part '{part}' cannot be found: {model.name}",
            part.location,
            hint="If the model spans several files, name them all.",
        )
    elif model.kind != "ErrorModelType":
        raise InputError(
            f"the type of the part '{part}' is '{model}', which is not an error model type",
            part.location,
        )


def _check_size(innermost_first: list[Concept], outermost: list[Concept]) -> None:
    depth: dict[Concept, int] = {}
    instances: dict[Concept, int] = {}
    elements: dict[Concept, int] = {}

    def check(subject: Concept, models: list[Concept], own: int = 0) -> tuple[int, int]:
        totals = (
            sum(instances[each] for each in models),
            own + sum(elements[each] for each in models),
        )
        if totals[0] > MOST_INSTANCES or totals[1] > MOST_ELEMENTS:
            raise InputError(
                f"with '{subject}' the error model expands past the limit of {MOST_INSTANCES:,} instances or {MOST_ELEMENTS:,} elements",
                subject.location,
            )
        return totals

    for model in innermost_first:
        inner = [each for part in model.members_of_kind(PART) if (each := part.target("type"))]
        depth[model] = max((depth[each] + 1 for each in inner), default=0)
        if depth[model] > MOST_NESTING:
            raise InputError(
                f"the parts of '{model}' nest deeper than the limit of {MOST_NESTING}",
                model.location,
            )
        own = sum(1 + len(each.values.get("failureLogic", "")) // 10 for each in model.members)
        count, elements[model] = check(model, inner, own)
        instances[model] = count + 1
    if outermost:
        check(outermost[-1], outermost)
