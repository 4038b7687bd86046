# A running sum, a queue and an error that is carried over, all in whole numbers.
sample: { input: hardware, type: int, range: [0, 4095] }
s1: { formula: sample, state: true }
s2: { formula: prev.s1, state: true }
s3: { formula: prev.s2, state: true }
s4: { formula: prev.s3, state: true }
total: { formula: prev.total + sample - prev.s4, state: true }
duty: { input: user, type: int, range: [0, 1000] }
pulse: { formula: prev.carry + duty >= 1000 }
carry: { formula: "prev.carry + duty - (pulse ? 1000 : 0)", state: true, type: int }
push: { input: hardware, type: bool }
pop: { input: hardware, type: bool }
puts: { formula: push && prev.fill < 16 }
takes: { formula: pop && prev.fill > 0 }
fill: { formula: prev.fill + puts - takes, state: true, type: int }
writeAt: { formula: (prev.writeAt + puts) & 15, state: true }
readAt: { formula: (prev.readAt + takes) & 15, state: true }
_assert:
  totalIsSum: total == s1 + s2 + s3 + s4
  meanFits: 0 <= total // 4 <= 4095
  carryFits: 0 <= carry < 1000
  fillFits: 0 <= fill <= 16
  indicesAgree: ((readAt + fill) & 15) == writeAt
  wrongEqualMeansEmpty: readAt != writeAt || fill == 0
  wrongSmallerTotal: total < 16380
