# Each switch waits 2 µs after the other, by timers and by a counter.
_config: { tickRate: { value: 10, units: MHz } }
upper: { input: hardware, type: bool }
enable: { input: hardware, type: bool }
high: { formula: "enable && held(upper, 2 us)", state: true }
low: { formula: "enable && held(!upper, 2 us)", state: true }
blank: { formula: "upper != prev.upper ? 12 : max(prev.blank - 1, 0)", state: true }
top: { formula: upper && blank == 0 }
bottom: { formula: "!upper && blank == 0" }
sinceBottom: { formula: "bottom ? 0 : prev.sinceBottom + 1", state: true, value: 1000 }
_assert:
  neverBoth: "!(high && low)"
  deadTime: "!high || !recently(low, 2 us)"
  countedDeadTime: "!top || sinceBottom > 12"
  wrongLongerDeadTime: "!high || !recently(low, 2.2 us)"
  wrongCountedDeadTime: "!top || sinceBottom > 13"
