"""Build the text of small SysML models as Papyrus saves them. A member's id is `OWNER.NAME`."""

import itertools

_SYSML = "http://www.eclipse.org/papyrus/sysml/1.6/SysML"
_PROFILES = {
    "Blocks": "Block NestedConnectorEnd",
    "PortsAndFlows": "FlowProperty InterfaceBlock ProxyPort",
    "DeprecatedElements": "FlowPort",
    "Allocations": "Allocate",
    "ConstraintBlocks": "ConstraintBlock",
}


def _spelt(fields):
    return "".join(f' {key}="{value}"' for key, value in fields.items() if value is not None)


class Uml:
    """A model in the making. Each method returns the id of what it adds."""

    def __init__(self):
        self._tags, self._inner, self._applications = {}, {"model": []}, []
        self._numbers = itertools.count(1)

    def add(self, owner, feature, metaclass, identifier=None, **fields):
        identifier = identifier or f"_{next(self._numbers)}"
        fields = {"xmi:type": f"uml:{metaclass}", "xmi:id": identifier} | fields
        self._tags[identifier], self._inner[identifier] = (feature, _spelt(fields)), []
        self._inner[owner].append(identifier)
        return identifier

    def link(self, owner, feature, href):
        """A reference into another file."""
        key = next(self._numbers)
        self._tags[key], self._inner[key] = (feature, _spelt({"href": href})), []
        self._inner[owner].append(key)

    def apply(self, stereotype, base, metaclass, **fields):
        prefix = next((key for key, all in _PROFILES.items() if stereotype in all.split()), "Own")
        fields = {"xmi:id": f"_{next(self._numbers)}", f"base_{metaclass}": base} | fields
        self._applications.append(f"  <{prefix}:{stereotype}{_spelt(fields)}/>")

    def packaged(self, metaclass, name=None, **fields):
        return self.add("model", "packagedElement", metaclass, name, name=name, **fields)

    def block(self, name, inputs="", outputs="", parts=None, stereotype="Block"):
        self.apply(stereotype, self.packaged("Class", name), "Class")
        for direction, ports in (("in", inputs), ("out", outputs)):
            for port in ports.split():
                self.port(name, port, direction)
        for part, kind in (parts or {}).items():
            self.part(name, part, kind)
        return name

    def part(self, owner, name, kind=None, aggregation="composite", **fields):
        fields |= {"name": name, "type": kind, "aggregation": aggregation}
        return self.add(owner, "ownedAttribute", "Property", f"{owner}.{name}", **fields)

    def port(self, owner, name, direction=None, **fields):
        port = self.add(owner, "ownedAttribute", "Port", f"{owner}.{name}", name=name, **fields)
        if direction:
            self.apply(
                "FlowPort", port, "Port", direction=None if direction == "inout" else direction
            )
        return port

    def interface(self, name, **directions):
        self.block(name, stereotype="InterfaceBlock")
        for flow, direction in directions.items():
            self.apply(
                "FlowProperty",
                self.part(name, flow, aggregation=None),
                "Property",
                direction=direction,
            )
        return name

    def connect(self, owner, *ends, **fields):
        """Each end lists the ids of the properties that lead to it, with blanks between them."""
        connector = self.add(owner, "ownedConnector", "Connector", **fields)
        for *path, role in map(str.split, ends):
            is_port = 'uml:Port"' in self._tags.get(role, ("", 'uml:Port"'))[1]
            holder = path[-1] if path and is_port else None
            end = self.add(connector, "end", "ConnectorEnd", partWithPort=holder, role=role)
            if len(path) > bool(holder):
                self.apply("NestedConnectorEnd", end, "Element", propertyPath=" ".join(path))
        return connector

    def flow(self, source, target, **fields):
        return self.packaged(
            "InformationFlow", informationSource=source, informationTarget=target, **fields
        )

    def allocate(self, client, supplier, **fields):
        abstraction = self.packaged("Abstraction", client=client, supplier=supplier)
        self.apply("Allocate", abstraction, "Abstraction", **fields)
        return abstraction

    def text(self):
        namespaces = {f"xmlns:{prefix}": f"{_SYSML}/{prefix}" for prefix in _PROFILES}
        namespaces["xmlns:Own"] = "http:///schemas/Own/1"
        return "\n".join(
            [
                '<?xml version="1.0" encoding="UTF-8"?>',
                f'<xmi:XMI xmi:version="20131001" xmlns:xmi="http://www.omg.org/spec/XMI/20131001" xmlns:uml="http://www.eclipse.org/uml2/5.0.0/UML"{_spelt(namespaces)}>',
                '  <uml:Model xmi:id="model" name="Model">',
                *self._lines("model", "    "),
                "  </uml:Model>",
                *self._applications,
                "</xmi:XMI>\n",
            ]
        )

    def _lines(self, owner, indent):
        for each in self._inner[owner]:
            feature, fields = self._tags[each]
            if self._inner[each]:
                yield f"{indent}<{feature}{fields}>"
                yield from self._lines(each, indent + "  ")
                yield f"{indent}</{feature}>"
            else:
                yield f"{indent}<{feature}{fields}/>"


def chain():
    """`sensor` feeds `control`, which feeds `motor`. `lamp` is joined to nothing."""
    model = Uml()
    model.block("Sensor", outputs="value")
    model.block("Control", inputs="value", outputs="demand")
    model.block("Motor", inputs="demand", outputs="torque")
    model.block("Lamp")
    model.block(
        "Top", parts={name.lower(): name for name in ("Sensor", "Control", "Motor", "Lamp")}
    )
    model.connect("Top", "Top.sensor Sensor.value", "Top.control Control.value")
    model.connect("Top", "Top.motor Motor.demand", "Top.control Control.demand")
    return model


def overlay(file="model.uml", root="Top", cause="motor.torque", more=""):
    return f"""asilkit: 1
architecture:
  file: {file}
  root: {root}
hazards:
  H:
    asil: D
    cause: ANY({cause})
{more}"""


def sysml(system):
    """The text of a `System` of `architectures`, with flow ports and proxy ports in turn."""
    model = Uml()
    model.interface("Signal", value="out")
    for block in system.types():
        model.block(block.name, parts={name: each.name for name, each in block.parts.items()})
        for number, (name, direction) in enumerate(block.ports.items(), len(block.parts)):
            if number % 2 or direction == "inout":
                model.port(block.name, name, direction)
            else:
                is_conjugated = str(direction == "in").lower()
                model.port(block.name, name, type="Signal", isConjugated=is_conjugated)
        for ends in block.connectors:
            paths = (
                f"{block.name}.{part} " * bool(part) + f"{owner.name}.{port}"
                for part, owner, port in map(block.owner_of, ends)
            )
            model.connect(block.name, *paths)
    for guest, host in system.hosts:
        model.allocate(f"{system.root.name}.{guest}", f"{system.hardware.name}.{host}")
    return model.text()
