asilkit: 1                       # the format's version, by which the file is recognised
name: Shut-off
mission-time: 10000 h

hazards:
  NoShutOff:
    id: SG-1
    asil: D                      # or: severity: S3, exposure: E4, controllability: C3
    cause: Omission-mcu.trip AND Overpressure

conditions:
  Overpressure: 0.1              # no failure: it has a probability, and takes no level

types:
  Sensor:
    failure-modes:
      Stuck: {rate: 40 FIT, coverage: 99%, latent-coverage: 100%}
      Drift: 10 FIT
      Noise: 50 FIT
    outputs:
      Low-value: Stuck OR Drift

components:
  sensor: {type: Sensor}
  watchdog:
    failure-modes:
      Dead: {rate: 20 FIT, latent-coverage: 60%}
    outputs:
      Omission-reset: Dead
  mcu:
    failure-modes:
      Wrong: {rate: 100 FIT, coverage: 90%, latent-coverage: 90%}
      Bug: systematic
    outputs:
      Omission-trip: Low-pressure OR (Wrong OR Bug) AND Omission-reset
  lamp:
    failure-modes:
      Dark: 30 FIT

connections:
  - sensor.value -> mcu.pressure
  - watchdog.reset -> mcu.reset
