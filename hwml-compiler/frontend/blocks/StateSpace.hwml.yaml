desc: The linear system dx/dt = A x + B u, y = C x + D u, stepped exactly for an input that is held.

_params:
  A:
    desc: "`A` is square, with a row and a column for each state"
    required: true
    requires: len(A[0]) == len(A)
  B:
    desc: "`B` has a row for each state, and a column for each input"
    required: true
    requires: len(B) == len(A)
  C:
    desc: "`C` has a row for each output, and a column for each state"
    required: true
    requires: len(C[0]) == len(A)
  D:
    type: "float[len(C)][len(B[0])]"
    default: "zeros(len(C), len(B[0]))"

u: { input: parent, type: "float[len(B[0])]" }

# The exponential of [[A, B], [0, 0]] * dt holds both matrices of one step.
_n: { formula: len(A) }
_all: { formula: "len(A) + len(B[0])" }
_step:
  type: "float[_all][_all]"
  value: "expm([[i >= _n ? 0 : j < _n ? raw(A)[i][j] : raw(B)[i][j - _n] for j in 0.._all] for i in 0.._all] * raw(dt))"

# Only the change is computed, since a factor just below 1 would lose most of its digits.
_drift: { type: "float[_n][_n]", value: "[_step[i][.._n] for i in 0.._n] - eye(_n)" }
_push: { type: "float[_n][_all - _n]", value: "[_step[i][_n..] for i in 0.._n]" }

x: { formula: prev._next }
_next: { formula: x + (_drift @ x + _push @ u), type: "float[_n]", state: true }
y: { formula: C @ x + D @ u }
