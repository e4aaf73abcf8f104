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
