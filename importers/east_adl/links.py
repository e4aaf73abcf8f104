"""Propagation links, turned the way that failures flow."""

from dataclasses import dataclass

from ...metamodel.codes import Code
from .vocabulary.concepts import INPUT, OUTPUT, PART, Concept, ConceptLog, Reference


@dataclass(frozen=True)
class Link:
    """A propagation link. Each end's context is the whole chain of parts from the link's type."""

    source: Reference
    sink: Reference
    concept: Concept


def read_links(model: Concept, log: ConceptLog) -> list[Link]:
    """A type's links. Real files draw them either way, so the ports' roles decide the direction."""
    links = []
    for link in model.members_of_kind("FaultFailurePropagationLink"):
        first, second = (_end(link.referred(role), model) for role in ("fromPort", "toPort"))
        if first is None or second is None:
            log.about(
                Code.LINK_IGNORED,
                "a link is ignored, since an end is not a port of its type or of a part",
                link,
            )
        elif _is_source(first) == _is_source(second):
            log.about(
                Code.LINK_IGNORED, "a link is ignored, since both ends send or both receive", link
            )
        elif _is_source(first):
            links.append(Link(first, second, link))
        else:
            log.about(
                Code.LINK_TURNED, "a link that is drawn against the flow is turned round", link
            )
            links.append(Link(second, first, link))
    return links


def _is_source(end: Reference) -> bool:
    return (end.target.kind == OUTPUT) == bool(end.context)


def _end(references: list[Reference], model: Concept) -> Reference | None:
    if len(references) != 1 or references[0].target.kind not in (INPUT, OUTPUT):
        return None
    port, context = references[0].target, references[0].context
    chains = [context, context[::-1]]
    if references[0].is_guess and len(context) == 1:  # Of parts with one name, the one that fits.
        chains += [(each,) for each in model.members_of_kind(PART) if each.name == context[0].name]
    if not context and port.owner is not model:
        parts = [each for each in model.members_of_kind(PART) if each.target("type") is port.owner]
        if len(parts) == 1:
            chains.append(tuple(parts))
    return next((Reference(port, each) for each in chains if _leads(model, each, port)), None)


def _leads(model: Concept | None, chain: tuple[Concept, ...], port: Concept) -> bool:
    for part in chain:
        if part.kind != PART or part.owner is not model:
            return False
        model = part.target("type")
    return model is not None and port.owner is model
