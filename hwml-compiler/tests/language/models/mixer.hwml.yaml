# Two heated vats.
_params:
  top: { default: 80, range: [0, 100] }
left: &vat
  warmth: { input: hardware, units: degC, range: [0, top] }
  curve: [0, 40, 90]
  power:
    formula: >
      interp(warmth, curve, [1, 0.5, 0])
      * (time > 2 || prev.power > 0)
    state: true
    output: hardware
right:
  <<: *vat
  curve: [0, 30, 60]
total:
  formula: "left.power + right.power ** 2 // 1"
  output: log
_assert:
  limited: left.power <= 1
