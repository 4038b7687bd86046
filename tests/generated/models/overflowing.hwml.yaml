# The finite `drive` says nothing of the states, which may hold an infinity.
x: { input: hardware }
trim: { input: hardware }
drive: { formula: x + trim, output: hardware }
square: { formula: x * x, state: true }
cube: { formula: x * x * x, state: true }
gap: { formula: prev.cube - prev.square, output: log }
