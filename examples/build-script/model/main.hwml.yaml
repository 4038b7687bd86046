# Keeps a room within a band around the wanted temperature.
_config:
  tickRate: 0.1

room: { input: hardware, units: degC, range: [-20, 60] }
wanted: { input: user, units: degC, value: 20 }
band: 0.5

_machines:
  mode:
    states:
      resting: [{ when: room < wanted - band, to: heating }]
      heating: [{ when: room >= wanted + band, to: resting }]

heater: { formula: mode.heating, output: hardware }
