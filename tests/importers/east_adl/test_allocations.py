"""Allocations in a nested architecture, which only the context of a reference tells apart."""

from asilkit.metamodel.instances import Architecture
from tests.support.east_adl import warned
from tests.support.hiphops import element, value


def named(tag, name, *content):
    return element(tag, value("SHORT-NAME", name), *content)


def structure(kind, name, **parts):
    members = (
        named(f"{kind}-PROTOTYPE", each, value("TYPE-TREF", f"/P/{inner}"))
        for each, inner in parts.items()
    )
    return named(f"{kind}-TYPE", name, element("PARTS", *members))


def instance(tag, stem, *paths):
    *context, target = (f"/P/{each}" for each in paths)
    return element(
        tag, *(value(f"{stem}-CONTEXT-REF", each) for each in context), value(f"{stem}-REF", target)
    )


def allocation(function, hardware):
    return named(
        "FUNCTION-ALLOCATION",
        hardware[-1],
        instance("ALLOCATED-ELEMENT-IREF", "ALLOCATEABLE-ELEMENT", *function),
        instance("TARGET-IREF", "ALLOCATION-TARGET", hardware),
    )


def part(name, model, *function):
    target = instance("FUNCTION-TARGET-IREF", "FUNCTION-PROTOTYPE", *function)
    return named(
        "ERROR-MODEL-PROTOTYPE",
        name,
        value("TYPE-TREF", f"/P/{model}"),
        element("FUNCTION-TARGET-IREFS", target),
    )


def test_each_instance_finds_its_own_hardware_with_or_without_an_error_model(load):
    content = [
        structure("DESIGN-FUNCTION", "Car", left="Wheel", right="Wheel", spare="Wheel"),
        structure("DESIGN-FUNCTION", "Wheel", abs="Abs"),
        structure("HARDWARE-COMPONENT", "Network", a="Ecu", b="Ecu", c="Ecu"),
        allocation(["Car/left", "Wheel/abs"], "Network/a"),
        allocation(["Car/right", "Wheel/abs"], "Network/b"),
        allocation(["Car/spare"], "Network/c"),
        named("ERROR-MODEL-TYPE", "AbsErrors"),
        named("ERROR-MODEL-TYPE", "WheelErrors", part("abs", "AbsErrors", "Wheel/abs")),
        named(
            "ERROR-MODEL-TYPE",
            "Top",
            part("left", "WheelErrors", "Car/left"),
            part("rightAbs", "AbsErrors", "Car/right", "Wheel/abs"),
            part("spareAbs", "AbsErrors", "Car/spare", "Wheel/abs"),
        ),
    ]
    document = load(element("EAXML", named("EA-PACKAGE", "P", *content)))
    instances = Architecture(document.model).instances.values()
    hosts = {each.name: [host.name for host in each.hosts()] for each in instances if each.hosts()}
    assert hosts == {"left.abs": ["a"], "rightAbs": ["b"], "spareAbs": ["c"]}
    assert warned(document, "hardware with no error model")
