asilkit: 1
mission-time: 10000 h
hazards:
  UnwantedDeployment: {asil: D, cause: Commission-igniter.fire}
components:
  detector:
    failure-modes: {FalseCrash: 50 FIT}
    outputs: {Commission-demand: FalseCrash}
  safing:
    failure-modes: {StuckClosed: 20 FIT}
    outputs: {Commission-enable: StuckClosed}
  igniter:
    failure-modes: {Short: 1 FIT}
    outputs:
      Commission-fire: Short OR Commission-demand AND Commission-enable
connections:
  - detector.demand -> igniter.demand
  - safing.enable -> igniter.enable
