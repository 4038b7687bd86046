# The machine of examples/press, with the formulas of its `sim_rig`, as a model of its own.
_config: { tickRate: 1000, firstDt: 0 }

drive: { input: user, units: "%" }
mass: { value: 12, units: kg }
motor: { value: 14, units: "N/%" }
friction: { value: 4, units: "N/(mm/s)" }
stiffness: { value: 90, units: N/mm }
contact: { formula: "stiffness * max(prev.position - 8 mm, 0)", units: N }
acceleration: { formula: (motor * drive - friction * prev.speed - contact) / mass, units: m/s² }
speed: { formula: "prev.speed + to(acceleration, 'mm/s²') * dt", units: mm/s, state: true }
position: { formula: prev.position + speed * dt, units: mm, state: true, output: log }
counts: { formula: round(410 + raw(contact) / 0.32), output: log }
# Its 16 MB would overflow a thread's stack.
history: { formula: "delay(position, 1000000) + delay(speed, 1000000) * dt", output: log }
