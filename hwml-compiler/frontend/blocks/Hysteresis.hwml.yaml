desc: True above one level and false below another. Between them it stays as it was.

_params:
  low: { type: float, required: true }
  high:
    desc: "`high` is the level that switches it on, so it cannot be below `low`"
    type: float
    required: true
    requires: high >= low

x: { input: parent }

y: { formula: "x > high ? true : x < low ? false : prev.y", state: true }
