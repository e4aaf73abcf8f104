"""Compare the summaries of product lines. A model with no variants has one, under the empty name."""

import itertools
from collections.abc import Iterable, Mapping
from dataclasses import replace

from ....documents.document import Document
from ....documents.variants import holders, in_variants
from .kinds import KINDS
from .summary import ConceptChange, Summary, Trend


def summary_name(document: Document) -> str:
    return document.variant.name if document.variant else ""


def counterpart(name: str, summary: Summary, old: Mapping[str, Summary]) -> Summary:
    """What a variant is compared with: the old one of its name, or else the one most like it."""

    def distance(other: Summary) -> int:
        return sum(
            len(facts.items() ^ other.facts[kind].items()) for kind, facts in summary.facts.items()
        )

    return old[name] if name in old else min(old.values(), key=distance, default=Summary())


def of_any(summaries: Iterable[Summary]) -> Summary:
    """The facts that any variant has. Of several values, that with the highest rank stands."""
    joined = Summary()
    for summary, (name, kind) in itertools.product(summaries, KINDS.items()):
        facts = joined.facts[name]
        for names, value in summary.facts[name].items():
            if (first := facts.setdefault(names, value)) != value and kind.rank:
                facts[names] = max(str(first), str(value), key=kind.rank)
    return joined


def joint_changes(by_variant: Mapping[str, list[ConceptChange]]) -> list[ConceptChange]:
    """The changes of all variants, each once, and with the variants that have it unless all do."""
    if list(by_variant) == [""]:
        return by_variant[""]
    changes = (
        replace(each, message=in_variants(each.message, names, by_variant), variants=names)
        for each, names in holders(by_variant).items()
    )
    return sorted(changes, key=lambda each: list(Trend).index(each.trend))
