# A PI controller around a motor with two lags. Its limit is never reached.
_config: { tickRate: 1000 }
wanted: { input: user, range: [0, 100] }
load: { input: hardware, range: [-2, 2] }
error: { formula: wanted - prev.speed }
integral: { formula: prev.integral + 4 * error * dt, state: true }
volts: { formula: "clamp(0.3 * error + integral, -200, 200)" }
current: { formula: prev.current + (volts - prev.current) / 0.01 * dt, state: true }
speed: { formula: prev.speed + (4 * (current - load) - prev.speed) / 0.2 * dt, state: true }
_assert:
  overshoot: speed <= 121.1
  effort: abs(volts) <= 48
  wrongNoOvershoot: speed <= 120
