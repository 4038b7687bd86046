desc: A second-order Butterworth filter, by the bilinear transform.

_params:
  cutoff:
    desc: "`cutoff` must be above zero and below half the rate"
    units: Hz
    required: true
    requires: cutoff > 0 && cutoff * dt < 0.4999999
  highPass: { default: false }

x: { input: parent }

# This is a state-variable filter: two trapezoidal integrators in a loop. Unlike the direct form, it
# keeps its cutoff and its gain when the coefficients are rounded to f32 or to fixed point.
_gain: { type: float, value: tan(PI * raw(cutoff * dt)) }
_damping: { type: float, value: sqrt(2) }
_scale: { type: float, value: 1 / (1 + _gain * (_gain + _damping)) }
_feedback: { type: float, value: _gain + _damping }

_high: { formula: (raw(x) - _feedback * prev._first - prev._second) * _scale, state: true }
_band: { formula: prev._first + _gain * _high, state: true }
_low: { formula: prev._second + _gain * _band, state: true }
_first: { formula: _band + _gain * _high, state: true }
_second: { formula: _low + _gain * _band, state: true }

# The branch that is never taken gives `y` the unit of `x`.
y: { formula: "false ? x : highPass ? _high : _low" }
