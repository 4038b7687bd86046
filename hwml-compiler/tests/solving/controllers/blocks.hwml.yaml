# The built-in blocks, on an array of sensors.
_config: { tickRate: 1000 }
sensors: { input: hardware, type: "float[3]", range: [-1, 1] }
contact: { input: hardware, type: bool }
_modules:
  smooth: { use: blocks.Butterworth, config: { cutoff: 20 Hz }, bind: { x: median(sensors) } }
  quiet: { use: blocks.Notch, config: { frequency: 50 Hz, q: 2 }, bind: { x: smooth.y } }
  clean: { use: blocks.Debounce, config: { duration: 50 ms }, bind: { x: contact } }
  ramp: { use: blocks.RateLimit, config: { rise: 10 }, bind: { x: "sensors[0]" } }
_assert:
  smoothFits: abs(smooth.y) <= 1.1
  quietFits: abs(quiet.y) <= 1.15
  middleIsInside: "min(sensors[0..2]) <= median(sensors) <= max(sensors[0..2])"
  cleanIsSlow: "!falling(clean.y) || held(prev.clean.y, 50 ms)"
  rampFits: abs(ramp.y) <= 1
  wrongNoOvershoot: smooth.y <= 1.02
  wrongCleanIsSlower: "!falling(clean.y) || held(prev.clean.y, 52 ms)"
