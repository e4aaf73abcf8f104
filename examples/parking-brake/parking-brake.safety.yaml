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
