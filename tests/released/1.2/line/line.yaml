# One brake in three cars. The figures are invented.
asilkit: 1
mission-time: 10000 h
include: [hazards.yaml]
components:
  pedal:
    alternatives:
      Redundant:
        failure-modes: {FirstLost: 80 FIT, SecondLost: 80 FIT}
        outputs: {Omission-demand: FirstLost AND SecondLost}
      Standard:
        failure-modes: {Lost: 30 FIT}
        outputs: {Omission-demand: Lost}
  primary:
    failure-modes: {Stops: 200 FIT}
    outputs: {Omission-command: Stops OR Omission-demand}
  backup:
    failure-modes: {Stops: 200 FIT}
    outputs: {Omission-command: Stops OR Omission-demand}
  hold:
    failure-modes: {Stops: 100 FIT}
    outputs: {Omission-request: Stops}
  actuator:
    failure-modes: {Jams: 2 FIT}
    outputs: {Omission-force: Jams OR Omission-first AND Omission-second}
connections:
  - pedal.demand -> primary.demand
  - pedal.demand -> backup.demand
  - primary.command -> actuator.first
  - backup.command -> actuator.second
variants:
  Premium: {}
  Comfort:
    without: [hold, NoHold]
  Base:
    without: [backup, hold, NoHold]
    choose: {pedal: Standard}
    hazards: {NoBraking: {asil: C}}

allocation:
  actuator.Jams: D
  backup.Stops: QM(D)
  hold.Stops: B
  pedal.FirstLost: B(D)
  pedal.SecondLost: B(D)
  pedal[Standard].Lost: C
  primary.Stops: D
  found-by:
    solver: exact
    proven-optimal: true
    cost: 200
    cost-table: experimental-1
    rules: baseline
    digest: 5921c2ef578306b4
