_meta: { name: Goods lift }
_config: { simBindings: { height: sim_car.height } }
_types: { Ride: { enum: [soft, firm] } }
floor: { input: user, units: m, value: 3 }
ride: { input: user, type: Ride, value: soft }
height: { input: hardware, units: m }
pull:
  formula: "900 * raw(floor - height) - (ride.soft ? 700 : 900) * raw(derivative(height))"
  units: N
  output: hardware
sim_car:
  mass: { value: 200, units: kg }
  drag: { value: 60, units: N*s/m }
  speed: { formula: prev.speed + (pull - drag * prev.speed) / mass * dt, units: m/s, state: true }
  height: { formula: prev.height + speed * dt, units: m, state: true }

_tests:
  loads:
    desc: The car stops at its floor with any load.
    duration: 4 s
    runs: 300
    vary: { sim_car.mass: [150, 450], sim_car.drag: { normal: [60, 20] }, ride: { each: [soft, firm] } }
    measure:
      peak: "max(prev.peak, height)"
      passes: prev.passes + changed(height > floor)
      level: abs(height - floor) < 1 cm
    always: { clearsTheRoof: height < 3.2 m }
  <b>rests</b> & waits:
    ticks: 50
    set: { floor: 0 }
    always: { still: pull == 0 }
