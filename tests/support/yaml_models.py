"""Hand-written models for tests, and a way to compare two models feature by feature."""

from asilkit.metamodel.ecore import ModelObject, features, values_of
from asilkit.metamodel.expression_syntax import format_expression
from asilkit.metamodel.expressions import Expression
from asilkit.metamodel.safety import FailureMode, Implementation, Port
from tests.conftest import EXAMPLES

SHUT_OFF = (EXAMPLES / "shut-off/shut-off.yaml").read_text()

EVERYTHING = """\
asilkit: 1
name: Everything
description: Uses every key.
mission-time: 2 years

hazards:
  Loss:
    id: SG-1
    description: No force
    severity: S3
    exposure: E4
    controllability: C2
    severity-figure: 7.5
    cause: Omission-force AND Moving
  Drift:
    asil: B
    cause: Value-left.value OR Value-right.value OR Late-drive.force

types:
  Sensor:
    description: A Hall sensor
    kind: hardware
    failure-modes:
      Dead: {rate: 40 FIT, repair-rate: 1 /year, initial-probability: 0.001, required-asil: A}
      Off:
        rate: 1e-5 /h
        coverage: 99%
        goal-coverages: {Drift: 60%}
        latent-coverage: 0.9
        mechanism: Range check
        time-to-repair: 1 h
        description: Reads low
    outputs:
      Omission-value: Dead
      Value-value: {cause: Off, description: Too low}

system:
  ports:
    force: {direction: out, description: At the wheel}

conditions:
  Moving: 90%

components:
  left: {type: Sensor}
  right:
    type: Sensor
    mission-time: 100 h
    failure-modes:
      Dead: 80 FIT
  ecu:
    implementation: Lockstep
    failure-modes:
      Halt: {rate: 5 FIT, inspection-interval: 10 h, repair-time: 2 h}
      Latent: {rate: 5 FIT, test-interval: 720 h, first-test: 24 h, repair-rate: 0.1 /h}
  control:
    kind: software
    runs-on: ecu
    failure-modes:
      Bug: {probability: 0.001, nature: systematic, origin: process}
      Hang: systematic
    gates:
      Blind: {cause: Omission-left AND Omission-right, description: Both are lost}
    outputs:
      Omission-demand: Bug OR Hang OR Blind OR FromAllocation(Halt) OR FromAllocation(Latent)
  drive:
    ports:
      spare: inout
    current: Dual
    optimise: no
    alternatives:
      Single:
        description: One motor
        cost: 10
        weight: 2.5
        failure-modes:
          Worn: {weibull: {scale: 20 years, shape: 1.5, shift: 100 h}}
        outputs:
          Omission-force: Worn OR Omission-demand OR Omission-supply
        open: [supply]
      Dual:
        decided-by: subsystem
        outputs:
          Omission-force: TRUE
        components:
          a: &motor
            failure-modes: {Worn: 100 FIT}
            outputs: {Omission-force: Worn OR Omission-demand}
          b: *motor
          sum:
            outputs: {Omission-force: Omission-a AND Omission-b}
        connections:
          - demand -> a.demand, b.demand
          - a.force -> sum.a
          - b.force -> sum.b
          - sum.force -> force
      Banned:
        excluded: true

connections:
  - left.value -> control.left
  - right.value -> control.right
  - control.demand -> drive.demand
  - drive.force -> force
open: [Late-drive.force]

common-causes:
  Motors:
    description: One batch
    members: [drive.a.Worn, drive.b.Worn]
    model: multiple-greek-letter
    factors: [0.1]

modules:
  Logic:
    description: The control law
    failure-mode: control.Bug
    scheme: {kind: recovery-block, recovery-failure: 0.01, false-rejection: 0.02, false-acceptance: 0.001}
    versions:
      bought: {reliability: 0.99, cost: 10, delivery-time: 3, alternative: first, description: Off the shelf}
      built:
        alternative: first
        development-time: 4
        unit-cost: 2
        test-failure-probability: 0.01
        test-duration: 0.05
        tests: [0, 10]
        kloc: 12
        effort-factor: 1.2
      spare: {failure-probability: 1e-3, cost: 20, error: 0.1}
    alternatives:
      first: {description: Tried first}
  Watch:
    failure-mode: control.Hang
    scheme: {voting: half, formula: conditional, criterion: 0.9}
    versions:
      x: {reliability: 0.9, cost: 1}
      y: {reliability: 0.95, cost: 2}
functions:
  Drive: {frequency: 1, modules: [Logic, Watch], description: All the time}
compatibility:
  - {using: Logic.spare, requires: Watch.x, excludes: [Watch.y]}
deadline: 12
"""


def one_component(keys, cause="Omission-unit.out", more=""):
    """A model around the keys of `unit`, which begin on line 7."""
    indented = "".join(f"    {line}\n" for line in keys.splitlines())
    return f"asilkit: 1\nhazards:\n  H:\n    {{asil: D, cause: {cause}}}\ncomponents:\n  unit:\n{indented}{more}"


def described(owner):
    """All that an object holds, as plain data. The order of ports and basic events means nothing."""
    values = {"class": type(owner).__name__}
    for name, value in values_of(owner).items():
        feature = features(type(owner))[name]
        if isinstance(value, Expression):
            value = format_expression(value)
        elif feature.is_reference:
            members = value if feature.many else [value]
            if feature.containment and isinstance(members[0], Port | FailureMode):
                members = sorted(members, key=lambda each: each.name)
            value = list(map(described if feature.containment else _path, members))
        is_undecomposed = name == "asil_origin" and value is owner.asil
        if name != "source" and not is_undecomposed:
            values[name] = sorted(value, key=str) if name == "connections" else value
    return values


def _path(owner):
    """The name of an only implementation is part of no path."""
    if not isinstance(owner, ModelObject):
        return []
    outer = owner.eContainer()
    is_only = isinstance(owner, Implementation) and len(outer.implementations) == 1
    return _path(outer) + ([] if is_only else [owner.name])
