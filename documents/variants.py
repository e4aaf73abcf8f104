"""What holds for some variants of a product line, said once and with the names of those variants."""

from collections import defaultdict
from collections.abc import Callable, Collection, Hashable, Iterable, Mapping
from dataclasses import replace
from typing import TypeVar

from ..metamodel.codes import Stage
from ..metamodel.credits import Credit, in_order
from ..metamodel.diagnostics import AsilkitError, InputError, abridged, suggestion
from ..metamodel.notices import Notice, NoticeLog, Subject, WithNotices
from .document import Document
from .settings.acceptance import note_unused

T = TypeVar("T", bound=Hashable)
R = TypeVar("R")
Variants = tuple[str, ...]
_MOST_NAMED = 5


def variant_named(document: Document, name: str) -> Document:
    """The document of one variant."""
    if name not in (variants := document.variants):
        known = (
            f"The variants are {abridged(list(variants))}." if variants else "The model has none."
        )
        raise InputError(
            f"there is no variant '{name}'", hint=f"{suggestion(name, variants)} {known}".strip()
        )
    return variants[name]


def each_variant(document: Document, work: Callable[[str, Document], R]) -> dict[str, R]:
    """The result of some work for each variant, by name. An error names the variant that has it."""
    results = {}
    for name, variant in document.variants.items():
        try:
            results[name] = work(name, variant)
        except AsilkitError as error:
            error.message = in_variants(error.message, [name])
            raise
    return results


def needs_one_variant(task: str, names: Iterable[str]) -> InputError:
    """The error for a task that cannot be done for a whole product line."""
    return InputError(
        f"{task}, and the model has the variants {abridged(list(names))}",
        hint="Choose one with --variant NAME, or in Python from `variants`.",
    )


def holders(by_variant: Mapping[str, Iterable[T]]) -> dict[T, Variants]:
    """Each distinct item, with the variants that have it."""
    found: dict[T, dict[str, None]] = defaultdict(dict)
    for name, items in by_variant.items():
        for item in items:
            found[item][name] = None
    return {item: tuple(names) for item, names in found.items()}


def in_variants(text: str, names: Collection[str], all_names: Collection[str] = ()) -> str:
    """A message with the variants that it is about, unless those are all of them."""
    return text if len(names) == len(all_names) else f"in {_some_of(names, all_names)}, {text}"


def named_in(name: str, names: Collection[str], all_names: Collection[str]) -> str:
    """A name with the variants in which it is meant, unless those are all of them."""
    return name if len(names) == len(all_names) else f"{name} (in {_some_of(names, all_names)})"


def _some_of(names: Collection[str], all_names: Collection[str]) -> str:
    others = [each for each in all_names if each not in names]
    is_most = 0 < len(others) <= _MOST_NAMED < len(names)
    return f"all but {abridged(others)}" if is_most else abridged(list(names), _MOST_NAMED)


def joint_credits(by_variant: Mapping[str, Iterable[Credit]]) -> list[Credit]:
    """The credits of a product line, each once. One that not all variants get names those that do."""
    credits = (
        each if len(names) == len(by_variant) else replace(each, variants=names)
        for each, names in holders(by_variant).items()
    )
    return in_order(credits)


def joint_notices(
    document: Document, results: Mapping[str, WithNotices], stage: Stage | None = None
) -> list[Notice]:
    """The notices of a product line, from those of its variants' results. Each is said once.

    A run that has got as far as `stage` also remarks on acceptances that no variant uses.
    """
    said = {piece for each in document.notices for piece in _pieces(each)}
    pieces = {
        name: {piece: each for notice in own.notices for piece, each in _pieces(notice).items()}
        for name, own in results.items()
    }
    # A notice is split in two at most: for what all variants have, and for the rest.
    parts: dict[tuple[Notice, bool], tuple[list[Subject | None], set[str]]] = {}
    for piece, names in holders(pieces).items():
        if piece not in said:
            subjects, having = parts.setdefault((piece[0], len(names) == len(results)), ([], set()))
            subjects.append(pieces[names[0]][piece])
            having.update(names)
    log = NoticeLog(document.notices)
    for (notice, is_in_all), (subjects, having) in parts.items():
        words = in_variants(notice.message, [each for each in results if each in having], results)
        words = words if is_in_all or words != notice.message else f"in some variants, {words}"
        if listed := list(filter(None, subjects)):
            log.add_all(notice.code, words, listed, notice.location, accepted=notice.accepted)
        else:
            log.repeat([replace(notice, message=words)])
    if stage is not None:
        raised = [each for result in results.values() for each in result.notices]
        entries = (entry for each in document.variants.values() for entry in each.settings.accept)
        note_unused(dict.fromkeys(entries), [*document.notices, *raised], stage, log)
    return log.notices()


def _pieces(notice: Notice) -> dict[tuple[Notice, str], Subject | None]:
    """A notice that lists subjects as its lead with each of them, since variants may differ in those."""
    if not notice.lead:
        return {(notice, ""): None}
    place = None if notice.location == notice.subjects[0].location else notice.location
    lead = replace(notice, message=notice.lead, location=place, subjects=(), lead="")
    return {(lead, str(each)): each for each in notice.subjects}
