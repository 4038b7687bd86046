_config: { tickRate: 10 }
_types:
  Load: { enum: [cotton, wool, delicates] }
load: { input: user, type: Load, value: cotton }
go: { formula: time >= 1 s && time < 2 s }
leak: { formula: time >= 17 s && time < 18 s }
_machines:
  cycle:
    output: indicator
    any:
      - { when: leak, to: emergency_drain }
    states:
      idle: [{ when: go, to: fill }]
      fill:
        - { when: "prev.tub.level > 0.9 && (load != 'wool' || heater.warmth > 3)", to: wash }
        - { after: 1 min, to: emergency_drain }
      wash: [{ after: 6 s, to: spin }]
      spin: [{ when: prev.tub.level < 0.1, after: 4 s, to: idle }]
      emergency_drain: [{ to: idle }]
tub:
  _schedule: { rate: 40 Hz }
  level:
    formula: "prev.level + raw(dt) * match cycle { fill => 0.3, wash => 0, _ => -0.5 }"
    clamp: [0, 1]
    state: true
    output: log
heater:
  _schedule: { rate: 2 Hz, when: "!go", reset: leak }
  warmth: { formula: prev.warmth + 1, state: true }
tunes:
  bitsPerItem: 8
  "@buffer": { items: 4, take: beeper.step == 1 }
beeper:
  "@pattern": [{ item: tunes.item, for: 2 }, 0]
  start: tunes.count > 0
  output: hardware
shown: { formula: load, output: log }
wasWet: { formula: "delay(tub.level > 0.5, 3)", output: log }
