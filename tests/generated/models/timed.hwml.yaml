_config: { tickRate: 100 }
_types:
  Gear: { enum: [park, slow_forward, reverse] }
gear: { input: user, type: Gear }
level: { input: user, value: 1 }

_machines:
  doorLock:
    output: indicator
    states:
      open: [{ when: "!gear.park", to: closing }]
      closing: [{ after: 20 ms, to: shut }]
      shut: []
speed: { formula: "match gear { park => 0, slow_forward => 1, reverse => -1 }", output: hardware }

late: { formula: "delay(level, 8)", output: log }
root: { formula: sqrt(level), output: log }
orders: { bitsPerItem: 4, "@buffer": { items: 2, take: "true" } }
order: { formula: orders.item, output: log }
refused: { formula: orders.dropped, output: log }
history: { type: float, "@buffer": { items: 3, put: level } }

slow:
  _schedule: { rate: 25 Hz }
  total: { formula: prev.total + sqrt(level - 1), state: true }
  doubled: { formula: 2 * total, output: log }
