# Has a port of each kind, and names and texts that C or XML could mistake for their own.
_meta:
  name: "Mixer <b> & */ \"co\" ??/"
  description: "First line\n#error second line \\"
_config: { tickRate: 50 }
_types:
  Gear: { enum: [park, slowMix, größte], desc: "How it turns */ now" }
  Gains:
    fields:
      kp: { type: float, default: 2, units: "1/s", desc: "<![CDATA[ gain ]]>" }
      default: { type: bool, default: true }
      gears: { type: "Gear[2]", default: [park, park] }
      label: { type: string, default: "stock" }

enabled: { input: user, type: bool }
level: { input: hardware, units: degC, range: [5, 90], desc: "Ends a comment: */ int broken; /*" }
gear: { input: user, type: Gear, value: slowMix }
gains: { input: user, type: Gains }
recipe: { input: user, type: string, value: "a<b & \"c\"" }
table: { input: user, type: "float[2][3]", value: [[0, 0, 0], [0, 0, 0]] }
switch: { input: user, type: int, value: 4, units: count, range: [-8, 8] }
chosen: { formula: "enabled ? gear : 'park'", type: Gear }
mixer:
  gear: { formula: "chosen", type: Gear, output: indicator }

class: { formula: 100 // switch, output: log }
höhe: { formula: "prev.höhe + raw(level) * raw(gains.kp) * raw(dt)", state: true, output: log }
time: { formula: tick, output: log }
sums: { formula: "[sum(table[0]), sum(table[1]) * sin(raw(level) % 7.5)]", output: log }
echo: { formula: gains, output: log }
title: { formula: "gains.default ? recipe : gains.label", output: log }
spin: { formula: "60.5", units: rpm, range: [0, 100], output: hardware }

doses:
  bitsPerItem: 8
  "@buffer": { items: 2, take: true }
dose: { formula: doses.item, output: log }
names:
  type: string
  "@buffer": { items: 2 }
tunings:
  type: Gains
  "@buffer": { items: 2 }
pairs:
  "@buffer": { items: 3, put: "[tick, switch]" }
