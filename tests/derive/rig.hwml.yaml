# Has units, long arrays, strings, and types with the names of serde's own.
_config: { tickRate: 100 }
_types:
  Result: { enum: [allWell, tooHot] }
  D: { fields: { kp: { default: 0.12, units: "%/N" }, taps: { type: "float[40]" } } }
  Option: { fields: { inner: { type: D }, name: { type: string, default: stock }, type: { type: Result } } }

force: { input: hardware, units: lbs, value: 800, range: [0, 900] }
oven: { input: user, units: degF, value: 451 }
grid: { input: user, type: "float[2][33]", units: mm }
tuning: { input: user, type: Option }

duty: { formula: tuning.inner.kp * raw(force), output: hardware }
sums: { formula: prev.sums + grid, type: "float[2][33]", units: mm, state: true, output: log }
late: { formula: "delay(force, 50)", units: lbs, output: log }
name: { formula: "tick == 0 ? tuning.name : prev.name", type: string, state: true, output: log }
verdict: { formula: "oven > 500 ? 'tooHot' : 'allWell'", type: Result, output: log }
age: { formula: time, output: log }
