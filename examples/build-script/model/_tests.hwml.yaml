winter:
  desc: The room stays near the wanted temperature, and the relay seldom switches.
  duration: 12 h
  set: { room: temperature }
  vary: { wanted: [17, 23] }
  runs: 20
  measure:
    temperature:
      formula: "prev.temperature + (prev.heater ? 0.04 K : -0.02 K)"
      units: degC
      state: true
      value: 20
    starts: prev.starts + rising(heater)
  always: { comfortable: time < 1 h || abs(room - wanted) < 0.6 K }
  finally: { sparesTheRelay: starts < 70 }
