# A pole on a cart, balanced by LQR on a Kalman estimate. Only two of the four states are measured.
_config:
  tickRate: 100
  simBindings: { position: sim_sensors.position, angle: sim_sensors.angle }

goal: { input: user, units: m, value: 0, clamp: [-1, 1] }
position: { input: hardware, units: m, range: [-2, 2] }
angle: { input: hardware, units: rad, range: [-3.2, 3.2], desc: Zero is upright. }

cart: { value: 0.5, units: kg }
bob: { value: 0.2, units: kg }
length: { value: 0.3, units: m }
gravity: { value: 9.81, units: m/s^2 }

linear:
  desc: The motion near upright. The state is position, speed, angle and its rate, and then the force.
  pull: { formula: raw(bob * gravity / cart) }
  fall: { formula: raw((cart + bob) * gravity / (cart * length)) }
  step:
    type: float[5][5]
    value: >-
      expm([[0, 1, 0,     0, 0],
            [0, 0, -pull, 0, raw(1 / cart)],
            [0, 0, 0,     1, 0],
            [0, 0, fall,  0, raw(-1 / (cart * length))],
            [0, 0, 0,     0, 0]] * raw(dt))
  F: { formula: "[step[i][0..4] for i in 0..4]" }
  G: { formula: "transpose(step)[4][0..4]" }

_modules:
  estimate:
    use: blocks.Kalman
    config:
      F: linear.F
      H: [[1, 0, 0, 0], [0, 0, 1, 0]]
      Q: diag([0.0001, 0.01, 0.0001, 0.1])
      R: diag([0.001, 0.001])
    bind: { z: "[position, angle]", feedforward: linear.G * raw(prev.force) }

# These minimize the sum of 10 position^2 + speed^2 + 10 angle^2 + rate^2 + 0.1 force^2.
gains: [-8.537, -7.750, -37.19, -6.561]

fallen: { formula: prev.fallen || abs(angle) > 40 deg, state: true, output: indicator }
force:
  formula: "fallen ? 0 : -gains @ (estimate.x - [raw(goal), 0, 0, 0])"
  units: N
  clamp: [-10, 10]
  state: true
  output: hardware

_assert:
  restsOnceFallen: "!fallen || force == 0"

sim_cart:
  desc: The real motion, with none of it left out. The accelerations solve its two equations.
  _schedule: { rate: 1 kHz }
  tilt: { formula: "prev.place[1]" }
  coupling: { formula: raw(bob * length) * cos(tilt) }
  inertia: { formula: "[[raw(cart + bob), coupling], [coupling, raw(bob * length ** 2)]]" }
  forces: { formula: "[raw(force), 0] + raw(bob * length) * sin(tilt) * [prev.speed[1] ** 2, raw(gravity)]" }
  speed: { formula: "prev.speed + solve(inertia, forces) * raw(dt)", type: "float[2]", state: true }
  place: { formula: prev.place + speed * raw(dt), value: [0, 0.15], state: true }

sim_sensors:
  position: { formula: "sim_cart.place[0] + 0.001 * noise()", units: m }
  angle: { formula: "sim_cart.place[1] + 0.002 * noise()", units: rad }
