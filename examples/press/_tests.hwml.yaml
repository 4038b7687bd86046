step:
  desc: A step of the set force settles within 2% in half a second, across the rig's tolerances.
  duration: 2 s
  set: { setpoint: "time < 1 s ? 400 N : 700 N" }
  vary:
    sim_rig.mass: [8, 16]
    sim_rig.stiffness: { normal: [90, 6] }
    sim_rig.friction: [3, 5]
  runs: 500
  measure:
    peak: "max(prev.peak, loadCell.force)"
    settling: { formula: "abs(control.error) > 14 N ? time - 1 s : prev.settling", units: s }
  always: { neverTrips: "!guard.tripped" }
  finally: { settlesInTime: settling < 500 ms, gentle: peak < 770 N }

overload:
  desc: Asked for more than the guard allows, the press stops and stays stopped.
  duration: 1 s
  set: { setpoint: 900, guard.maxForce: 600 }
  eventually: { trips: guard.tripped }
  finally: { staysOff: ram.drive == 0, letsGo: loadCell.force < 50 N }
