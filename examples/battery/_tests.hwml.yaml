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
