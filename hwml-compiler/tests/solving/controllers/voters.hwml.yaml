# Relations between sensors.
truth: { input: hardware, range: [0, 400] }
wild: { input: hardware, range: [-1000, 1000] }
which: { input: hardware, type: int, range: [0, 2] }
ea: { input: hardware, range: [-1, 1] }
eb: { input: hardware, range: [-1, 1] }
a: { formula: "which == 0 ? wild : truth + ea" }
b: { formula: "which == 1 ? wild : truth + eb" }
c: { formula: "which == 2 ? wild : truth - ea" }
middle: { formula: "max(min(a, b), min(max(a, b), c))" }
bySum: { formula: "a + b + c - min(a, b, c) - max(a, b, c)" }
mean: { formula: (a + b + c) / 3 }
share: { input: user, range: [-100, 100] }
steer: { input: user, range: [-100, 100] }
room: { formula: 100 - abs(steer) }
left: { formula: "clamp(share, -room, room) + steer" }
_assert:
  nearTruth: abs(middle - truth) <= 1.001
  sameMiddle: abs(bySum - middle) < 1e-9
  meanIsInside: min(a, b, c) - 1e-9 <= mean <= max(a, b, c) + 1e-9
  spread: max(a, b, c) - min(a, b, c) >= 0
  fraction: 0 <= wild - floor(wild) <= 1
  mixed: abs(left) <= 100.001
  wrongMeanNearTruth: abs(mean - truth) <= 10
  wrongNearer: abs(middle - truth) <= 0.9
