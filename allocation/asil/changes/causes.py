"""Say which changes moved each level, and from that whether the move is worse."""

import functools
import itertools
from collections import defaultdict
from dataclasses import replace

from .kinds import KINDS, level_rank
from .renames import enclosing
from .summary import ConceptChange, Summary, Trend, members_of

_MOST_CAUSES = 3
_OF_ALL_LEVELS = ("input", "demand", "cost-table")


class LevelCauses:
    """The changes that can move levels, by the names and the hazards that they touch."""

    def __init__(self, changes: list[ConceptChange], old: Summary, new: Summary) -> None:
        self._hazards: dict[str, set[str]] = defaultdict(set)
        for summary in (old, new):
            for name, *_ in summary.facts["hazard"]:
                self._hazards[name].add(name)
            for subject, hazards in summary.facts["effect"].items():
                for name in enclosing(subject[0]):
                    self._hazards[name] |= members_of(hazards)
        self._by_name: dict[str, list[ConceptChange]] = defaultdict(list)
        self._by_hazard: dict[str, list[ConceptChange]] = defaultdict(list)
        self._general = [each for each in changes if each.kind in _OF_ALL_LEVELS]
        for change in changes:
            if change.kind in KINDS and KINDS[change.kind].moves_levels:
                self._add(change)
        claims = new.facts["claim"].items()
        self._in_open_claims = {name for pair, state in claims if state == "open" for name in pair}
        self._improves = functools.cache(
            lambda hazard: any(each.trend is Trend.BETTER for each in self._by_hazard[hazard])
        )

    def explained(self, change: ConceptChange) -> ConceptChange:
        """A level is worse if a change has forced it up, or if it fell with nothing to show for that.

        A fall needs something that got better in its hazards, and evidence for the claims of its part.
        """
        if not (isinstance(change.before, str) and isinstance(change.after, str)):
            return change
        name = change.names[0]
        hazards = sorted(self._hazards[name])
        own = (self._by_name[each] for each in enclosing(name))
        near = itertools.chain(*own, self._general, *(self._by_hazard[each] for each in hazards))
        causes: dict[str, None] = {}
        for each in near:
            causes[each.message] = None
            if len(causes) == _MOST_CAUSES:
                break
        trend, rise = Trend.NEUTRAL, level_rank(change.after) - level_rank(change.before)
        if (rise > 0 and causes) or (rise < 0 and not any(map(self._improves, hazards))):
            trend = Trend.WORSE
        elif rise < 0 and not self._in_open_claims.isdisjoint(enclosing(name)):
            trend = Trend.WORSE
            change = replace(change, message=f"{change.message}, and its part has an open claim")
        elif rise < 0:
            trend = Trend.BETTER
        return replace(
            change, trend=trend, causes=tuple(causes) or ("it was edited or allocated again",)
        )

    def _add(self, change: ConceptChange) -> None:
        names = {*change.names, *members_of(change.before) ^ members_of(change.after)}
        if change.kind == "connection":
            names = {each.rpartition(".")[0] for each in names}
        elif change.kind in ("rule", "common-cause"):
            names |= members_of(change.after)
        for name in names:
            self._by_name[name].append(change)
        for hazard in set().union(*(self._hazards.get(each, ()) for each in names)):
            self._by_hazard[hazard].append(change)
