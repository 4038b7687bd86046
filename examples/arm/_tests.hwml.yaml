reach:
  desc: The arm reaches its pose with any payload up to half as much again as its own inertia.
  duration: 2.5 s
  set: { pose: [45, -60, 30] }
  vary:
    shoulder.inertia: [1.2, 1.8]
    elbow.inertia: [0.4, 0.6]
    wrist.inertia: [0.03, 0.045]
  runs: 100
  measure:
    arrival: { formula: "arrived ? prev.arrival : time", units: s }
    overshoot: "max(prev.overshoot, shoulder.angle - pose[0])"
  finally: { arrives: arrived }

stop:
  desc: The stop button takes the torque off every joint in the same tick.
  duration: 300 ms
  set: { pose: [45, -60, 30], stop: time >= 100 ms }
  eventually: { pulls: shoulder.torque > 10 Nm }
  always: { goesLimp: "!stop || (shoulder.torque == 0 && elbow.torque == 0 && wrist.torque == 0)" }
