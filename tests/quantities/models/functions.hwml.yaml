# Every operator and function on floats, each on ticks that do not fault.
_config: { tickRate: 300 }
a: { input: hardware, units: mm }
b: { input: hardware }
x: { formula: raw(a) }
all:
  formula: >-
    [x + b, x - b, x * b, -x, b != 0 ? x / b : 0, b != 0 ? x % b : 0, b != 0 ? x %% b : 0, b != 0 ? x // b : 0,
     abs(x), sign(x), min(x, b), max(x, b), clamp(x, -2.5, b), floor(x), ceil(x), round(x), trunc(x), sqrt(abs(x)),
     pow(abs(x), b), x ** 2, x ** 3, exp(x), log(abs(x)), log2(abs(x)), log10(abs(x)), hypot(x, b), sin(x), cos(x),
     tan(x), asin(sin(x)), acos(cos(b)), atan(x), atan2(x, b), sinh(x), cosh(x), tanh(x), lerp(x, b, 0.3),
     lowpass(x, prev.all[0], raw(dt)), deadband(x, 0.5), interp(x, [-1, 0.1, 7], [3, -2, 5.5]), raw(to(a, 'in')), time]
  state: true
  type: Results
  output: log
risky: { formula: "b < -20000 ? sqrt(x) : b > 20000 ? 1 / floor(x) : 0", output: log }
_types:
  Results: { array: float, length: 42 }
