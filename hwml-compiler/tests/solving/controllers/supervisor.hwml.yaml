# A slow supervisor over a fast loop, which must still trip in time.
_config: { tickRate: 1000 }
current: { input: hardware, range: [0, 80] }
over: { formula: current > 50 }
slow:
  _schedule: { rate: 50 Hz }
  tripped: { formula: "prev.tripped || held(over, 10 s)", state: true }
fast:
  _schedule: { rate: 4 kHz }
  step: { formula: (prev.step + 1) % 6, state: true }
  odd: { formula: "!prev.odd", state: true }
  _assert:
    inStep: odd == (step % 2 == 1)
drive: { formula: "!slow.tripped", output: hardware }
_assert:
  tripsInTime: "!held(over, 10.02 s) || !drive"
  wrongTripsAtOnce: "!held(over, 10 s) || !drive"
