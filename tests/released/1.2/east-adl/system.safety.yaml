asilkit: 1
architecture: {file: system.eaxml, root: Brake}
hazards: {Loss: {asil: D, cause: ANY(motor)}}
components:
  control:
    redundant: [[a, b]]
    ignores: {yaw: Is only logged}

allocation:
  battery.Fault: D
  control.Fault: D
  ecu.Fault: D
  gyro.Fault: QM
  left.Fault: B(D)
  motor.Fault: D
  right.Fault: B(D)
  found-by:
    solver: exact
    proven-optimal: true
    cost: 240
    cost-table: experimental-1
    digest: 630879a6f57479e1
