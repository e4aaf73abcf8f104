asilkit: 1
name: VotedController
description: A controller whose software is a single point of failure. The figures are invented.
mission-time: 10000 h

hazards:
  LossOfBraking:
    asil: D
    cause: Omission-Controller.Out

components:
  LeftSensor:
    failure-modes:
      Open: 100 FIT
    outputs:
      Omission-Out: Open
  RightSensor:
    failure-modes:
      Open: 100 FIT
    outputs:
      Omission-Out: Open
  Controller:
    failure-modes:
      Bug: 100 FIT
    outputs:
      Omission-Out: Bug OR (Omission-Left AND Omission-Right)

connections:
  - LeftSensor.Out -> Controller.Left
  - RightSensor.Out -> Controller.Right

modules:
  Controller:
    failure-mode: Controller.Bug
    scheme: n-version
    versions:
      ada: {reliability: 0.999, cost: 40}
      c: {reliability: 0.998, cost: 25}
      rust: {reliability: 0.9985, cost: 30}

selection:
  modules:
    Controller:
      failure-mode: Controller.Bug
      scheme: n-version
      versions:
        ada: {reliability: 0.999, failure-probability: 0.001, cost: 40}
        c: {reliability: 0.998, failure-probability: 0.002, cost: 25}
        rust: {reliability: 0.9985, failure-probability: 0.0015, cost: 30}

allocation:
  Controller.ada.Bug: B(D)
  Controller.c.Bug: B(D)
  Controller.rust.Bug: B(D)
  LeftSensor.Open: B(D)
  RightSensor.Open: B(D)
  found-by:
    solver: exact
    proven-optimal: true
    cost: 100
    cost-table: experimental-1
    digest: 0228b3d9fa0cfb06
