# A link that is silent for 30 s stops the motor, at 1 kHz.
_config: { tickRate: 1000 }
ping: { input: hardware, type: bool }
start: { input: user, type: bool }
alive: { formula: "recently(ping, 30 s)" }
motor: { formula: alive && (start || prev.motor), state: true }
silence: { formula: "ping ? 0 : prev.silence + 1", state: true }
_assert:
  stops: "!held(!ping, 30 s) || !motor"
  stopsByCount: silence <= 30000 || !motor
  stopsByElapsed: ping || elapsed(ping) <= 30 s || !motor
  wrongSooner: "!held(!ping, 29.999 s) || !motor"
  wrongSoonerByCount: silence < 30000 || !motor
