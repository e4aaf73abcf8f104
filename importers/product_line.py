"""Open several whole models, of any formats, as the variants of one product line."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from pathlib import Path

from ..documents.document import Document
from ..documents.variants import holders
from ..files.atomic import real_path
from ..metamodel.codes import Code
from ..metamodel.diagnostics import InputError, Location, abridged
from ..metamodel.naming import letters_of, near_pairs
from ..metamodel.notices import NoticeLog


def load_as_variants(paths: Sequence[Path], load: Callable[[Path], Document]) -> Document:
    """A document whose variants are these models. Each keeps its own settings and stored levels."""
    if len(set(map(real_path, paths))) < max(len(paths), 2):
        raise InputError("--as-variants needs at least two models, each named once")
    members = {name: load(path) for name, path in zip(_names(paths), paths, strict=True)}
    for member in members.values():
        if member.model.variants:
            raise InputError(
                "this model has variants of its own, so it cannot be one of several",
                member.model.variants[0].location,
                hint="Write each as a model, with 'asilkit convert --variant NAME'.",
            )
    first, log = next(iter(members.values())), NoticeLog()
    _note_names(members, log)
    notices = log.notices()
    for member in members.values():
        notices = member.reviewed(notices)
    return replace(
        first,
        members=members,
        sources=[each for member in members.values() for each in member.sources],
        warnings=[each for each in notices if each.accepted is None],
        accepted=[each for each in notices if each.accepted is not None],
    )


def _names(paths: Sequence[Path]) -> list[str]:
    """The stems of the files or, where those are not distinct, what is."""
    forms = (
        [each.stem for each in paths],
        [each.absolute().parent.name for each in paths],
        [each.name for each in paths],
    )
    return next(
        (each for each in forms if len(set(each)) == len(paths)),
        [each.as_posix() for each in paths],
    )


def _note_names(members: Mapping[str, Document], log: NoticeLog) -> None:
    """Report failure modes that count as two parts, though they may be meant as one."""
    modes = {name: each.architecture().failure_modes for name, each in members.items()}
    variants = holders(modes)
    apart = [name for name, own in variants.items() if len(own) < len(members)]
    spellings: dict[str, str] = {}
    alike = [(name, spellings.setdefault(letters_of(name), name)) for name in apart]
    for name, other in (*alike, *near_pairs(apart)):
        if set(variants[name]).isdisjoint(variants[other]):
            lead = "failure modes of different variants count as two, though their names are nearly alike"
            detail = f"is it '{other}' of {abridged(variants[other])}?"
            log.add(Code.SIMILAR_NAMES, lead, name, modes[variants[name][0]][name].location, detail)
    for name, own in modes.items():
        if all(len(variants[each]) == 1 for each in own):
            lead = "a variant has no failure mode in common with another, so no level is shared"
            log.add(Code.SIMILAR_NAMES, lead, name, Location(str(members[name].sources[0].path)))
