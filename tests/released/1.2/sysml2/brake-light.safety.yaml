asilkit: 1
architecture:
  file: car.sysml
  root: car
  variations: {lamp: led}

hazards:
  NoBrakeLight: {asil: B, cause: ANY(lamp.light)}

components:
  controller:
    redundant:
      - [mainPedal, sparePedal]
    ignores:
      brightness: Only dims the lamp, and never below the legal minimum

allocation:
  controller.Fault: B
  daylight.Fault: QM
  ecu.Fault: B
  lamp.diodes.Fault: B
  lamp.driver.Fault: B
  main.debounce.Fault: QM(B)
  main.sensor.Fault: QM(B)
  spare.sensor.Fault: B
  found-by:
    solver: exact
    proven-optimal: true
    cost: 100
    cost-table: experimental-1
    rules: baseline
    digest: a550e8789ddb971d
