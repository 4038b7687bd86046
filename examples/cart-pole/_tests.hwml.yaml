balances:
  duration: 6 s
  runs: 20
  set: { goal: 0.5 }
  always: { upright: "!fallen" }
  finally: { arrived: "abs(sim_cart.place[0] - 0.5) < 0.03" }
