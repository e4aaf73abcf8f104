"""Orders for a module's variables, from its structure. None of them suits every kind of tree."""

from collections import Counter
from collections.abc import Callable, Iterator

from ..trees.modules import IndependentModule

Order = list[int]
"""The variables, from the top of the diagram down."""

_MOST_STEPS = 5_000_000
"""The most steps allowed to a heuristic whose work grows with the square of the tree."""
_MOST_TO_RANK_ANEW = 64
_DEEP = 30


def candidate_orders(module: IndependentModule) -> Iterator[Order]:
    """Variable orders to try, starting with those that most often give a small diagram."""
    first = module.variable_count
    leaves = [1.0] * first
    for gate in module.gates:
        leaves.append(sum(leaves[each] for each in gate.operands))
    uses = _uses(module)

    depths = _depths(module)
    if max(depths) > _DEEP:
        # In a long row of coupled channels, depth first would part each stage from its twin.
        yield _by_layer(module, depths)
    if first * module.edge_count <= _MOST_STEPS:
        yield _by_influence(module)
    if _can_adapt(module):
        yield finishing_order(module)
        yield _adaptive(module, lambda node, new, _: (new, -uses[node]))
    yield _depth_first(module, lambda node: (-leaves[node], -uses[node]))
    yield _depth_first(module, lambda node: (-uses[node], leaves[node]))


def finishing_order(module: IndependentModule) -> Order:
    """A variable order that first finishes the gates it has begun, so few are open at any level."""
    if not _can_adapt(module):
        return list(range(module.variable_count))
    uses = _uses(module)
    return _adaptive(module, lambda node, new, old: (new / (new + old), new, -uses[node]))


def _can_adapt(module: IndependentModule) -> bool:
    return module.variable_count * len(module.gates) <= _MOST_STEPS * 64


def _uses(module: IndependentModule) -> Counter[int]:
    return Counter(operand for gate in module.gates for operand in gate.operands)


def _depths(module: IndependentModule) -> list[int]:
    """For each node, the longest way down to it from the top."""
    depths = [0] * (module.top + 1)
    for node in range(module.top, module.variable_count - 1, -1):
        for operand in module.gates[node - module.variable_count].operands:
            depths[operand] = max(depths[operand], depths[node] + 1)
    return depths


def _by_layer(module: IndependentModule, depths: list[int]) -> Order:
    """A variable order by first use, going down one layer of gates at a time."""
    first = module.variable_count
    gates = sorted(range(first, module.top + 1), key=depths.__getitem__)
    operands = (operand for gate in gates for operand in module.gates[gate - first].operands)
    return list(dict.fromkeys(operand for operand in operands if operand < first))


def _depth_first(module: IndependentModule, rank: Callable[[int], tuple[float, ...]]) -> Order:
    order, seen, pending = [], set(), [module.top]
    while pending:
        if (node := pending.pop()) in seen:
            continue
        seen.add(node)
        if node < module.variable_count:
            order.append(node)
        else:
            operands = module.gates[node - module.variable_count].operands
            pending += sorted(operands, key=rank)[::-1]
    return order


def _adaptive(
    module: IndependentModule, rank: Callable[[int, int, int], tuple[float, ...]]
) -> Order:
    """A depth-first variable order that ranks operands by their numbers of new and placed variables."""
    supports, placed = _supports(module), 0

    def rank_now(node: int) -> tuple[float, ...]:
        old = (supports[node] & placed).bit_count()
        return rank(node, supports[node].bit_count() - old, old)

    order, path = [], [[module.top]]
    while path:
        if not (choices := path[-1]):
            path.pop()
            continue
        if len(choices) <= _MOST_TO_RANK_ANEW:
            choices.sort(key=rank_now)
        node = choices.pop(0)
        if not supports[node] & ~placed:
            continue
        if node < module.variable_count:
            order.append(node)
            placed |= supports[node]
        else:
            path.append(sorted(module.gates[node - module.variable_count].operands, key=rank_now))
    return order


def _by_influence(module: IndependentModule) -> Order:
    """Dynamic weight assignment (Minato, Ishiura and Yajima 1990).

    The top's weight is shared out evenly among the operands of each gate. The variable that gets
    most is placed and taken out of the tree, and the weight is shared out again.
    """
    first, supports = module.variable_count, _supports(module)
    inputs = {node: list(gate.operands) for node, gate in enumerate(module.gates, first)}
    order, unplaced = [], supports[-1]
    while unplaced:
        weights = [0.0] * module.top + [1.0]
        for node, operands in reversed(inputs.items()):
            share = weights[node] / len(operands)
            for operand in operands:
                weights[operand] += share
        left = (variable for variable in range(first) if supports[variable] & unplaced)
        order.append(max(left, key=weights.__getitem__))
        placed = supports[order[-1]]
        unplaced ^= placed
        for node in [each for each in inputs if supports[each] & placed]:
            inputs[node] = [each for each in inputs[node] if supports[each] & unplaced]
            if not inputs[node]:
                del inputs[node]
    return order


def _supports(module: IndependentModule) -> list[int]:
    """For each node, a bit for every variable below it."""
    supports = [1 << variable for variable in range(module.variable_count)]
    for gate in module.gates:
        support = 0
        for operand in gate.operands:
            support |= supports[operand]
        supports.append(support)
    return supports
