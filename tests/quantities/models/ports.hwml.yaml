_types:
  Pose:
    fields:
      x: { type: float, units: mm, default: 0.7 }
      gain: { type: float, default: 2 }

push: { input: hardware, units: lbs, range: [0, 800] }
gap: { input: hardware, units: mm, value: 0.3, range: [0.3, 12.7] }
damping: { input: user, units: N/(mm/s), value: 4 }
noise: { input: user, units: V/Hz^(1/2) }
edges: { input: hardware, units: count }
bolts: { input: hardware, units: bolt }
steps: { input: hardware, type: int, units: mm }
oil: { input: hardware, units: degF, value: 98.6 }
air: { input: hardware, units: degF, value: 80.6 }
pose: { input: user, type: Pose }
corners: { input: user, value: [1, 2], units: in }
winding: { input: user, units: Nm/A }

speed: { formula: "to(push / damping, 'mm/s')", units: mm/s }
rise: { formula: oil - air, units: degF }
elapsed: { formula: "to(time, 'ms')", units: ms }
exact: { formula: gap == 0.3 && pose.x == 0.7 && oil == 98.6 }
far: { formula: "corners[1]", units: in }

_config:
  lints: { unknown-unit: allow }
