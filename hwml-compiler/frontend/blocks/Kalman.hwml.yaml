desc: A linear Kalman filter. Each run predicts, and then corrects with the measurement.

_params:
  F:
    desc: "`F` is square, with a row and a column for each state"
    required: true
    requires: len(F[0]) == len(F)
  H:
    desc: "`H` has a row for each measurement, and a column for each state"
    required: true
    requires: len(H[0]) == len(F)
  Q:
    desc: "`Q` is a covariance: it is symmetric, and has no negative number on its diagonal"
    type: "float[len(F)][len(F)]"
    required: true
    requires: all(diag(Q) >= 0) && max(abs(Q - transpose(Q))) <= 1e-9 * max(abs(Q))
  R:
    desc: "`R` is a covariance: it is symmetric, and has no negative number on its diagonal"
    type: "float[len(H)][len(H)]"
    required: true
    requires: all(diag(R) >= 0) && max(abs(R - transpose(R))) <= 1e-9 * max(abs(R))
  P0:
    desc: "`P0` is a covariance: it is symmetric, and has no negative number on its diagonal"
    type: "float[len(F)][len(F)]"
    default: eye(len(F))
    requires: all(diag(P0) >= 0) && max(abs(P0 - transpose(P0))) <= 1e-9 * max(abs(P0))

z: { input: parent, type: "float[len(H)]" }
feedforward: { input: parent, type: "float[len(F)]", value: zeros(len(F)), desc: "What a known input adds to the prediction." }

_guess: { formula: F @ prev.x + feedforward }
_spread: { formula: F @ prev.P @ transpose(F) + Q }
_seen: { formula: H @ _spread }
_gain: { formula: "transpose(solve(_seen @ transpose(H) + R, _seen))" }
x: { formula: _guess + _gain @ (z - H @ _guess), type: "float[len(F)]", state: true }

# Joseph's form keeps `P` a covariance despite rounding.
_kept: { formula: eye(len(F)) - _gain @ H }
P:
  formula: _kept @ _spread @ transpose(_kept) + _gain @ R @ transpose(_gain)
  type: "float[len(F)][len(F)]"
  state: true
  value: P0
