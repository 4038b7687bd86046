# Field-oriented control of a permanent-magnet motor with an incremental encoder.
_config:
  tickRate: { value: 20, units: kHz }
  simBindings:
    sensed.alpha: sim_sensors.alpha
    sensed.beta: sim_sensors.beta
    encoder.counter: sim_sensors.counter

run: { input: user, value: false }
wanted: { input: user, units: rpm, value: 0, clamp: [-3000, 3000] }
polePairs: 4

sensed:
  desc: The stator's current, in the stator's own two axes.
  alpha: { input: hardware, units: A, range: [-20, 20] }
  beta: { input: hardware, units: A, range: [-20, 20] }
  excessive: { formula: "alpha ** 2 + beta ** 2 > (12 A) ** 2" }

_machines:
  mode:
    desc: The encoder has no index, so a start first pulls the rotor to a known angle.
    output: indicator
    any:
      - { when: sensed.excessive, to: tripped }
      - { when: "!run", to: stopped }
    states:
      stopped: [{ when: run, to: aligning }]
      aligning: [{ after: 400 ms, to: running }]
      running: []
      tripped: []
powered: { formula: mode.aligning || mode.running, output: hardware, desc: Enables the bridge. }

encoder:
  countsPerTurn: 4096
  counter: { input: hardware, type: int, range: [0, 65535], state: true, desc: A 16-bit timer that wraps. }
  moved: { formula: "wrapdiff(counter, prev.counter, 16)" }
  position: { formula: "mode.running ? wrap(prev.position + moved, 0, countsPerTurn) : 0", state: true }
  angle: { formula: 2 * PI * polePairs * position / countsPerTurn, units: rad }

tachometer:
  _schedule: { rate: 1 kHz }
  # Here `prev.` is a millisecond ago, and `dt` is that millisecond.
  turns: { formula: "wrapdiff(encoder.counter, prev.encoder.counter, 16) / encoder.countsPerTurn" }
  speed: { formula: "lowpass(60 * turns / dt, prev.speed, 0.5)", units: rpm, state: true, output: indicator }

gains:
  desc: Those for the current cancel the winding's time constant.
  speedP: { value: 0.005, units: A/rpm }
  speedI: { value: 0.15, units: A/(rpm*s) }
  currentP: { value: 2, units: V/A }
  currentI: { value: 4000, units: V/(A*s) }

rotor:
  desc: The current in axes that turn with the rotor. `d` pulls on the magnets, and `q` makes torque.
  d: { formula: sensed.alpha * cos(encoder.angle) + sensed.beta * sin(encoder.angle) }
  q: { formula: sensed.beta * cos(encoder.angle) - sensed.alpha * sin(encoder.angle) }

_modules:
  speedLoop:
    use: blocks.Pid
    _schedule: { rate: 1 kHz, reset: "!mode.running" }
    config: { low: -6 A, high: 6 A }
    bind: { setpoint: wanted, measured: tachometer.speed, kp: gains.speedP, ki: gains.speedI }
  dLoop:
    use: blocks.Pid
    _schedule: { reset: "!powered" }
    config: { low: -16 V, high: 16 V }
    bind: { setpoint: "mode.aligning ? 3 A : 0 A", measured: rotor.d, kp: gains.currentP, ki: gains.currentI }
  qLoop:
    use: blocks.Pid
    _schedule: { reset: "!powered" }
    config: { low: -16 V, high: 16 V }
    bind: { setpoint: "mode.running ? current : 0 A", measured: rotor.q, kp: gains.currentP, ki: gains.currentI }
current: { formula: speedLoop.y, units: A, desc: What the speed loop asks for. }

bridge:
  alpha:
    formula: "powered ? dLoop.y * cos(encoder.angle) - qLoop.y * sin(encoder.angle) : 0"
    units: V
    output: hardware
  beta:
    formula: "powered ? dLoop.y * sin(encoder.angle) + qLoop.y * cos(encoder.angle) : 0"
    units: V
    output: hardware

_assert:
  cutsOutAtOnce: "!sensed.excessive || (!powered && bridge.alpha == 0 && bridge.beta == 0)"
  tripLastsUntilSwitchedOff: "prev.mode != 'tripped' || !run || mode.tripped"
  alignsBeforeRunning: "!mode.running || prev.mode == 'aligning' || prev.mode == 'running'"
  alignsLongEnough: "!mode.running || held(powered, 400 ms)"
  alignmentEnds: "!held(mode.aligning, 400 ms)"
  noTorqueUntilRunning: "mode.running || qLoop.setpoint == 0 A"
  currentIsLimited: "abs(qLoop.setpoint) <= 6 A && abs(dLoop.setpoint) <= 3 A"
  offWithoutRun: "run || !powered"

sim_motor:
  # Four steps a tick, since the winding's time constant is only ten ticks.
  _schedule: { rate: 80 kHz }
  resistance: { value: 0.8, units: ohm }
  inductance: { value: 0.0004, units: H }
  flux: { value: 0.008, units: V*s/rad }
  inertia: { value: 2e-5, units: kg*m^2 }
  friction: { value: 5e-4, units: Nm*s/rad }
  phase: { formula: polePairs * prev.angle, units: rad }
  emf: { formula: polePairs * flux * prev.speed, units: V }
  # With the bridge off, no current flows and the rotor coasts.
  alpha:
    formula: "powered ? prev.alpha + (bridge.alpha - resistance * prev.alpha + emf * sin(phase)) / inductance * dt : 0"
    units: A
    state: true
  beta:
    formula: "powered ? prev.beta + (bridge.beta - resistance * prev.beta - emf * cos(phase)) / inductance * dt : 0"
    units: A
    state: true
  torque: { formula: 1.5 * polePairs * flux * (beta * cos(phase) - alpha * sin(phase)), units: Nm }
  speed: { formula: prev.speed + (torque - friction * prev.speed) / inertia * dt, units: rad/s, state: true }
  angle: { formula: prev.angle + speed * dt, units: rad, state: true, value: 0.3 }

sim_sensors:
  alpha: { formula: sim_motor.alpha + noise() * 0.02 A, units: A }
  beta: { formula: sim_motor.beta + noise() * 0.02 A, units: A }
  counter: { formula: "wrap(floor(encoder.countsPerTurn * sim_motor.angle / (2 * PI)), 0, 65536)" }
