door:
  desc: The heater is on while the nozzle is cold, until the door opens.
  duration: 2 s
  set: { target: 200, guard.doorClosed: time < 1 s }
  vary: { sensor.counts: [100, 1900] }
  runs: 20
  always: { followsTheDoor: (heater > 0) == guard.doorClosed }

lostSensor:
  desc: One reading from a broken wire trips the guard for good.
  duration: 1 s
  set: { target: 200, guard.doorClosed: true, sensor.counts: "tick == 5 ? 4095 : 1000" }
  always: { staysTripped: guard.tripped == (tick >= 5) }
  finally: { isCold: heater == 0 }
