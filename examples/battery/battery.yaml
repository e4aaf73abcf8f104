# The system of docs/tutorials/first-model.md. The figures are invented.
asilkit: 1
name: Battery
mission-time: 8000 h

hazards:
  Overcharge:
    id: SG-1
    severity: S3
    exposure: E4
    controllability: C3
    cause: Omission-contactor.opening AND Charging

conditions:
  Charging: 0.2

types:
  Sensor:
    failure-modes:
      ReadsLow: 30 FIT
    outputs:
      Low-voltage: ReadsLow

components:
  sensor: {type: Sensor}
  controller:
    runs-on: mcu
    failure-modes:
      Bug: {nature: systematic, probability: 1e-4}
    outputs:
      Omission-trip: Bug OR Low-voltage OR FromAllocation(Halt)
  contactor:
    failure-modes:
      Welded: 5 FIT
    outputs:
      Omission-opening: Welded OR Omission-trip AND Omission-cutoff
  mcu:
    kind: hardware
    failure-modes:
      Halt: 100 FIT
  backup: {type: Sensor, design: ResistorDivider}
  comparator:
    failure-modes:
      Stuck: 20 FIT
    outputs:
      Omission-trip: Stuck OR Low-voltage
  gauge:
    runs-on: mcu
    failure-modes:
      Bug: systematic
    outputs:
      Value-charge: Bug

connections:
  - sensor.voltage -> controller.voltage
  - controller.trip -> contactor.trip
  - backup.voltage -> comparator.voltage
  - comparator.trip -> contactor.cutoff

allocation:
  backup.ReadsLow: D
  comparator.Stuck: D
  contactor.Welded: D
  controller.Bug: QM(D)
  gauge.Bug: QM
  mcu.Halt: QM(D)
  sensor.ReadsLow: QM(D)
  found-by:
    solver: exact
    proven-optimal: true
    cost: 150
    cost-table: experimental-1
    rules: allocation.interfering-by allocation.same-design-by
    digest: b293baa2cf80430e
