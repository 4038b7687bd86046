# Two resonant sections in a row, one in a slower scope, and the envelope of another.
_config: { tickRate: 1000 }
x: { input: hardware, range: [-1, 1] }
adc: { input: hardware, type: int, range: [0, 1023] }
on: { input: user, type: bool }
first: { formula: 1.6 * prev.first - 0.8 * prev.first2 + 0.2 * x, state: true }
first2: { formula: prev.first, state: true }
second: { formula: 1.2 * prev.second - 0.5 * prev.second2 + 0.15 * (first + prev.first), state: true }
second2: { formula: prev.second, state: true }
size: { formula: 1.7 * prev.size - 0.75 * prev.size2 + 0.05 * abs(second), state: true }
size2: { formula: prev.size, state: true }
slow:
  _schedule: { rate: 100 Hz, reset: "!on" }
  y: { formula: 1.5 * prev.y - 0.7 * prev.y2 + 0.2 * adc, state: true }
  y2: { formula: prev.y, state: true }
_assert:
  firstFits: abs(first) <= 2.82
  secondFits: abs(second) <= 3.22
  sizeFits: size <= 5
  slowFits: -450 <= slow.y <= 1470
  wrongFirstSmaller: abs(first) <= 2.8
  wrongSecondSmaller: second >= -3.2
  wrongSlowSmaller: slow.y <= 1400
