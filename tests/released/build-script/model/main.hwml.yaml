# Keeps a room within a band around the wanted temperature.
_config:
  tickRate: 0.1

room: { input: hardware, units: degC, range: [-20, 60] }
wanted: { input: user, units: degC, value: 20 }
band: 0.5

heater:
  desc: On below the band, off above it, and unchanged inside.
  formula: room < wanted - band || (prev.heater && room < wanted + band)
  state: true
  output: hardware
