approach:
  desc: At any speed the rover slows down on its way to a wall, and stops short of it.
  duration: 10 s
  # A formula for each gap stands in for a simulation.
  set:
    leftGap: 1500 mm - travelled
    rightGap: 1600 mm - travelled
  vary: { cruise: [200, 900] }
  runs: 50
  measure:
    travelled: { formula: prev.travelled + (prev.leftWheel + prev.rightWheel) / 2 * dt, units: mm }
  always: { keepsItsDistance: leftGap >= stopGap - 1 mm }
  finally: { comesClose: leftGap < 400 mm, hasSlowed: leftWheel < cruise / 10 }
