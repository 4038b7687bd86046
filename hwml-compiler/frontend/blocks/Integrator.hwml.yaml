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

# Fixed point loses a part in the division. That is kept in the unit of `x`, where it is large enough to be held.
_due: { formula: "dt > 0 ? x + prev._undivided : 0", state: true }
_share: { formula: _due / _rate }
_undivided: { formula: _due - _share * _rate, state: true }

# A float loses a part in the sum. This is Kahan's summation.
_step: { formula: _share + prev._unadded, state: true }
_free: { formula: prev.y + _step, state: true }
y: { formula: "clamp(_free, low, high)", state: true }
_unadded: { formula: "y == _free ? _step - (_free - prev.y) : 0", state: true }
