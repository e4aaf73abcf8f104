"""The direction of a SysML port, from its stereotype and from the flow properties of its type."""

from ...files.uml import string
from ...files.xml import XmlElement, tag
from ...metamodel.safety import Direction
from .elements import UmlElements, is_set

_STATED = {"in": Direction.IN, "out": Direction.OUT}
_OPPOSITE = {Direction.IN: Direction.OUT, Direction.OUT: Direction.IN}
_SERVICES = {"ownedOperation", "ownedReception", "interfaceRealization"}
"""The tags that give a type requests and responses, and so make its ports two-way."""


def direction_of(port: XmlElement, elements: UmlElements) -> Direction | None:
    """A port's direction, or None if the model says nothing of it.

    It is one-way only if everything that passes it and its nested ports goes that way.
    """
    if _flow(port, elements) is None and elements.type_of(port) is None:
        return None
    found: set[Direction] = set()
    pending = [(port, False)]
    for element, is_flipped in pending:
        flow, stereotypes = _flow(element, elements), elements.stereotypes.get(element, {})
        stated = None if flow is None else _STATED.get(string(flow, "direction").lower())
        is_conjugated = any(
            is_set(each, "isConjugated") for each in (element, *stereotypes.values())
        )
        features, is_open = (
            ([], False) if "FlowProperty" in stereotypes else _features(element, elements)
        )
        if stated is not None:
            found.add(_OPPOSITE[stated] if is_flipped else stated)
            # Its type is then the data that flows, and only flow properties can say otherwise.
            features = [each for each in features if _flow(each, elements) is not None]
            is_open = is_conjugated and not features  # That is a doubt on an atomic port.
        if is_open or (stated is None and not features):
            return Direction.INOUT
        further = ((each, is_flipped != is_conjugated) for each in features)
        pending += [each for each in further if each not in pending]
    return found.pop() if len(found) == 1 else Direction.INOUT


def _flow(element: XmlElement, elements: UmlElements) -> XmlElement | None:
    """The stereotype that gives a port or a property its direction."""
    stereotypes = elements.stereotypes.get(element, {})
    return stereotypes.get("FlowPort", stereotypes.get("FlowProperty"))


def _features(port: XmlElement, elements: UmlElements) -> tuple[list[XmlElement], bool]:
    """The properties and ports of a port's type and its bases, and whether more can pass it."""
    features: list[XmlElement] = []
    is_open, types = False, elements.find(port, "type")
    for owner in types:
        if isinstance(owner, str):
            is_open = True
        else:
            is_open |= any(tag(each) in _SERVICES for each in owner)
            features += [*elements.members(owner, "Property"), *elements.members(owner, "Port")]
            types += [each for each in elements.bases(owner) if each not in types]
    return features, is_open
