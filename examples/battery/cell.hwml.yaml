# Watches one cell. A fault must last a moment to count, and then stays until it is cleared.
volts: { input: parent, units: V }
warmth: { input: parent, units: degC }
clear: { input: parent, type: bool }

outside: { formula: volts < 2.8 V || volts > 4.25 V || warmth > 60 degC }
faulted: { formula: "held(outside, 100 ms) || (prev.faulted && (outside || !clear))", state: true }

_assert:
  tripsInTime: "!held(volts < 2.8 V || warmth > 60 degC, 100 ms) || faulted"
  latches: "!prev.faulted || clear || faulted"
