# A microstepping driver: the kind of model in which bounds make run-time tests needless.
demand: { input: user }
current: { input: hardware, type: int }

speed: { formula: "clamp(demand, -200, 200)", range: [-200, 200] }
ramp: { formula: "prev.ramp + clamp(speed - prev.ramp, -2, 2)", state: true, range: [-201, 201] }
phase: { formula: "(prev.phase + round(ramp)) & 0xFFF", state: true }
wave: [0, 49, 90, 117, 127, 117, 90, 49, 0, -49, -90, -117, -127, -117, -90, -49]
sample: { formula: "clamp(current, 0, 4095)" }
load: { formula: "lowpass(sample / 4095, prev.load, 0.05)", state: true, range: [0, 1] }
gain: { formula: "round(64 + 192 * sqrt(load))" }
coilA: { formula: "wave[phase >> 8] * gain // 256", output: hardware, range: [-127, 127] }
coilB: { formula: "wave[((phase >> 8) + 4) % 16] * gain // 256", output: hardware, range: [-127, 127] }
period: { formula: "100000 // (abs(round(ramp)) + 1)", output: log }
