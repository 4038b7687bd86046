# Each kind of loop over a long array, and the blocks that use matrices.
_config: { tickRate: 128 }
x: { input: hardware }
n: { input: user, type: int }
v: { input: hardware, type: "float[36]" }

taps: { type: "float[48]", value: "[sin(PI * (i + 1) / 49) / 32 for i in 0..48]" }
filtered: { formula: "dot(taps, window(x, 48))", output: log }

grid: { formula: "[v[6 * i..6 * i + 6] for i in 0..6]" }
squared: { formula: "grid @ transpose(grid) / 16", output: log }
shuffled: { formula: "[v[i * i %% 36] - v[(n %% 36 + i) %% 36] for i in 0..36]" }
summary: { formula: "[median(shuffled), mean(v), norm(v), argmax(v), sum(v > 0), shuffled[n %% 36]]", output: log }

slow:
  _schedule: { rate: 32 }
  peaks: { formula: "max(0.5 * prev.peaks, v > 0 ? sqrt(v) : 0)", state: true, output: log }

_modules:
  track:
    use: blocks.Kalman
    config: { F: [[1, 0.125], [0, 1]], H: eye(2), Q: eye(2) / 8, R: eye(2) }
    bind: { z: "[x, v[0]]" }
  smooth: { use: blocks.Butterworth, config: { cutoff: 8 }, bind: { x: track.x } }
estimate: { formula: smooth.y, output: log }
