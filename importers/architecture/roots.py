"""Pick the type that is the whole system."""

from ...documents.description import DescribedType, Description, Root
from ...metamodel.diagnostics import InputError, abridged, counted, suggestion
from ...metamodel.notices import NoticeLog
from .expansion import Expansion

_MOST_LISTED = 12


def choose_root(description: Description, name: str | None, how_to_choose: str) -> Root:
    """The root with this name or id. If none is given, the file must have one clear candidate."""
    sizes = Expansion(description, NoticeLog())
    offered = description.roots or _unused(description, sizes)
    if name is None:
        found = [each for each in offered if each.is_declared] or offered
    else:
        others = [_as_root(each) for each in description.types]
        found = _called(name, offered) or _called(name, others)
    with_parts = [each for each in found if each.beside or sizes.part_count(each.type)]
    if len(with_parts) == 1:
        return with_parts[0]
    if with_parts and name is not None:
        ids = abridged([f"{each.id} ({_size(each, sizes)})" for each in with_parts])
        raise InputError(f"several roots are called '{name}'", hint=f"Give the id: {ids}.")
    listed = _listed(offered, description, sizes)
    if with_parts:
        raise InputError(
            f"the architecture has several possible roots: {listed}", hint=how_to_choose
        )
    if name is None:
        raise InputError("the file has no architecture: none of its types has parts")
    hint = f"The possible roots are {listed}." if listed else ""
    if found:
        raise InputError(f"the root '{name}' has no parts", hint=hint)
    nearest = suggestion(name, (each.name for each in (*offered, *description.types)))
    raise InputError(
        f"the architecture has no root '{name}'",
        hint=f"{nearest} {hint}".strip() if nearest.endswith("?") else hint,
    )


def other_roots(description: Description, chosen: Root) -> str:
    """A text that lists the roots that could have been chosen instead, the largest first."""
    sizes = Expansion(description, NoticeLog())
    offered = description.roots or _unused(description, sizes)
    others = (each for each in offered if each.id != chosen.id)
    return _listed(
        [each for each in others if each.beside or sizes.part_count(each.type)], description, sizes
    )


def _listed(roots: list[Root], description: Description, sizes: Expansion) -> str:
    by_size = sorted(roots, key=lambda each: -sizes.part_count(each.type))
    names = [f"{root_name(each, description)} ({_size(each, sizes)})" for each in by_size]
    return abridged(names, _MOST_LISTED)


def root_name(root: Root, description: Description) -> str:
    """The name by which `choose_root` finds a root: its own, or its id if that is empty or shared."""
    composites = (each for each in description.types if each.parts or each.bases)
    rivals = _called(root.name, description.roots) or _called(
        root.name, list(map(_as_root, composites))
    )
    return root.name if root.name and len(rivals) <= 1 else root.id


def _called(name: str, roots: list[Root]) -> list[Root]:
    own = [each for each in roots if name in (each.id, each.name)]
    return own or [each for each in roots if name in (each.type.id, each.type.name)]


def _unused(description: Description, sizes: Expansion) -> list[Root]:
    used = {
        other
        for each in description.types
        for other in (*each.bases, *(part.type for part in each.parts))
        if other is not each
    }
    free = (each for each in description.types if each not in used)
    return [_as_root(each) for each in free if sizes.part_count(each)]


def _as_root(owner: DescribedType) -> Root:
    return Root(owner.id, owner.name, owner.location, type=owner)


def _size(root: Root, sizes: Expansion) -> str:
    return counted(sizes.part_count(root.type), "part")
