# The example brake-system, written with types. The failure rates are made up.
asilkit: 1
name: BrakeSystem
mission-time: 10000 h

hazards:
  NoBrakingFront: {asil: D, cause: NoFL AND NoFR}
  NoBrakingRear: {asil: C, cause: NoRL AND NoRR}
  NoBrakingDiagonal: {asil: C, cause: NoFL AND NoRR OR NoFR AND NoRL}
  NoBrakingThreeWheels: {asil: D, cause: 'ATLEAST(3, NoFL, NoFR, NoRL, NoRR)'}
  NoBrakingAllWheels: {asil: D, cause: NoFL AND NoFR AND NoRL AND NoRR}
  WrongBraking:
    asil: D
    cause: Value-FrontLeft.Braking AND Value-FrontRight.Braking
      AND Value-RearLeft.Braking AND Value-RearRight.Braking

types:
  Bus:
    failure-modes: {Loss: 100 FIT}
    outputs:
      Omission-Command: Loss OR Omission-Channel1 AND Omission-Channel2
      Value-Command: Value-Channel1 OR Omission-Channel1 AND Value-Channel2
  BrakeUnit:
    components:
      Controller:
        failure-modes: {BrakeLoss: 200 FIT, BrakeError: 20 FIT, MotorLoss: 200 FIT, MotorError: 20 FIT}
        gates:
          NoCommand: Omission-Bus1 AND Omission-Bus2
          WrongCommand: Value-Bus1 OR Omission-Bus1 AND Value-Bus2
        outputs:
          Omission-ToBrake: BrakeLoss OR NoCommand
          Omission-ToMotor: MotorLoss OR NoCommand
          Value-ToBrake: BrakeError OR WrongCommand
          Value-ToMotor: MotorError OR WrongCommand
      BrakeConverter: &converter
        failure-modes: {Loss: 300 FIT, Error: 30 FIT}
        outputs:
          Omission-Current: Loss OR Omission-Command OR Omission-Power
          Value-Current: Error OR Value-Command OR Value-Power
      MotorConverter: *converter  # it fails in the same ways, but is another design
      Brake:
        failure-modes: {Loss: 500 FIT, Error: 50 FIT}
        outputs: &torque
          Omission-Torque: Loss OR Omission-Current
          Value-Torque: Error OR Value-Current
      Motor:
        failure-modes: {Loss: 400 FIT, Error: 40 FIT}
        outputs: *torque
    outputs:
      Omission-Braking: Omission-Brake.Torque AND Omission-Motor.Torque
      Value-Braking: Value-Brake.Torque OR Value-Motor.Torque
    connections:
      - Bus1 -> Controller.Bus1
      - Bus2 -> Controller.Bus2
      - Auxiliary -> BrakeConverter.Power
      - Traction -> MotorConverter.Power
      - Controller.ToBrake -> BrakeConverter.Command
      - Controller.ToMotor -> MotorConverter.Command
      - BrakeConverter.Current -> Brake.Current
      - MotorConverter.Current -> Motor.Current

gates:
  NoFL: Omission-FrontLeft.Braking
  NoFR: Omission-FrontRight.Braking
  NoRL: Omission-RearLeft.Braking
  NoRR: Omission-RearRight.Braking

components:
  MechanicalPedal:
    failure-modes: {Loss: 0.1 FIT, Error: 0.1 FIT}
    outputs: {Omission-Travel: Loss, Value-Travel: Error}
  ElectronicPedal:
    failure-modes: {Channel1Loss: 100 FIT, Channel1Error: 1 FIT, Channel2Loss: 100 FIT, Channel2Error: 1 FIT}
    outputs:
      Omission-Channel1: Channel1Loss OR Omission-Travel
      Omission-Channel2: Channel2Loss OR Omission-Travel
      Value-Channel1: Channel1Error OR Value-Travel
      Value-Channel2: Channel2Error OR Value-Travel
  Bus1: {type: Bus}
  Bus2: {type: Bus}
  AuxiliaryBattery: &battery
    failure-modes: {Loss: 1000 FIT, Error: 1 FIT}
    outputs: {Omission-Power: Loss, Value-Power: Error}
  PowertrainBattery: *battery
  FrontLeft: {type: BrakeUnit}
  FrontRight: {type: BrakeUnit}
  RearLeft: {type: BrakeUnit}
  RearRight: {type: BrakeUnit}

connections:
  - MechanicalPedal.Travel -> ElectronicPedal.Travel
  - ElectronicPedal.Channel1 -> Bus1.Channel1, Bus2.Channel1
  - ElectronicPedal.Channel2 -> Bus1.Channel2, Bus2.Channel2
  - Bus1.Command -> FrontLeft.Bus1, FrontRight.Bus1, RearLeft.Bus1, RearRight.Bus1
  - Bus2.Command -> FrontLeft.Bus2, FrontRight.Bus2, RearLeft.Bus2, RearRight.Bus2
  - AuxiliaryBattery.Power -> FrontLeft.Auxiliary, FrontRight.Auxiliary, RearLeft.Auxiliary, RearRight.Auxiliary
  - PowertrainBattery.Power -> FrontLeft.Traction, FrontRight.Traction, RearLeft.Traction, RearRight.Traction
