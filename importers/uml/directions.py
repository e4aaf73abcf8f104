"""The direction of a SysML port, from its stereotype and from the flow properties of its type."""

from ...files.uml import string
from ...files.xml import XmlElement, tag
from ...metamodel.safety import Direction
from .elements import UmlElements, is_set

_STATED = {"in": Direction.IN, "out": Direction.OUT}
_OPPOSITE = {Direction.IN: Direction.OUT, Direction.OUT: Direction.IN}
_SERVICES = {"ownedOperation", "ownedReception", "interfaceRealization"}
"""A type with one of these takes requests and gives responses."""


def direction_of(port: XmlElement, elements: UmlElements) -> Direction | None:
    """One way only if all that passes the port and its nested ports does. None if nothing is said."""
    found: set[Direction] = set()
    pending = [(port, False)]
    seen = set(pending)
    for element, is_flipped in pending:
        stereotypes = elements.stereotypes.get(element, {})
        flow = stereotypes.get("FlowPort", stereotypes.get("FlowProperty"))
        stated = None if flow is None else _STATED.get(string(flow, "direction").lower())
        is_conjugated = any(
            is_set(each, "isConjugated") for each in (element, *stereotypes.values())
        )
        inner = [] if "FlowProperty" in stereotypes else _features(element, elements, stated)
        if stated:
            found.add(_OPPOSITE[stated] if is_flipped else stated)
        if (stated and is_conjugated and not inner) or None in inner:
            return Direction.INOUT  # Conjugation means nothing on an atomic port: it is a doubt.
        if not stated and not inner:
            is_silent = element is port and flow is None and elements.type_of(port) is None
            return None if is_silent else Direction.INOUT
        further = {(each, is_flipped != is_conjugated) for each in inner if each is not None} - seen
        seen |= further
        pending += further
    return found.pop() if len(found) == 1 else Direction.INOUT


def _features(
    port: XmlElement, elements: UmlElements, stated: Direction | None
) -> list[XmlElement | None]:
    """What the type of a port and its bases let pass. None stands for something with no direction.

    Where the port states its direction, its type is mostly the data that flows, so only flow
    properties can say otherwise.
    """
    features: list[XmlElement | None] = []
    types = [each for each in [elements.type_of(port)] if each is not None]
    for owner in types:
        if isinstance(owner, str):
            features.append(None)
            continue
        features += [None for each in owner if tag(each) in _SERVICES]
        features += [*elements.members(owner, "Property"), *elements.members(owner, "Port")]
        types += [each for each in elements.bases(owner) if each not in types]
    if stated:
        return [each for each in features if "FlowProperty" in elements.stereotypes.get(each, ())]  # type: ignore[arg-type]
    return features
