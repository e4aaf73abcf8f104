asilkit: 1
architecture:
  file: power-steering.uml
  root: PowerSteering

hazards:
  SelfSteering: {asil: D, cause: ANY(motor.torque)}

components:
  assist:
    redundant:
      - [mainTorque, spareTorque]
    ignores:
      temperature: Is only stored for the workshop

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
    rules: baseline
    digest: 50fcc3dee766f546
