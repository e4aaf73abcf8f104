"""`asilkit.explain`: the ways from one part to the hazards, or else where statements could help."""

import functools
from collections.abc import Collection
from dataclasses import dataclass, field

from ...documents.document import Document, expect_document
from ...documents.settings.acceptance import reviewed
from ...documents.variants import joint_notices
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
    variants: "dict[str, Explanation]" = field(default_factory=dict)
    """For a product line, the explanation in each variant that has the part. `paths` has all theirs."""


def explain(
    document: Document, name: str | None = None, *, hazard: str | None = None
) -> Explanation:
    """Show how the failure of a component or failure mode reaches each hazard, or only `hazard`.

    `name` is a path, or a tail of one that is unique. With no name, the parts are ranked by how many
    others a statement about them could relieve. The model is not changed.
    """
    expect_document(document)
    products = document.variants or {"": document}
    architectures = {key: each.architecture() for key, each in products.items()}
    hazards = {key for each in products.values() for key in hazards_of(each)}
    if hazard is not None and hazard not in hazards:
        raise InputError(f"there is no hazard '{hazard}'", hint=suggestion(hazard, hazards))
    path = None if name is None else _whole_path(name, architectures.values())
    results = {
        key: _explain(products[key], each, path, hazard)
        for key, each in architectures.items()
        if path is None or path in _names_in(each)
    }
    if not document.is_product_line:
        return results[""]
    paths = [way for each in results.values() for way in each.paths]
    reached = {way.hazard for way in paths}
    unreached = {
        key: None for each in results.values() for key in each.unreached if key not in reached
    }
    notices = joint_notices(document, results)
    return Explanation(path, notices, paths, list(unreached), variants=results)


def _explain(
    document: Document, architecture: Architecture, path: str | None, hazard: str | None
) -> Explanation:
    stated = hazard_levels(document.model, document.settings.asil, document.variant)
    levels = {each: stated[each] for each in architecture.hazards if hazard in (None, each.name)}
    log = NoticeLog(document.notices)
    causation = Causation(architecture, log)
    notices = reviewed(log.notices(), document.settings.accept)
    if path is None:
        return Explanation(None, notices, ranking=rank(causation, levels))
    finder = WayFinder(causation, *_subject(path, architecture))
    members = functools.cache(lambda: _cut_set_members(document, causation))
    ways = {
        each.name: finder.way_to(each, level, lambda one: members().get(one))
        for each, level in levels.items()
    }
    unreached = [each for each, way in ways.items() if way is None]
    return Explanation(path, notices, list(filter(None, ways.values())), unreached)


def _cut_set_members(document: Document, causation: Causation) -> dict[Hazard, dict[str, bool]]:
    """The failure modes in the minimal cut sets of each hazard whose cut sets come cheaply."""
    if len(causation.consequences) > MOST_NODES_FOR_CUT_SETS and not causation.absent:
        return {}
    try:
        analysis = analyse_architecture(document, causation.architecture, None, CutSetNeed.OPTIONAL)
    except LimitError:  # A loop is too large to unroll, which does not keep a way from being shown.
        return {}
    return {
        each.hazard: {
            each.event_names[event]: bool(causation.absent) and event in each.single_points
            for event in each.failure_modes
        }
        for each in analysis.hazards
        if each.family is not None or causation.absent
    }


def _names_in(architecture: Architecture) -> set[str]:
    parts = {each.name for each in architecture.instances.values() if not each.is_absent}
    return parts | architecture.failure_modes.keys() | architecture.replaced.keys()


def _whole_path(name: str, architectures: Collection[Architecture]) -> str:
    """The path of the one component or failure mode that a name is, or is the tail of."""
    known = set[str]().union(*map(_names_in, architectures))
    matches = (
        [name] if name in known else sorted(each for each in known if each.endswith(f".{name}"))
    )
    if len(matches) > 1:
        hint = f"Say which: {abridged(matches)}."
        raise InputError(f"'{name}' could be more than one part", hint=hint)
    if not matches:
        is_condition = any(name in each.conditions for each in architectures)
        hint = "It is a condition, not a failure mode." if is_condition else suggestion(name, known)
        raise InputError(f"there is no component or failure mode '{name}'", hint=hint)
    return matches[0]


def _subject(path: str, architecture: Architecture) -> tuple[Instance, list[FailureMode]]:
    """The component of a path, and the failure modes that the path stands for."""
    for part in architecture.instances.values():
        if part.name == path:
            return part, [mode for each in part.with_parts() for mode in each.failure_modes]
    modes = architecture.replaced.get(path) or [architecture.failure_modes[path]]
    return architecture.whole_of(architecture.owners[modes[0]]), modes
