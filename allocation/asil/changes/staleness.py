"""Find stale evidence: its pair of components is no longer what the evidence was given for."""

from collections.abc import Iterator

from ....metamodel.diagnostics import abridged
from .kinds import level_rank
from .summary import ConceptChange, Summary, Trend, labelled, members_of

_NEWS = {
    "hardware": "now share {}",
    "design": "now share the design {}",
    "within": "now both lie in {}",
    "inputs and supplies": "are now both fed by {}",
    "connection": "are now connected: {}",
    "failure mode": "now also make a claim about {}",
    "alternative": "now use the alternative {}",
}


def evidence_changes(old: Summary, new: Summary) -> Iterator[ConceptChange]:
    """The changes to evidence. An old reference is stale for whatever it did not cover before."""
    before, after = old.facts["evidence"], new.facts["evidence"]
    known = {each for value in before.values() for each in labelled(members_of(value), "reference")}
    known.update(names[0] for names in old.facts["reference"])
    for names in sorted(after):
        if (was := before.get(names)) == (now := members_of(after[names])):
            continue
        references = labelled(now, "reference")
        stale = tuple(each for each in references if each in known)
        pair = " and ".join(names) if len(set(names)) > 1 else f"the failure modes of {names[0]}"
        news = "; ".join(_news(members_of(was), now)) if was else "now rest on it too"
        if news and stale:
            verb = "holds" if len(stale) == 1 else "hold"
            trend, message = (
                Trend.WORSE,
                f"{abridged([short_name(each) for each in stale])} no longer {verb}: {pair} {news}",
            )
        elif news and was:
            trend, message = (
                Trend.WORSE,
                f"{abridged(references)} is not yet approved: {pair} {news}",
            )
        elif references != labelled(members_of(was), "reference"):
            trend, message = Trend.NEUTRAL, f"the evidence for {pair} is now {abridged(references)}"
        else:
            continue
        yield ConceptChange(
            "evidence", names, was, now, trend, message, stale=stale if news else ()
        )


def short_name(reference: str) -> str:
    """The identifier that starts a reference: "DFA-1" in "DFA-1: they run on separate MCUs"."""
    return reference.partition(": ")[0]


def _news(before: frozenset[str], after: frozenset[str]) -> Iterator[str]:
    gained = after - before
    for label, words in _NEWS.items():
        if names := labelled(gained, label):
            yield words.format(abridged(names))
    for level in labelled(gained, "level"):
        if all(level_rank(level) > level_rank(each) for each in labelled(before, "level")):
            yield f"now serve a hazard of level {level}"
