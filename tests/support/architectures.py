"""Architectures in no format, their text in EAST-ADL, and a graph search that knows nothing of asilkit."""

import random
from collections import defaultdict
from dataclasses import dataclass, field
from functools import partial

import asilkit

from .capella import capella
from .sysml2 import sysml2
from .uml import sysml

PROFILE = "http://www.papyrusuml.org/EAST-ADL2"


@dataclass(eq=False)
class Block:
    """A type. A port's direction is "in", "out" or "inout", and an end is "port" or "part.port"."""

    name: str
    ports: dict = field(default_factory=dict)
    parts: dict = field(default_factory=dict)
    connectors: list = field(default_factory=list)
    is_hardware: bool = False

    def with_types(self):
        found = [self]
        for each in found:
            found += (one for one in dict.fromkeys(each.parts.values()) if one not in found)
        return found

    def instances(self, path=()):
        yield path, self
        for name, part in self.parts.items():
            yield from part.instances((*path, name))

    def ends(self):
        inner = (f"{name}.{port}" for name, part in self.parts.items() for port in part.ports)
        return [*self.ports, *inner]

    def owner_of(self, end):
        part, _, port = end.rpartition(".")
        return part, self.parts[part] if part else self, port


@dataclass
class System:
    root: Block
    hardware: Block | None = None
    hosts: list = field(default_factory=list)
    """Pairs of a part of the root and a part of the hardware."""
    goals: dict = field(default_factory=dict)

    def types(self):
        return [*self.root.with_types(), *(self.hardware.with_types() if self.hardware else ())]


def random_system(seed):
    """With loops, nesting, shared types, ports that are not wired inside, and ends in any order."""
    rng = random.Random(seed)

    def ports():
        directions = rng.choices(["in", "out", "inout"], [6, 6, 1], k=rng.randint(0, 2))
        return {"i": "in", "o": "out"} | {f"p{n}": each for n, each in enumerate(directions)}

    types = [Block(f"Leaf{n}", ports()) for n in range(3)]
    for name in ("Inner", "Outer", "Top"):
        count = rng.randint(4, 6) if name == "Top" else rng.randint(2, 3)
        block = Block(
            name, ports(), {f"{name[0].lower()}{n}": rng.choice(types) for n in range(count)}
        )
        for _ in range(rng.randint(count - 1, count + 2)):
            block.connectors.append(random_connector(block, rng))
        types.append(block)
    return System(types[-1])


def random_connector(block, rng):
    """Most join an output to an input."""
    for _ in range(20):
        ends = tuple(rng.sample(block.ends(), 2))
        if {_role(block, each) for each in ends} == {"in", "out"} or rng.random() < 0.06:
            break
    return ends


def _role(block, end):
    part, owner, port = block.owner_of(end)
    direction = owner.ports[port]
    return direction if part else {"in": "out", "out": "in", "inout": "inout"}[direction]


def upstream_leaves(system, leaf):
    """The dotted paths of the parts with no parts from which a failure can reach `leaf`."""
    causes, two_way, wired_inside = defaultdict(set), set(), set()
    for path, block in system.root.instances():
        for ends in block.connectors:
            first, second = (((*path, *end.split(".")[:-1]), end.split(".")[-1]) for end in ends)
            wired_inside.update(each for each in (first, second) if each[0] == path)
            roles = tuple(_role(block, each) for each in ends)
            if roles != ("in", "out"):
                causes[second].add(first)
            if roles != ("out", "in"):
                causes[first].add(second)
            if set(roles) != {"in", "out"}:
                two_way.update((first, second))
    for path, block in system.root.instances():
        below = [".".join(inner) for inner, each in block.instances(path) if not each.parts]
        for name, direction in block.ports.items():
            port = (path, name)
            for each in () if port in wired_inside else below:
                if direction != "out" or port in two_way:
                    causes[each].add(port)
                if direction != "in" or port in two_way:
                    causes[port].add(each)
    found = [leaf]
    for node in found:
        found += causes[node].difference(found)
    return {each for each in found if isinstance(each, str)}


def leaves_of(system):
    return [".".join(path) for path, block in system.root.instances() if not block.parts]


def _element(tag, name, *content):
    return f"<{tag}><SHORT-NAME>{name}</SHORT-NAME>{''.join(content)}</{tag}>\n"


def _wrapped(tag, members):
    content = "".join(members)
    return f"<{tag}>\n{content}</{tag}>" if content else ""


def _reference(tag, kind, *path):
    return f'<{tag} TYPE="{kind}">/Model/{"/".join(path)}</{tag}>'


def _eaxml_kinds(block):
    if block.is_hardware:
        return "HARDWARE-COMPONENT-TYPE", "HARDWARE-COMPONENT-PROTOTYPE", "POWER-HARDWARE-PIN"
    return "DESIGN-FUNCTION-TYPE", "DESIGN-FUNCTION-PROTOTYPE", "FUNCTION-FLOW-PORT"


def _eaxml_type(block):
    kind, prototype, port_kind = _eaxml_kinds(block)
    part_role, port_role = (
        ("HARDWARE-COMPONENT-PROTOTYPE-REF", "HARDWARE-PIN-REF")
        if block.is_hardware
        else ("FUNCTION-PROTOTYPE-REF", "FUNCTION-PORT-REF")
    )

    def end(text):
        part, owner, port = block.owner_of(text)
        context = _reference(part_role, prototype, block.name, part) if part else ""
        return (
            f"<PORT-IREF>{context}{_reference(port_role, port_kind, owner.name, port)}</PORT-IREF>"
        )

    connector = "HARDWARE-CONNECTOR" if block.is_hardware else "FUNCTION-CONNECTOR"
    connectors = (
        _element(connector, f"c{n}", _wrapped("PORT-IREFS", map(end, ends)))
        for n, ends in enumerate(block.connectors)
    )
    ports = (
        _element(port_kind, name, f"<DIRECTION>{each.upper()}</DIRECTION>")
        for name, each in block.ports.items()
    )
    parts = (
        _element(prototype, name, _reference("TYPE-TREF", kind, each.name))
        for name, each in block.parts.items()
    )
    return _element(
        kind,
        block.name,
        _wrapped("CONNECTORS", connectors),
        _wrapped("PINS" if block.is_hardware else "PORTS", ports),
        _wrapped("PARTS", parts),
    )


def eaxml(system):
    def allocation(number, guest, host):
        function = _reference(
            "ALLOCATEABLE-ELEMENT-REF", "DESIGN-FUNCTION-PROTOTYPE", system.root.name, guest
        )
        node = _reference(
            "ALLOCATION-TARGET-REF", "HARDWARE-COMPONENT-PROTOTYPE", system.hardware.name, host
        )
        ends = f"<ALLOCATED-ELEMENT-IREF>{function}</ALLOCATED-ELEMENT-IREF><TARGET-IREF>{node}</TARGET-IREF>"
        return _element("FUNCTION-ALLOCATION", f"a{number}", ends)

    allocations = _wrapped(
        "FUNCTION-ALLOCATIONS", (allocation(n, *each) for n, each in enumerate(system.hosts))
    )
    roots = (
        _element(role, role[0], _reference("TYPE-TREF", _eaxml_kinds(block)[0], block.name))
        for role, block in (
            ("FUNCTIONAL-DESIGN-ARCHITECTURE", system.root),
            ("HARDWARE-DESIGN-ARCHITECTURE", system.hardware),
        )
        if block
    )
    level = _element(
        "DESIGN-LEVEL",
        "Design",
        _wrapped("ALLOCATIONS", [_element("ALLOCATION", "Hosts", allocations)]),
        *roots,
    )
    goals = (
        _element("SAFETY-GOAL", name, f"<HAZARD-CLASSIFICATION>ASIL_{asil}</HAZARD-CLASSIFICATION>")
        for name, asil in system.goals.items()
    )
    safety = _element("DEPENDABILITY", "Safety", _wrapped("SAFETY-GOALS", goals))
    elements = _wrapped("ELEMENTS", [*map(_eaxml_type, system.types()), level, safety])
    packages = _wrapped("TOP-LEVEL-PACKAGES", [_element("EA-PACKAGE", "Model", elements)])
    return f'<?xml version="1.0" encoding="UTF-8"?>\n<EAXML xmlns="http://east-adl.info/2.1.12">\n{packages}\n</EAXML>\n'


def papyrus(system):
    """Every second connector has no stereotype, and a port's default direction is left out."""
    elements, applied = [], []

    def apply(stereotype, base, target, more=""):
        applied.append(f'<{stereotype} xmi:id="s_{target}" base_{base}="{target}" {more}/>')

    for block in system.types():
        own, members = block.name, []
        kind, prototype, port_kind, connector = (
            ("H:HardwareComponentType", "H:HardwareComponentPrototype", "H:PowerHardwarePin", "H:HardwareConnector")
            if block.is_hardware
            else ("F:DesignFunctionType", "F:DesignFunctionPrototype", "F:FunctionFlowPort", "F:FunctionConnector")
        )  # fmt: skip
        apply(kind, "Class", own)
        for name, direction in block.ports.items():
            members.append(
                f'<ownedAttribute xmi:type="uml:Port" xmi:id="{own}_{name}" name="{name}"/>'
            )
            apply(
                port_kind, "Port", f"{own}_{name}", f'direction="{direction}"' * (direction != "in")
            )
        for name, part in block.parts.items():
            members.append(
                f'<ownedAttribute xmi:id="{own}_{name}" name="{name}" type="{part.name}" aggregation="composite"/>'
            )
            apply(prototype, "Property", f"{own}_{name}")
        for number, ends in enumerate(block.connectors):
            members.append(f'<ownedConnector xmi:id="{own}-{number}">')
            for side, (part, owner, port) in enumerate(map(block.owner_of, ends)):
                context = f'partWithPort="{own}_{part}"' if part else ""
                members.append(
                    f'<end xmi:id="{own}-{number}-{side}" role="{owner.name}_{port}" {context}/>'
                )
            members.append("</ownedConnector>")
            if number % 2:
                apply(connector, "Connector", f"{own}-{number}")
        elements += [
            f'<packagedElement xmi:type="uml:Class" xmi:id="{own}" name="{own}">',
            *members,
            "</packagedElement>",
        ]
    for number, (guest, host) in enumerate(system.hosts):
        ends = f'client="{system.root.name}_{guest}" supplier="{system.hardware.name}_{host}"'
        elements.append(f'<packagedElement xmi:type="uml:Abstraction" xmi:id="a{number}" {ends}/>')
        apply("F:FunctionAllocation", "Abstraction", f"a{number}")
    lines = [
        '<?xml version="1.0" encoding="UTF-8"?>',
        '<xmi:XMI xmi:version="20110701" xmlns:xmi="http://www.omg.org/spec/XMI/20110701" xmlns:uml="http://www.eclipse.org/uml2/4.0.0/UML"',
        f' xmlns:F="{PROFILE}/Structure/FunctionModeling/1" xmlns:H="{PROFILE}/Structure/HardwareModeling/1">',
        '<uml:Model xmi:id="model" name="Model">',
        *elements,
        "</uml:Model>",
        *applied,
        "</xmi:XMI>",
    ]
    return "\n".join(lines) + "\n"


WRITERS = {
    "eaxml": (eaxml, ".eaxml"),
    "papyrus": (papyrus, ".uml"),
    "uml": (sysml, ".uml"),
    "sysml2": (sysml2, ".sysml"),
    "capella": (partial(capella, role=_role), ".capella"),
}
"""Each format's text for a System, and its extension. A format that is added here gets the random tests."""


def overlay_on(system, folder, statements, dialect="eaxml", more=""):
    """Write an architecture and its overlay, and return the overlay's path."""
    writer, suffix = WRITERS[dialect]
    (folder / f"system{suffix}").write_text(writer(system), encoding="utf-8")
    path = folder / "system.safety.yaml"
    head = f"asilkit: 1\narchitecture: {{file: system{suffix}, root: {system.root.name}{more}}}\n"
    path.write_text(head + statements, encoding="utf-8")
    return path


def levels_of(path):
    """The allocated level of each failure mode that is above QM, with `.Fault` left off."""
    levels = asilkit.allocate(asilkit.load(path)).levels
    return {name.removesuffix(".Fault"): str(each) for name, each in levels.items() if each}


def brake():
    """Two sensors of one type and a logged one feed a controller, which runs on a powered node."""
    sensor = Block("Sensor", {"value": "out"})
    control = Block("Control", {"a": "in", "b": "in", "yaw": "in", "force": "out", "log": "out"})
    parts = {"left": sensor, "right": sensor, "gyro": Block("Gyro", {"value": "out"})}
    parts |= {"control": control, "motor": Block("Motor", {"force": "in"})}
    connectors = [
        ("left.value", "control.a"),
        ("control.b", "right.value"),
        ("gyro.value", "control.yaw"),
        ("control.force", "motor.force"),
    ]
    node, battery = (Block(name, {"power": "in"}, is_hardware=True) for name in ("Node", "Battery"))
    wires = [("ecu.power", "battery.power")]
    hardware = Block("Hardware", {}, {"ecu": node, "battery": battery}, wires, is_hardware=True)
    return System(Block("Brake", {}, parts, connectors), hardware, [("control", "ecu")])
