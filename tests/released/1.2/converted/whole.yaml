asilkit: 1
name: power-steering

hazards:
  SelfSteering:
    asil: D
    cause: Failure-motor.torque

components:
  sensing:
    design: TorqueSensing
    components:
      supply:
        design: SensorSupply
        failure-modes:
          Fault: {assumed: true}
        outputs:
          Failure-voltage: {assumed-cause: Fault}
      hall:
        design: HallSensor
        failure-modes:
          Fault: {assumed: true}
        outputs:
          Failure-torque: {assumed-cause: Fault OR Failure-voltage}
      inductive:
        design: InductiveSensor
        failure-modes:
          Fault: {assumed: true}
        outputs:
          Failure-torque: {assumed-cause: Fault OR Failure-voltage}
    connections:
      - supply.voltage -> hall.voltage, inductive.voltage
      - hall.torque -> main
      - inductive.torque -> spare
  thermometer:
    design: Thermometer
    failure-modes:
      Fault: {assumed: true}
    outputs:
      Failure-temperature: {assumed-cause: Fault}
  assist:
    design: AssistControl
    runs-on: mcu
    failure-modes:
      Fault: {assumed: true}
    outputs:
      Failure-demand:
        assumed-cause: Fault OR (Failure-mainTorque AND Failure-spareTorque)
          OR FromAllocation(mcu_fails)
      Failure-status:
        assumed-cause: Fault OR (Failure-mainTorque AND Failure-spareTorque)
          OR FromAllocation(mcu_fails)
    narrowed:
      - {kind: redundant, subjects: [mainTorque, spareTorque], reason: 'Any failure of one of the inputs is tolerated, a wrong value too'}
      - {kind: ignores, subjects: [temperature], reason: Is only stored for the workshop}
  mcu:
    design: Microcontroller
    failure-modes:
      Fault: {assumed: true}
    gates:
      mcu_fails: Fault
  inverter:
    design: Inverter
    failure-modes:
      Fault: {assumed: true}
    outputs:
      Failure-current: {assumed-cause: Fault OR Failure-demand}
  motor:
    design: Motor
    failure-modes:
      Fault: {assumed: true}
    outputs:
      Failure-torque: {assumed-cause: Fault OR Failure-current}
  lamp:
    design: WarningLamp
    failure-modes:
      Fault: {assumed: true}

connections:
  - sensing.main -> assist.mainTorque
  - sensing.spare -> assist.spareTorque
  - thermometer.temperature -> assist.temperature
  - assist.demand -> inverter.demand
  - assist.status -> lamp.status
  - inverter.current -> motor.current
  - motor.torque -> torque

allocation:
  assist.Fault: D
  inverter.Fault: D
  lamp.Fault: QM
  mcu.Fault: D
  motor.Fault: D
  sensing.hall.Fault: B(D)
  sensing.inductive.Fault: B(D)
  sensing.supply.Fault: D
  thermometer.Fault: QM
  found-by:
    solver: exact
    proven-optimal: true
    cost: 290
    cost-table: experimental-1
    digest: 50fcc3dee766f546
