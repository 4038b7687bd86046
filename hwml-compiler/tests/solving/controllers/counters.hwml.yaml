# Counters that nothing stops, a clock, and a retry limit.
frame: { input: hardware, type: bool }
bad: { input: hardware, type: bool }
frames: { formula: prev.frames + frame, state: true }
twin: { formula: "frame ? prev.twin + 1 : prev.twin", state: true }
errors: { formula: prev.errors + (frame && bad), state: true }
streak: { formula: "!frame ? prev.streak : bad ? prev.streak + 1 : 0", state: true }
gaveUp: { formula: prev.gaveUp || streak >= 1000, state: true }
warmedUp: { formula: time >= 90 s }
second: { formula: (prev.second + 1) % 60, state: true }
minute: { formula: "second == 0 ? (prev.minute + 1) % 60 : prev.minute", state: true }
_assert:
  agree: frames == twin
  fewerErrors: streak <= errors && errors <= frames
  triedEnough: "!gaveUp || errors >= 1000"
  waits: "!warmedUp || tick >= 9000"
  carries: minute == prev.minute || prev.second == 59
  wrongTriedMore: "!gaveUp || frames > 1000"
  wrongWaitsLonger: "!warmedUp || tick > 9000"
  wrongNeverLate: minute < 59 || second < 59
