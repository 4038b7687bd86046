# A PI servo that moves a mass to a position. sweep.py has the same loop by hand.
_config:
  tickRate: 1000
  simBindings: { position: sim_axis.position }

target: { input: user, value: 1 }
position: { input: hardware }
kp: 60.0
ki: 90.0
error: { formula: target - position }
integral: { formula: prev.integral + ki * error * dt, state: true, clamp: [-20, 20] }
drive: { formula: kp * error + integral, clamp: [-50, 50], output: hardware }

sim_axis:
  mass: 1.0
  friction: 14.0
  speed: { formula: prev.speed + (drive - friction * prev.speed) / mass * dt, state: true }
  position: { formula: prev.position + speed * dt, state: true }

_tests:
  step:
    ticks: 2000
    runs: 100000
    vary: { kp: [40, 80], sim_axis.mass: [0.5, 1.5], sim_axis.friction: [10, 18] }
    measure:
      peak: "max(prev.peak, position)"
      effort: prev.effort + drive * drive * dt
    always: { inTravel: position < 2 }
    finally: { settled: abs(error) < 0.1 }
