desc: A second-order filter that removes one frequency.

_params:
  frequency:
    desc: "`frequency` must be above zero and below half the rate"
    units: Hz
    required: true
    requires: frequency > 0 && frequency * dt < 0.4999999
  q:
    desc: "`q` must be above zero, and the notch's width, `frequency / q`, below half the rate"
    type: float
    required: true
    requires: q > 0 && (raw(frequency * dt) / q < 0.4999999 || frequency * dt >= 0.4999999)

x: { input: parent }

# This is the state-variable filter of `Butterworth`. Its damping puts the -3 dB points
# `frequency / q` apart.
_angle: { type: float, value: 2 * PI * raw(frequency * dt) }
_gain: { type: float, value: tan(_angle / 2) }
_damping: { type: float, value: 2 * tan(_angle / q / 2) / sin(_angle) }
_scale: { type: float, value: 1 / (1 + _gain * (_gain + _damping)) }
_feedback: { type: float, value: _gain + _damping }

_high: { formula: (raw(x) - _feedback * prev._first - prev._second) * _scale, state: true }
_band: { formula: prev._first + _gain * _high, state: true }
_low: { formula: prev._second + _gain * _band, state: true }
_first: { formula: _band + _gain * _high, state: true }
_second: { formula: _low + _gain * _band, state: true }

y: { formula: x - _damping * _band }
