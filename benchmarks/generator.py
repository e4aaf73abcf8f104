"""Seeded HiP-HOPS models of a vehicle: `python -m benchmarks.generator COMPONENTS FILE [SEED]`.

A vehicle has two batteries, a backbone, and as many domains as its size needs. A domain is a
subsystem of functions, which share its supplies and buses. A function is a chain of sensors,
controllers and actuators, each stage drawn from the usual redundancy patterns, and it may use the
command of an earlier function. Each domain has hazards, and four more span the vehicle.
"""

import random
import sys
from dataclasses import dataclass, field
from pathlib import Path

from asilkit.files.xml_tags import Tag, values

_SMALLEST_DOMAIN, _LARGEST_DOMAIN = 25, 70
_PLATFORM = ("BatteryA", "BatteryB", "Backbone")


@dataclass
class _System:
    parts: list[Tag] = field(default_factory=list)
    lines: list[tuple[str, str]] = field(default_factory=list)

    def tag(self) -> Tag:
        lines = (
            Tag(
                "Line",
                [Tag("Connections", [Tag("Connection", values(Port=to, PortExpression=by))])],
            )
            for by, to in self.lines
        )
        return Tag("System", [Tag("Components", self.parts), Tag("Lines", lines)])

    def add(self, name: str, inputs: dict[str, str], outputs: list[str], content: list[Tag]) -> str:
        """Add a component, whose `inputs` map its ports to their senders. Returns its port Out."""
        ports = [
            Tag("Port", values(Type=kind, Name=port))
            for kind, names in (("Inport", inputs), ("Outport", outputs))
            for port in names
        ]
        implementations = Tag("Implementations", [Tag("Current", content)])
        self.parts.append(
            Tag("Component", [Tag("Name", name), Tag("Ports", ports), implementations])
        )
        self.lines += [(sender, f"{name}.{port}") for port, sender in inputs.items()]
        return f"{name}.Out"


class _Vehicle:
    def __init__(self, seed: int) -> None:
        self._random = random.Random(seed)
        self._system = _System()
        self._hazards: list[Tag] = []

    def model(self, components: int) -> Tag:
        platform = {name: self._part(self._system, name, {}, "Fails") for name in _PLATFORM}
        domains, left = [], components - len(platform)
        while left > 0 or not domains:
            size = self._random.randint(_SMALLEST_DOMAIN, _LARGEST_DOMAIN)
            size = size if left - size >= _SMALLEST_DOMAIN else left
            domains.append(f"Domain{len(domains) + 1}")
            left -= self._domain(domains[-1], size, platform)

        pairs = [domains[at : at + 2] for at in range(0, len(domains), 2)]
        lost = [" AND ".join(f"Omission-{each}.Out" for each in pair) for pair in pairs]
        self._hazard("Loss_Of_Primary_And_Backup", 4, " OR ".join(lost))
        for name, level, kind, chosen in (
            ("Unintended_Motion", 4, "Value", domains[::3]),
            ("Misleading_Warning", 2, "Value", domains),
            ("Degraded_Operation", 1, "Omission", domains),
        ):
            self._hazard(name, level, " OR ".join(f"{kind}-{each}.Out" for each in chosen))
        perspective = Tag("Perspective", [Tag("Name", "Default"), self._system.tag()])
        content = [Tag("Hazards", self._hazards), Tag("Perspectives", [perspective])]
        return Tag("Model", [*values(Name="Vehicle", RiskTime=10_000), *content])

    def _domain(self, name: str, size: int, platform: dict[str, str]) -> int:
        """Add a domain of `size` components, itself included, and return how many it took."""
        draw, inner = self._random, _System()
        supplies = [
            self._part(
                inner, f"Supply{side}", {"Power": f"Battery{side}"}, "Fails OR Omission-Power"
            )
            for side in "AB"
        ]
        buses = [
            self._part(
                inner, f"Bus{number}", {"Power": supply}, "Fails OR Omission-Power", "Corrupts"
            )
            for number, supply in enumerate(supplies[: draw.choice((1, 2, 2))], 1)
        ]
        commands, outputs = ["Backbone"], []
        while size - 1 - len(inner.parts) >= 12 or not outputs:
            function = f"F{len(outputs) + 1}"
            request = draw.choice(commands) if draw.random() < 0.4 else None
            command, output = self._function(inner, function, supplies, buses, request)
            commands.append(command)
            outputs.append(output)
        while len(inner.parts) < size - 1:
            stage = draw.randrange(len(outputs))
            outputs[stage] = self._part(
                inner,
                f"Link{len(inner.parts)}",
                {"In": outputs[stage]},
                "Fails OR Omission-In",
                "Value-In",
            )
        inner.lines += [(output, "Out") for output in outputs[::2]]
        inner.lines += [(output, "Comfort") for output in outputs[1::2] or outputs]
        content = [*values(HBlockType="Refined"), inner.tag()]
        self._system.add(name, platform, ["Out", "Comfort"], content)
        self._hazard(f"Loss_Of_{name}", draw.choice((2, 3, 3, 4)), f"Omission-{name}.Out")
        self._hazard(f"Wrong_{name}", draw.choice((1, 2, 3, 4)), f"Value-{name}.Out")
        comfort = f"Omission-{name}.Comfort OR Value-{name}.Comfort"
        self._hazard(f"Disturbed_{name}", draw.choice((1, 1, 2)), comfort)
        return len(inner.parts) + 1

    def _function(
        self, system: _System, name: str, supplies: list[str], buses: list[str], request: str | None
    ) -> tuple[str, str]:
        """Add 3 to 10 components. Returns the ports of the command and of the actuation."""
        draw = self._random
        carried = {f"Bus{number}": bus for number, bus in enumerate(buses, 1)}
        bus_lost = " AND ".join(f"Omission-{port}" for port in carried)
        bus_wrong = " AND ".join(f"Value-{port}" for port in carried)

        def stage(kind: str, inputs: dict[str, str], lost: str, wrong: str) -> list[str]:
            side = draw.randrange(2)
            return [
                self._part(
                    system,
                    f"{name}_{kind}{channel + 1}",
                    {"Power": supplies[(side + channel) % 2], **inputs},
                    "Fails OR Omission-Power" + lost,
                    draw.choice(("Drifts", "Drifts OR Sticks", "Drifts AND Unchecked")) + wrong,
                )
                for channel in range(draw.choice((1, 2, 2, 3)))
            ]

        def vote(senders: list[str]) -> tuple[dict[str, str], str, str]:
            inputs = {f"In{number}": sender for number, sender in enumerate(senders, 1)}
            lost, wrong = ([f"{kind}-{port}" for port in inputs] for kind in ("Omission", "Value"))
            if len(inputs) == 3:
                return inputs, *(f"ATLEAST(2, {', '.join(each)})" for each in (lost, wrong))
            if len(inputs) == 2 and draw.random() < 0.4:  # A checker, which silences a mismatch.
                return inputs, " OR ".join(lost + wrong), " AND ".join(wrong)
            standby = [f"{lost[0]} AND {each}" for each in wrong[1:]]
            return inputs, " AND ".join(lost), " OR ".join([wrong[0], *standby])

        inputs, lost, wrong = vote(stage("Sensor", {}, "", ""))
        if request:
            inputs, lost = inputs | {"Request": request}, f"{lost} OR Omission-Request"
        inputs, lost, wrong = vote(
            stage(
                "Controller",
                inputs | carried,
                f" OR {lost} OR {bus_lost}",
                f" OR {wrong} OR {bus_wrong}",
            )
        )
        command = self._part(system, f"{name}_Arbiter", inputs, f"Fails OR {lost}", wrong)
        actuators = stage("Actuator", {"In": command}, " OR Omission-In", " OR Value-In")
        inputs, lost, wrong = vote(actuators)
        return command, self._part(system, f"{name}_Output", inputs, lost, wrong)

    def _part(
        self, system: _System, name: str, inputs: dict[str, str], omission: str, value: str = ""
    ) -> str:
        """Add a component with the failure modes that its logic names."""
        logic = {"Omission-Out": omission, "Value-Out": value}
        events = [
            Tag("BasicEvent", [Tag("Name", event), Tag("UnavailabilityFormula", [self._rate()])])
            for event in ("Fails", "Corrupts", "Drifts", "Sticks", "Unchecked")
            if event in omission + value
        ]
        deviations = [
            Tag("OutputDeviation", values(Name=deviation, FailureExpression=causes))
            for deviation, causes in logic.items()
            if causes
        ]
        data = Tag("FailureData", [Tag("BasicEvents", events), Tag("OutputDeviations", deviations)])
        return system.add(name, inputs, ["Out"], [*values(HBlockType="NotRefined"), data])

    def _rate(self) -> Tag:
        return Tag("Constant", values(FailureRate=f"{10 ** self._random.uniform(-10, -7):.2e}"))

    def _hazard(self, name: str, level: int, logic: str) -> None:
        causes = Tag("Causes", [Tag("Cause", values(FailureLogic=logic))])
        self._hazards.append(Tag("Hazard", [*values(Name=name, SafetyRequirement=level), causes]))


def vehicle(components: int, seed: int = 0) -> bytes:
    """A model file with that many components, or with one domain if that is more."""
    return _Vehicle(seed).model(components).as_file(step=" ")


if __name__ == "__main__":
    Path(sys.argv[2]).write_bytes(vehicle(int(sys.argv[1]), *map(int, sys.argv[3:])))
