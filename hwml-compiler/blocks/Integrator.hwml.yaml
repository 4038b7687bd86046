desc: The sum of x * dt. What rounding leaves out of one step is carried to the next.

_params:
  low: { type: float, default: -.inf }
  high:
    desc: "`high` is the upper limit of the sum, so it cannot be below `low`"
    type: float
    default: .inf
    requires: high >= low

x: { input: parent }

# Fixed point holds a rate such as 1000 exactly, and its period only roughly.
_period: { type: float, units: s, value: dt }
_fixed_rate: { type: float, units: 1/s, value: 1 / dt }
_rate: { formula: "dt == _period || dt == 0 ? _fixed_rate : 1 / dt" }

_due: { formula: "dt > 0 ? x + prev._carried : 0", state: true }
_step: { formula: _due / _rate }
_free: { formula: prev.y + _step, state: true }
y: { formula: "clamp(_free, low, high)", state: true }

# Fixed point loses a part in the division, and a float in the sum. Both are kept in the unit of `x`,
# where they are large enough to be held.
_carried:
  formula: "y == _free ? (_due - _step * _rate) + (_step - (y - prev.y)) * _rate : 0"
  state: true
