# A model to start from: a controller that must not miss a demand, and a monitor beside it.
# For completion in an editor, run `asilkit schema > model.schema.json` and make this the first line:
# "# yaml-language-server: $schema=model.schema.json".
asilkit: 1
name: My system
mission-time: 10000 h

hazards:
  NoReaction:
    asil: D                      # or: severity: S3, exposure: E4, controllability: C3
    cause: Omission-actuator.action

types:
  Sensor:                        # two components of one type would share its design faults
    failure-modes:
      Dead: 50 FIT               # a rate, `systematic`, {probability: 0.01}, or nothing
    outputs:
      Omission-value: Dead       # Class-port: the failure modes and inputs that cause it

components:
  sensor: {type: Sensor}
  controller:
    runs-on: main-ecu
    failure-modes:
      Bug: {nature: systematic, probability: 1e-4}
    outputs:
      Omission-command: Bug OR Omission-value OR FromAllocation(Halt)
  monitor:
    runs-on: safety-ecu          # on main-ecu, it could not share out the level with the controller
    failure-modes:
      Bug: {nature: systematic, probability: 1e-4}
    outputs:
      Omission-command: Bug OR Omission-value OR FromAllocation(Halt)
  actuator:
    failure-modes:
      Jammed: 20 FIT
    outputs:
      Omission-action: Jammed OR Omission-normal AND Omission-backup
  main-ecu:
    kind: hardware
    failure-modes:
      Halt: 200 FIT
  safety-ecu:
    kind: hardware
    failure-modes:
      Halt: 100 FIT

connections:
  - sensor.value -> controller.value, monitor.value
  - controller.command -> actuator.normal
  - monitor.command -> actuator.backup
