"""Write HiP-HOPS models in a line or two."""

from xml.sax.saxutils import escape


def element(tag, *content):
    return f"<{tag}>{''.join(map(str, content))}</{tag}>\n"


def value(tag, text):
    return "" if text is None else element(tag, escape(str(text)))


def formula(kind, **parameters):
    return element(kind, *(value(name, number) for name, number in parameters.items()))


def fixed(probability):
    return formula("Fixed", Unavailability=probability)


def causes(*logic):
    return element("Causes", *(element("Cause", value("FailureLogic", each)) for each in logic))


def system(parts, lines):
    """`lines` are (sender, receiver) pairs."""
    connections = (
        element("Connection", value("Port", receiver), value("PortExpression", sender))
        for sender, receiver in lines
    )
    drawn = (element("Line", element("Connections", each)) for each in connections)
    return element("System", element("Components", *parts), element("Lines", *drawn))


def implementation(*, events=(), outputs=None, parts=(), lines=(), block="Both", failure_data=""):
    """`events` is a list of names, or a dict from names to formulas."""
    formulas = events if isinstance(events, dict) else dict.fromkeys(events, "<None/>")
    basic_events = (
        element("BasicEvent", value("Name", name), element("UnavailabilityFormula", data))
        for name, data in formulas.items()
    )
    deviations = (
        element("OutputDeviation", value("Name", name), causes(logic))
        for name, logic in (outputs or {}).items()
    )
    data = element("BasicEvents", *basic_events) + element("OutputDeviations", *deviations)
    return (
        value("HBlockType", block)
        + element("FailureData", data, failure_data)
        + system(parts, lines)
    )


def component(name, *, inputs=(), outs=("Out",), both=(), extra="", **current):
    kinds = (("Inport", inputs), ("Outport", outs), ("Both", both))
    ports = (
        element("Port", value("Type", kind), value("Name", port))
        for kind, names in kinds
        for port in names
    )
    implementations = element("Implementations", element("Current", implementation(**current)))
    return element(
        "Component", value("Name", name), element("Ports", *ports), extra, implementations
    )


def model(parts, hazards, lines=(), *, risk_time=1000, extra=""):
    """`hazards` maps each name to its level and logic."""
    listed = (
        element("Hazard", value("Name", name), value("SafetyRequirement", level), causes(logic))
        for name, (level, logic) in hazards.items()
    )
    perspective = element("Perspective", value("Name", "Default"), system(parts, lines))
    content = value("Name", "Test") + value("RiskTime", risk_time) + extra
    return element(
        "Model", content, element("Hazards", *listed), element("Perspectives", perspective)
    )


def one_component(logic, events, level=4, **options):
    """A component `C`, whose one output deviation is the hazard `H`."""
    part = component("C", events=events, outputs={"Omission-Out": logic})
    return model([part], {"H": (level, "Omission-C.Out")}, **options)
