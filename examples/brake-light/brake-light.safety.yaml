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
