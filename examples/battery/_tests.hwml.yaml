precharges:
  duration: 2 s
  set: { wanted: true }
  always: { noInrush: "!rising(contactor) || pack - bus < 2 V" }
  finally: { closed: contactor }

latches:
  duration: 3 s
  set: { wanted: true, sim_pack.sag: "1 s < time < 1.5 s ? 1.5 V : 0 V" }
  eventually: { closed: contactor }
  finally: { stillOpen: "mode.fault && faults[6] && sum(faults) == 1" }

anySize:
  desc: One hot cell opens the contactor within 120 ms, in a pack of any size.
  duration: 2 s
  set:
    wanted: true
    warmth: "[i == cells - 1 && time >= 1.5 s ? 70 degC : 25 degC for i in 0..cells]"
  vary: { cells: { each: [4, 8, 14] } }
  measure: { closedUntil: { formula: "contactor ? time : prev.closedUntil", units: s } }
  finally: { opensInTime: 1.5 s < closedUntil < 1.62 s, blamesThatCell: "faults[cells - 1] && sum(faults) == 1" }
