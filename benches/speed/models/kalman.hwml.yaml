# Position, speed and acceleration along three axes, of which the positions are measured.
z: { input: hardware, type: "float[3]" }

F:
  type: float[9][9]
  value: "[[j == i ? 1 : j == i + 3 ? 0.01 : j == i + 6 ? 0.00005 : 0 for j in 0..9] for i in 0..9]"
H: { type: "float[3][9]", value: "eye(9)[..3]" }
Q: { type: "float[9][9]", value: 0.01 * eye(9) }
R: { type: "float[3][3]", value: 0.4 * eye(3) + 0.1 }

guess: { formula: F @ prev.x }
spread: { formula: F @ prev.P @ transpose(F) + Q }
K: { formula: spread @ transpose(H) @ inv(H @ spread @ transpose(H) + R) }
x: { formula: guess + K @ (z - H @ guess), type: "float[9]", state: true, output: log }
P: { formula: spread - K @ (H @ spread), type: "float[9][9]", value: eye(9), state: true }
