# On-off filling through a long pipe, and a ramp, in floats.
draw: { input: hardware, range: [0, 0.3] }
valve: { formula: prev.level < 40 || (prev.valve && prev.level < 60), state: true }
level: { formula: "max(prev.level + (delay(valve, 2) ? 0.5 : 0.0) - draw, 0)", state: true }
target: { input: user, range: [0, 3000] }
ramp: { formula: "prev.ramp + clamp(target - prev.ramp, -8, 2)", state: true }
onFor: { formula: "valve ? prev.onFor + dt : 0", state: true }
_assert:
  noOverflow: level <= 62
  gentle: -8.001 <= ramp - prev.ramp <= 2.001
  wrongLower: level <= 61
  wrongGentler: ramp - prev.ramp >= -7
  wrongShortFill: onFor < 2
