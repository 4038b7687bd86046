_types:
  Axes: { array: float, length: 3, default: [0, 0, 1] }
  Tuning:
    desc: How hard to correct.
    fields:
      gainUp: { default: 2 }
      weights: { type: Axes }
      name: { default: soft }
      type: int

tuning: { input: user, type: Tuning, value: { type: 7 } }
tilt: { input: hardware, type: Axes }
axis: { input: user, type: int }
firm: { type: Tuning, value: { gainUp: 8, name: firm } }

active:
  formula: "(axis >= 0 ? 'auto' == tuning.name : false) ? firm : tuning"
  output: indicator
history:
  formula: "[tilt, prev.history[0]]"
  state: true
  output: log
push:
  formula: active.gainUp * active.weights[axis] * tilt[axis]
  output: hardware
curve:
  formula: interp(push, [0, 10, 20], [0, 1, 5])
  output: log
