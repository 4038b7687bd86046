# A conveyor belt that holds its speed, and stops when it jams.
_config:
  tickRate: 100
  allowInfinity: false
  simBindings: { speed: sim_motor.speed }

run: { input: user, type: bool, value: true }
wanted: { input: user, units: rpm, value: 600 }
speed: { input: hardware, units: rpm }

_machines:
  mode:
    output: indicator
    any: [{ when: "!run", to: stopped }]
    states:
      stopped: [{ to: running }]
      running: [{ when: "held(speed < 30 rpm, 1 s)", after: 1 s, to: jammed }]
      jammed: []

kp: { value: 0.01, units: V/rpm }
volts:
  formula: "mode.running ? kp * (wanted - speed) : 0"
  units: V
  clamp: [0, 24]
  output: hardware

# The compiler proves this for every tick, whatever the inputs are.
_assert:
  offUnlessAsked: run || volts == 0

# The plant. In a simulation it feeds the sensor.
sim_motor:
  gain: { value: 80, units: rpm/V }
  lag: { value: 0.3, units: s }
  speed: { formula: "lowpass(gain * volts, prev.speed, dt / lag)", units: rpm, state: true }

_tests:
  jam:
    duration: 2 s
    set: { speed: 0 }
    eventually: { tries: volts > 0 }
    finally: { givesUp: mode.jammed && volts == 0 }
