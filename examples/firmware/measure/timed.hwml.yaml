# Uses each part of the language that remembers, counts time or runs at its own rate.
_config: { tickRate: 1000, seed: 7 }
_types:
  Gear: { enum: [park, forward, reverse] }

x: { input: user, range: [-3, 3] }
counter: { input: user, type: int, state: true }
gear: { input: user, type: Gear }

_machines:
  mode:
    output: indicator
    any: [{ when: gear.park, to: idle }]
    states:
      idle: [{ when: "!gear.park", to: starting }]
      starting: [{ after: 7 ms, when: x > 0, to: running }]
      running: [{ when: "held(x < 2, 3 ms)", to: braking }]
      braking: [{ after: 20 ms, to: idle }]

demand: { formula: "match mode { starting => x / 4, running | braking => x, idle => 0 }", output: log }
signed: { formula: "match gear { reverse => -demand, _ => demand }", output: log }
edges: { formula: "[rising(x > 0), falling(x > 0), changed(gear), recently(x > 3, 4 ms)]", output: log }
dwell: { formula: elapsed(mode), output: log }
slope: { formula: derivative(x), output: log }
late: { formula: "delay(x, 25 ms, 1) + delay(late, 3) / 2", output: log }
recent: { formula: "window(counter, 4)", output: log }
random: { formula: "[noise(), uniform()]", output: log }
wrapped: { formula: "wrap(x * 5, -PI, PI) + wrap(counter, 0, 7)", output: log }
moved: { formula: "[wrapdiff(counter, prev.counter, 12), wrapdiff(counter, prev.counter, 32)]", output: log }
mapped: { formula: "interp2(x, demand, [-2, 0, 3], [-1, 1], [[1, 2], [x, 4], [9, -5]])", output: log }
# Faults now and then, which must leave every ring and buffer as it was.
share: { formula: 1000 // (counter % 97), output: log }

slower:
  _schedule: { rate: 100 Hz }
  slope: { formula: derivative(x), output: log }
faster:
  _schedule: { rate: 4 kHz }
  level: { formula: "lowpass(x, prev.level, 0.25)", state: true, output: log }
conditional:
  _schedule: { when: gear.forward }
  runs: { formula: prev.runs + 1, state: true, output: log }
restarted:
  _schedule: { reset: mode.idle }
  late: { formula: "delay(x, 5)", output: log }
  settled: { formula: "held(true, 10 ms)", output: log }

samples:
  "@buffer": { items: 5, put: x, when: x > 0, take: gear.reverse }
backlog: { formula: "[samples.item, samples.count, samples.dropped]", output: log }
queue:
  bitsPerItem: 8
  "@buffer": { items: 4, take: rising(line.step == 3) }
line:
  "@pattern": [0, { item: queue.item, for: 2 }, { item: -1, until: x > 1 }, { item: 1, for: 3 ms }]
  start: queue.count > 0
  idle: 1
  output: log
