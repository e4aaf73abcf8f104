"""A model of two channels, both of which must fail."""

from .hiphops import component, element, model, value

ON_ECU = element("Allocations", value("Current", "Ecu"))


def channels(first=("f",), second=("f",), extra=""):
    parts = [
        component(name, events=events, outputs={"O-Out": " OR ".join(events)}, extra=extra)
        for name, events in (("Left", first), ("Right", second))
    ]
    return model([*parts, component("Ecu")], {"H": (4, "O-Left.Out AND O-Right.Out")})


def give_types(document, types):
    for each in document.model.system.implementations[0].components:
        each.design = types.get(each.name, "")
    return document


def codes(result):
    return [each.code for each in result.warnings]
