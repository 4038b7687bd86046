# Position control. The derivative is of the measurement, so a new target gives no kick.
_params:
  gains: { type: Gains }
  limit: { units: Nm, required: true }

target: { input: parent, units: deg }
measured: { input: parent, units: deg, state: true }

error: { formula: target - measured }
rate: { formula: "tick > 0 && dt > 0 ? (measured - prev.measured) / dt : 0" }
integral:
  formula: prev.integral + gains.ki * error * dt
  state: true
  clamp: [-limit, limit]
effort:
  formula: gains.kp * error + integral - gains.kd * rate
  units: Nm
  clamp: [-limit, limit]
