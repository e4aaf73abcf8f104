"""Every valid allocation of a small problem, by trying all of them."""

import itertools
from dataclasses import dataclass, field

import numpy as np

LEVELS = ["QM", "A", "B", "C", "D"]


@dataclass
class BruteForce:
    names: list
    requirements: list  # (hazard, level, cut set)
    costs: dict  # name -> five costs
    bounds: list = field(default_factory=list)  # (names, lowest, highest)
    equal: list = field(default_factory=list)
    dependent: list = field(default_factory=list)
    per_component: bool = False

    def _components(self):
        return [
            list(names)
            for _, names in itertools.groupby(sorted(self.names), lambda name: name.split(".")[0])
        ]

    def groups(self):
        groups = [{name} for name in self.names]
        for names in self.dependent + (self._components() if self.per_component else []):
            touched = [group for group in groups if group & set(names)]
            groups = [group for group in groups if group not in touched] + [set().union(*touched)]
        return groups

    def achieved(self, cut_set, levels):
        shared = (group & set(cut_set) for group in self.groups())
        return sum(np.max([levels[name] for name in names], axis=0) for names in shared if names)

    def valid(self):
        """A column of levels for each name, with a row for each valid allocation."""
        grid = np.indices([5] * len(self.names)).reshape(len(self.names), -1)
        levels = dict(zip(self.names, grid, strict=True))
        ok = np.ones(grid.shape[1], bool)
        for _, level, cut_set in self.requirements:
            ok &= self.achieved(cut_set, levels) >= level
        for names, lowest, highest in self.bounds:
            for name in names:
                ok &= (lowest <= levels[name]) & (levels[name] <= highest)
        for names in self.equal + (self._components() if self.per_component else []):
            for name in names:
                ok &= levels[name] == levels[names[0]]
        return {name: column[ok] for name, column in levels.items()}

    def optima(self):
        """The least cost and every allocation that has it; None and none if there is none."""
        valid = self.valid()
        paid = [names[0] for names in self._components()] if self.per_component else self.names
        totals = sum(np.array(self.costs[name])[valid[name]] for name in paid)
        if not len(totals):
            return None, []
        rows = np.flatnonzero(totals == totals.min())
        return totals.min(), [{name: int(valid[name][row]) for name in self.names} for row in rows]
