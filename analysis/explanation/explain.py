"""`asilkit.explain`: the ways from one part to the hazards, or else where statements could help."""

import functools
from dataclasses import dataclass, field

from ...documents.document import Document, expect_document
from ...documents.settings.acceptance import reviewed
from ...metamodel.concept import hazard_levels
from ...metamodel.diagnostics import InputError, LimitError, abridged, suggestion
from ...metamodel.instances import Architecture, Instance
from ...metamodel.notices import Notice, NoticeLog, WithNotices
from ...metamodel.safety import FailureMode, Hazard
from ..hazards import CutSetNeed, analyse_architecture, hazards_of
from .causation import Causation
from .relief import Relief, rank
from .ways import Way, WayFinder

MOST_NODES_FOR_CUT_SETS = 20_000
"""On a larger propagation graph the cut sets are not sought, to keep an explanation quick."""


@dataclass
class Explanation(WithNotices):
    """The ways from a part to the hazards or, if no part was named, the ranking."""

    name: str | None
    """The whole path of the component or failure mode."""
    notices: list[Notice]
    paths: list[Way] = field(default_factory=list)
    """One way to each hazard that it reaches."""
    unreached: list[str] = field(default_factory=list)
    """The hazards that it does not reach."""
    ranking: list[Relief] = field(default_factory=list)
    """The parts at which a statement could relieve others, the most first."""


def explain(
    document: Document, name: str | None = None, *, hazard: str | None = None
) -> Explanation:
    """Show how the failure of a component or failure mode reaches each hazard, or only `hazard`.

    `name` is a path, or a tail of one that is unique. With no name, the parts are ranked by how many
    others a statement about them could relieve. The model is not changed.
    """
    expect_document(document)
    hazards = hazards_of(document)
    if hazard is not None and hazard not in hazards:
        raise InputError(f"there is no hazard '{hazard}'", hint=suggestion(hazard, hazards))
    levels = {
        each: level
        for each, level in hazard_levels(document.model, document.settings.asil).items()
        if hazard in (None, each.name)
    }
    architecture, log = Architecture(document.model), NoticeLog(document.notices)
    subject = None if name is None else _find(name, architecture)
    causation = Causation(architecture, log)
    notices = reviewed(log.notices(), document.settings.accept)
    if subject is None:
        return Explanation(None, notices, ranking=rank(causation, levels))
    path, part, modes = subject
    finder = WayFinder(causation, part, modes)
    members = functools.cache(lambda: _cut_set_members(document, causation))
    ways = {
        each.name: finder.way_to(each, level, lambda one: members().get(one))
        for each, level in levels.items()
    }
    unreached = [each for each, way in ways.items() if way is None]
    return Explanation(path, notices, list(filter(None, ways.values())), unreached)


def _cut_set_members(document: Document, causation: Causation) -> dict[Hazard, set[str]]:
    """The failure modes in the minimal cut sets of each hazard whose cut sets come cheaply."""
    if len(causation.consequences) > MOST_NODES_FOR_CUT_SETS:
        return {}
    try:
        analysis = analyse_architecture(document, causation.architecture, None, CutSetNeed.OPTIONAL)
    except LimitError:  # A loop is too large to unroll, which does not keep a way from being shown.
        return {}
    return {
        each.hazard: {each.event_names[event] for event in each.failure_modes}
        for each in analysis.hazards
        if each.family is not None
    }


def _find(name: str, architecture: Architecture) -> tuple[str, Instance, list[FailureMode]]:
    """The whole path for a name, its component, and the failure modes that it stands for."""
    parts = {each.name: each for each in architecture.instances.values()}
    modes = {path: [mode] for path, mode in architecture.failure_modes.items()}
    modes |= architecture.replaced
    known = parts.keys() | modes.keys()
    matches = (
        [name] if name in known else sorted(each for each in known if each.endswith(f".{name}"))
    )
    if len(matches) > 1:
        hint = f"Say which: {abridged(matches)}."
        raise InputError(f"'{name}' could be more than one part", hint=hint)
    if not matches:
        is_condition = name in architecture.conditions
        hint = (
            "It is a condition, which is no failure." if is_condition else suggestion(name, known)
        )
        raise InputError(f"there is no component or failure mode '{name}'", hint=hint)
    (path,) = matches
    if path in parts:
        inner = parts[path].with_parts()
        return path, parts[path], [mode for each in inner for mode in each.failure_modes]
    return path, architecture.whole_of(architecture.owners[modes[path][0]]), modes[path]
