# Each test fails in some runs, so that its message shows the numbers of both back ends.
_config: { simBindings: { level: sim_vat.level } }
_types:
  Pump: { enum: [idle, "slow", fast] }
  Limits: { fields: { low: { default: 0.5 }, high: { default: 4, units: L } } }
_linkages: { clock: 12, divisor: ":int :>= 1 :<= 9", strokes: "clock / divisor := 2" }
wanted: { input: user, units: L, value: 2 }
recipe: { input: user, value: plain }
pump: { input: user, type: Pump, value: slow }
limits: { input: user, type: Limits }
level: { input: hardware, units: L }
gain: 3
lag: 1
flow:
  formula: "match pump { idle => 0, _ => gain * raw(wanted - delay(level, lag)) * (recipe == 'rich' ? 2 : 1) }"
  output: hardware
headroom: { formula: sqrt(raw(limits.high - level)), output: log }
sim_vat:
  level: { formula: prev.level + raw(flow * dt) + noise() / 64, units: L, state: true }

_tests:
  noisy:
    ticks: 40
    runs: 12
    vary: { gain: [1, 9], wanted: { normal: [2, 0.25] }, lag: { each: [0, 7] } }
    measure: { peak: "max(prev.peak, level)", level: level, both: "[flow, divisor]", full: level > 2 L }
    always: { calm: level < 2.2 L }
    eventually: { fills: level > 1.5 L && pump.slow }
  "it's {odd}":
    ticks: 30
    vary: { wanted: { each: [1, 30, 40] }, pump: { each: [idle, fast] } }
    measure: { last: flow }
    finally: { "moves \"on\"": "flow != 0 && recipe != 'x'" }
  geared:
    ticks: 1
    runs: 6
    vary: { clock: [4, 8] }
    measure: { divisor: divisor }
  recorded:
    input: batch.csv
    ticks: 9
    runs: 7
    vary: { gain: [1, 9] }
    measure: { sum: prev.sum + flow * dt }
    finally: { gentle: flow < 4 }
