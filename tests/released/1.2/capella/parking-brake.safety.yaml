asilkit: 1
architecture:
  file: parking-brake.capella
  root: physical

hazards:
  ClampsWhileDriving: {asil: D, cause: ANY("Clamp disc".force)}

components:
  Decide to clamp:
    redundant:
      - [wheel speed, motor speed]
    ignores:
      time: Is only stored with each event

allocation:
  Clamp disc.Fault: D
  Decide to clamp.Fault: D
  Estimate speed.Fault: B(D)
  Measure wheel speed.Fault: B(D)
  Parking Brake.Battery.Fault: D
  Parking Brake.Brake Software.Fault: D
  Parking Brake.Caliper.Fault: D
  Parking Brake.Control Unit.Fault: D
  Parking Brake.Dashboard.Fault: QM
  Parking Brake.Inverter.Fault: B(D)
  Parking Brake.Wheel Sensor.Fault: B(D)
  Show brake state.Fault: QM
  Tell the time.Fault: QM
  found-by:
    solver: exact
    proven-optimal: true
    cost: 380
    cost-table: experimental-1
    rules: baseline
    digest: 21a5a6ae1e7d100f
