desc: Follows its input at a limited rate, from the first value on.

_params:
  rise:
    desc: "`rise` is the most that the output gains in a second, and must be above zero"
    type: float
    required: true
    requires: rise > 0
  fall:
    desc: "`fall` is the most that the output loses in a second, and must be above zero"
    type: float
    default: rise
    requires: fall > 0 || rise <= 0

x: { input: parent }

_started: { formula: "true", state: true }
y: { formula: "prev._started ? clamp(x, prev.y - fall * dt, prev.y + rise * dt) : x", state: true }
