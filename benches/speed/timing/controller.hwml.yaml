# The work that every model here does on every tick.
force: { input: parent }
error: { formula: 150 - force }
integral: { formula: prev.integral + error * dt, state: true, clamp: [-500, 500] }
drive: { formula: 0.8 * error + 0.05 * integral + 0.002 * derivative(error), clamp: [-100, 100] }
