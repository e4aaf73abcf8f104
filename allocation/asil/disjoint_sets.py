"""Union-find. networkx has one, but importing that takes longer than solving most models."""

from collections.abc import Iterable


class DisjointSets:
    """Numbers from zero up, each in a set of its own until they are joined."""

    def __init__(self, size: int) -> None:
        self._parents = list(range(size))

    def leader(self, member: int) -> int:
        parents = self._parents
        while (parent := parents[member]) != member:
            parents[member] = member = parents[parent]
        return member

    def join(self, members: Iterable[int]) -> None:
        leaders = {self.leader(member) for member in members}
        first = min(leaders, default=0)
        for leader in leaders:
            self._parents[leader] = first
