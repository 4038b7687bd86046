desc: A first-order low-pass filter that starts at its first input.

_params:
  cutoff:
    desc: "`cutoff` must be above zero and below half the rate"
    units: Hz
    required: true
    requires: cutoff > 0 && cutoff * dt < 0.4999999

x: { input: parent }

_period: { type: float, units: s, value: dt }
_fixed_share: { type: float, units: "1", value: 1 - exp(-2 * PI * raw(cutoff * dt)) }
_corner: { type: float, value: 2 * PI * raw(cutoff) }
_share: { formula: "dt == _period ? _fixed_share : 1 - exp(-_corner * raw(dt))" }

_started: { formula: "true", state: true }
_before: { formula: "prev._started ? prev.y : x", state: true }

# A step too small for the number type is carried until it counts, so `y` always arrives at `x`.
_gap: { formula: raw(x) - raw(_before) + prev._carried, state: true }
y: { formula: "clamp(_before + _share * _gap, min(_before, x), max(_before, x))", state: true }
_carried: { formula: "y != x && _share > 0 ? _gap - (raw(y) - raw(_before)) / _share : 0", state: true }
