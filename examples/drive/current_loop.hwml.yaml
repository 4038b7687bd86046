# A PI controller for one axis of the current. Its gains cancel the winding's time constant.
wanted: { input: parent, units: A }
measured: { input: parent, units: A }

kp: { value: 2, units: V/A }
ki: { value: 4000, units: V/(A*s) }
error: { formula: wanted - measured }
integral: { formula: prev.integral + ki * error * dt, state: true, clamp: [-16 V, 16 V] }
volts: { formula: kp * error + integral, units: V, clamp: [-16 V, 16 V] }
