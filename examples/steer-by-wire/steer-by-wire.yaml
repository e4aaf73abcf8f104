asilkit: 1
name: Steer-by-wire
mission-time: 8000 h

goals:
  SG-1:
    text: Avoid road wheel movement that the driver did not ask for
    safe-state: Faulty channel off, the other one steers
    ftti: 20 ms
    events:
      Motorway: {situation: 'Motorway, over 100 km/h', severity: S3, exposure: E4, controllability: C3}
      Parking: {situation: Manoeuvring at walking pace, severity: S1, exposure: E4, controllability: C1}
  SG-2:
    text: Avoid sudden loss of lateral control
    safe-state: Degraded to one channel, 10 km/h within 2 min
    ftti: 50 ms
    emergency-operation: 2 min
    events:
      Bend: {situation: A bend on a country road, severity: S3, exposure: E4, controllability: C3}
  SG-3:
    text: Avoid sudden loss of handwheel torque
    safe-state: The handwheel is damped passively
    ftti: 200 ms
    events:
      Cornering: {situation: Holding the wheel in a bend, severity: S2, exposure: E4, controllability: C2}
  SG-4:
    text: Warn the driver when one channel is lost
    events:
      DrivingOn: {situation: Driving on with one channel, severity: S3, exposure: E2, controllability: C2}

hazards:
  SelfSteer: {id: SG-1, cause: Commission-rack.angle}
  LossOfSteering: {id: SG-2, cause: Omission-rack.angle}
  LossOfFeedback: {id: SG-3, cause: Omission-fbMotor.torque}
  NoWarning: {id: SG-4, cause: (Omission-chA.torque OR Omission-chB.torque) AND Omission-cluster.lamp}

types:
  AngleSensor:
    kind: hardware
    failure-modes:
      Open: {rate: 20 FIT, latent-coverage: 99%, mechanism: SENT timeout}
      Offset: {rate: 10 FIT, latent-coverage: 99%, mechanism: Cross-check}
    outputs:
      Omission-angle: Open OR Omission-vdd
      Value-angle: Offset OR High-vdd
  Can:
    kind: hardware
    failure-modes:
      BusOff: {rate: 30 FIT, latent-coverage: 99%, mechanism: E2E timeout}
      Corrupt: {rate: 10 FIT, latent-coverage: 99%, mechanism: E2E profile 5}
    outputs:
      Omission-rx: BusOff OR Omission-tx
      Corrupt-rx: Corrupt
      Value-rx: Value-tx
  Channel:
    components:
      pmic:
        kind: hardware
        failure-modes:
          NoOutput: {rate: 15 FIT, latent-coverage: 99%, mechanism: Peer heartbeat}
          Overvoltage: 3 FIT
        outputs:
          Omission-vdd: NoOutput OR Omission-vbat
          High-vdd: Overvoltage
      mcu:
        kind: hardware
        failure-modes:
          Halt: {rate: 40 FIT, latent-coverage: 99%, mechanism: Watchdog}
          Wrong: 60 FIT
          BitFlip: 400 FIT
        gates:
          Down: Halt OR Omission-vdd
          Bad: Wrong OR BitFlip OR High-vdd
        outputs:
          Omission-kick: Down
      watchdog:
        kind: hardware
        failure-modes:
          Dead: {rate: 5 FIT, latent-coverage: 90%, mechanism: Start-up test}
          FalseTrip: {rate: 5 FIT, latent-coverage: 99%}
        outputs:
          Omission-off: Dead
          Commission-off: FalseTrip OR Omission-kick
      os:
        kind: software
        runs-on: mcu
        failure-modes: {Hang: systematic, MpuHole: systematic}
        gates:
          Down: Hang OR FromAllocation(Down)
          Bad: MpuHole OR FromAllocation(Bad)
      e2e:
        kind: software
        runs-on: os
        failure-modes: {Accepts: systematic, Rejects: systematic}
        outputs:
          Value-demand: Value-rx OR Corrupt-rx AND Accepts OR FromAllocation(Bad)
          Omission-demand: Omission-rx OR Corrupt-rx OR Rejects OR FromAllocation(Down)
      control:
        kind: software
        runs-on: os
        failure-modes: {WrongCommand: systematic, NoCommand: systematic, NoLimit: systematic}
        outputs:
          Value-pwm: WrongCommand OR Value-demand OR Value-angle OR Value-speed AND NoLimit OR FromAllocation(Bad)
          Omission-pwm: NoCommand OR Omission-demand OR Omission-angle OR FromAllocation(Down)
      monitor:
        kind: software
        runs-on: os
        failure-modes: {Misses: {nature: systematic, requirement: TSR-2}, FalseTrip: systematic}
        outputs:
          Omission-off: Misses OR Value-demand OR FromAllocation(Bad)
          Commission-off: FalseTrip OR Value-pwm
      bridge:
        kind: hardware
        failure-modes:
          Open: {rate: 50 FIT, latent-coverage: 99%, mechanism: Current monitor}
          CutOffStuck: {rate: 5 FIT, latent-coverage: 90%, mechanism: Start-up test}
        outputs:
          Commission-current: Value-pwm AND (CutOffStuck OR Omission-swOff) OR Omission-pwm AND Omission-wdOff AND CutOffStuck
          Omission-current: Open OR Omission-pwm OR Omission-vbat OR Commission-swOff OR Commission-wdOff
      winding:
        kind: hardware
        failure-modes:
          Open: {rate: 10 FIT, latent-coverage: 99%, mechanism: Current monitor}
        outputs:
          Commission-torque: Commission-current
          Omission-torque: Open OR Omission-current
      position: AngleSensor
    connections:
      - vbat -> pmic.vbat, bridge.vbat
      - pmic.vdd -> mcu.vdd, position.vdd, vdd
      - mcu.kick -> watchdog.kick
      - rx -> e2e.rx
      - speed -> control.speed
      - e2e.demand -> control.demand, monitor.demand
      - position.angle -> control.angle
      - control.pwm -> bridge.pwm, monitor.pwm
      - monitor.off -> bridge.swOff
      - watchdog.off -> bridge.wdOff
      - bridge.current -> winding.current
      - winding.torque -> torque

components:
  battery:
    kind: hardware
    failure-modes: {Flat: {rate: 500 FIT, latent-coverage: 99%, mechanism: Battery sensor}}
    outputs: {Omission-vbat: Flat}
  dcdc:
    kind: hardware
    failure-modes: {NoOutput: {rate: 300 FIT, latent-coverage: 99%, mechanism: Voltage monitor}}
    outputs: {Omission-vbat: NoOutput}
  hw1: AngleSensor
  hw2: AngleSensor
  hw3: AngleSensor
  hwSupply:
    kind: hardware
    description: Diode OR of both channels' rails, for the third sensor
    failure-modes: {Open: {rate: 2 FIT, latent-coverage: 99%}, ClampOpen: 1 FIT}
    outputs: {Omission-vdd: Open OR Omission-a AND Omission-b, High-vdd: (High-a OR High-b) AND ClampOpen}
  hwVoter:
    kind: software
    runs-on: hwMcu
    failure-modes: {WrongVote: {nature: systematic, requirement: TSR-1, requirement-text: Pass on the median of three handwheel angles}}
    outputs:
      Value-demand: WrongVote OR ATLEAST(2, Value-a, Value-b, Value-c) OR FromAllocation(Wrong)
      Omission-demand: ATLEAST(2, Omission-a, Omission-b, Omission-c) OR FromAllocation(Halt)
  hwMcu:
    kind: hardware
    failure-modes:
      Halt: 40 FIT
      Wrong: 60 FIT
  feel:
    kind: software
    runs-on: hwMcu
    failure-modes: {NoTorque: systematic}
    outputs: {Omission-cmd: NoTorque OR FromAllocation(Halt)}
  fbMotor:
    kind: hardware
    failure-modes: {Open: 60 FIT}
    outputs: {Omission-torque: Open OR Omission-cmd OR Omission-vbat AND Omission-vbat2}
  canA: Can
  canB: Can
  esc:
    description: Outside the item; the OEM guarantees ASIL B
    assumed-asil: B
    failure-modes: {WrongSpeed: {rate: 10 FIT, origin: environment}}
    outputs: {Value-speed: WrongSpeed}
  chA: Channel
  chB: {type: Channel, design: ChannelB, description: Second source}
  rack:
    failure-modes: {Jam: 0.5 FIT}
    outputs:
      Commission-angle: Commission-a OR Commission-b
      Omission-angle: Jam OR Omission-a AND Omission-b
  cluster:
    failure-modes: {Dark: 100 FIT}
    outputs: {Omission-lamp: Dark}

connections:
  - battery.vbat -> chA.vbat, fbMotor.vbat
  - dcdc.vbat -> chB.vbat, fbMotor.vbat2
  - chA.vdd -> hw1.vdd, hwSupply.a
  - chB.vdd -> hw2.vdd, hwSupply.b
  - hwSupply.vdd -> hw3.vdd
  - hw1.angle -> hwVoter.a
  - hw2.angle -> hwVoter.b
  - hw3.angle -> hwVoter.c
  - hwVoter.demand -> canA.tx, canB.tx
  - canA.rx -> chA.rx
  - canB.rx -> chB.rx
  - esc.speed -> chA.speed, chB.speed
  - chA.torque -> rack.a
  - chB.torque -> rack.b
  - feel.cmd -> fbMotor.cmd

mechanisms:
  OvervoltageMonitorA:
    by: chA.pmic
    covers: {chA.pmic.Overvoltage: 99%}
    covers-latent: {chA.pmic.Overvoltage: 90%}
    detection-time: 1 ms
    reaction-time: 2 ms
    requirement: TSR-10
  LockstepA:
    by: chA.mcu
    covers: {chA.mcu.Wrong: 99%}
    covers-latent: {chA.mcu.Wrong: 90%}
    detection-time: 1 ms
    reaction-time: 5 ms
    requirement: TSR-11
  EccA:
    by: chA.mcu
    covers: {chA.mcu.BitFlip: 99.9%}
    covers-latent: {chA.mcu.BitFlip: 100%}
    detection-time: 1 ms
    reaction-time: 5 ms
    requirement: TSR-12
  OvervoltageMonitorB:
    by: chB.pmic
    covers: {chB.pmic.Overvoltage: 99%}
    covers-latent: {chB.pmic.Overvoltage: 90%}
    detection-time: 1 ms
    reaction-time: 2 ms
    requirement: TSR-20
  LockstepB:
    by: chB.mcu
    covers: {chB.mcu.Wrong: 99%}
    covers-latent: {chB.mcu.Wrong: 90%}
    detection-time: 1 ms
    reaction-time: 5 ms
    requirement: TSR-21
  EccB:
    by: chB.mcu
    covers: {chB.mcu.BitFlip: 99.9%}
    covers-latent: {chB.mcu.BitFlip: 100%}
    detection-time: 1 ms
    reaction-time: 5 ms
    requirement: TSR-22
  HandwheelLockstep:
    by: hwMcu
    covers: {hwMcu.Wrong: 99%}
    covers-latent: {hwMcu.Wrong: 90%}
    detection-time: 1 ms
    reaction-time: 5 ms
    requirement: TSR-13
  HotStandbyCore:
    by: hwMcu
    covers: {hwMcu.Halt: 95%}
    covers-latent: {hwMcu.Halt: 99%}
    detection-time: 3 ms
    reaction-time: 15 ms
    requirement: TSR-14
  PassiveDamping:
    by: fbMotor
    covers: {fbMotor.Open: 90%}
    covers-latent: {fbMotor.Open: 90%}
    detection-time: 20 ms
    reaction-time: 30 ms
    requirement: TSR-15

allocation:
  battery.Flat: B(D)
  canA.BusOff: D
  canA.Corrupt: D
  canB.BusOff: D
  canB.Corrupt: D
  chA.bridge.CutOffStuck: B(D)
  chA.bridge.Open: B(D)
  chA.control.NoCommand: B(D)
  chA.control.NoLimit: B(D)
  chA.control.WrongCommand: B(D)
  chA.e2e.Accepts: B(D)
  chA.e2e.Rejects: B(D)
  chA.mcu.BitFlip: D
  chA.mcu.Halt: D
  chA.mcu.Wrong: D
  chA.monitor.FalseTrip: B(D)
  chA.monitor.Misses: B(D)
  chA.os.Hang: D
  chA.os.MpuHole: D
  chA.pmic.NoOutput: D
  chA.pmic.Overvoltage: D
  chA.position.Offset: D
  chA.position.Open: D
  chA.watchdog.Dead: B(D)
  chA.watchdog.FalseTrip: B(D)
  chA.winding.Open: B(D)
  chB.bridge.CutOffStuck: B(D)
  chB.bridge.Open: B(D)
  chB.control.NoCommand: B(D)
  chB.control.NoLimit: B(D)
  chB.control.WrongCommand: B(D)
  chB.e2e.Accepts: B(D)
  chB.e2e.Rejects: B(D)
  chB.mcu.BitFlip: D
  chB.mcu.Halt: D
  chB.mcu.Wrong: D
  chB.monitor.FalseTrip: B(D)
  chB.monitor.Misses: B(D)
  chB.os.Hang: D
  chB.os.MpuHole: D
  chB.pmic.NoOutput: D
  chB.pmic.Overvoltage: D
  chB.position.Offset: D
  chB.position.Open: D
  chB.watchdog.Dead: B(D)
  chB.watchdog.FalseTrip: B(D)
  chB.winding.Open: B(D)
  cluster.Dark: QM(A)
  dcdc.NoOutput: B(D)
  esc.WrongSpeed: B(D)
  fbMotor.Open: B
  feel.NoTorque: B
  hw1.Offset: D
  hw1.Open: D
  hw2.Offset: D
  hw2.Open: D
  hw3.Offset: D
  hw3.Open: D
  hwMcu.Halt: D
  hwMcu.Wrong: D
  hwSupply.ClampOpen: B(D)
  hwSupply.Open: B(D)
  hwVoter.WrongVote: D
  rack.Jam: D
  found-by:
    solver: exact
    proven-optimal: true
    cost: 2200
    cost-table: experimental-1
    rules: allocation.level allocation.interfering-by allocation.same-design-by
      check.hardware-metrics check.require-evidence
    digest: 4317b7c9892d2409
