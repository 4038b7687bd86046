desc: A PID controller with a limited output, whose sum does not wind up.

_params:
  low: { type: float, required: true }
  high:
    desc: "`high` is the upper limit of the output, so it cannot be below `low`"
    type: float
    required: true
    requires: high >= low
  cutoff:
    desc: "`cutoff` filters the derivative; keep it above zero and below half the rate, or leave it out"
    units: Hz
    default: .inf
    requires: cutoff > 0 && (cutoff * dt < 0.4999999 || cutoff == 2 * cutoff)

setpoint: { input: parent }
measured: { input: parent }
kp: { input: parent }
ki: { input: parent, value: 0 }
kd: { input: parent, value: 0 }
feedforward: { input: parent, value: 0 }

_error: { formula: setpoint - measured }

# The derivative is that of the measurement, so a step of the setpoint gives no kick. Without
# a `kd`, nothing of it is left in the code.
_period: { type: float, units: s, value: dt }
_share: { type: float, units: "1", value: 1 - exp(-2 * PI * raw(cutoff * dt)) }
_filters: { type: bool, value: cutoff * dt < 1 }
_corner: { type: float, value: "_filters ? 2 * PI * raw(cutoff) : 0" }
_slope:
  state: true
  formula: >-
    kd == 0 ? 0
    : !_filters ? derivative(measured)
    : lowpass(derivative(measured), prev._slope, dt == _period ? _share : 1 - exp(-_corner * raw(dt)))

_direct: { formula: kp * _error - (kd * _slope - feedforward) }

# `ki` is inside the sum, so changing it makes no jump. The sum may move until the output reaches a
# limit, and back at any time.
_sum:
  state: true
  formula: clamp(prev._sum + ki * _error * dt, min(prev._sum, low - _direct), max(prev._sum, high - _direct))

y: { formula: "clamp(_direct + _sum, low, high)" }
