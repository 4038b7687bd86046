balances:
  desc: The pole stays up and the cart arrives, with the gains on the pole's angle and rate a tenth off.
  duration: 6 s
  runs: 20
  set: { goal: 0.5 }
  vary: { "gains[2]": [-41, -33.5], "gains[3]": [-7.2, -5.9] }
  measure:
    lean: "max(prev.lean, abs(sim_cart.place[1]))"
    push: "max(prev.push, abs(force))"
  always: { upright: "!fallen" }
  finally: { arrived: "abs(sim_cart.place[0] - 0.5) < 0.03" }

blind:
  desc: With its angle sensor stuck beyond the limit, the controller gives up at once.
  duration: 100 ms
  set: { angle: "time < 50 ms ? 0 deg : 45 deg" }
  finally: { rests: fallen && force == 0 }
