startUp:
  desc: The motor aligns and comes up to speed, whether it is cold or hot, and with or without a load.
  duration: 700 ms
  set: { run: true, wanted: 1500 }
  vary:
    sim_motor.resistance: [0.6, 1.1]
    sim_motor.inertia: [1.5e-5, 4e-5]
  runs: 16
  measure:
    current: "max(prev.current, hypot(sensed.alpha, sensed.beta))"
    speed: tachometer.speed
  always: { neverTrips: "!mode.tripped" }
  finally: { runs: mode.running, holdsItsSpeed: abs(speed - 1500 rpm) < 45 rpm }

shortCircuit:
  desc: A current that the sensor suddenly reports switches the bridge off.
  duration: 20 ms
  set: { run: true, sensed.alpha: "time < 10 ms ? 0 A : 15 A" }
  always: { cutsOut: powered == (time < 10 ms) }
