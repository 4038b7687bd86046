# Least times on and off, and a fan that starts first and runs on.
_config: { tickRate: 100 }
room: { input: hardware, units: degC, range: [-30, 60] }
door: { input: hardware, type: bool }
smooth: { formula: "lowpass(room, prev.smooth, 0.02)", units: degC, state: true }
warm: { formula: smooth > 6 degC || (prev.warm && smooth > 3 degC), state: true }
_machines:
  unit:
    states:
      resting: [{ after: 180 s, when: warm && !door, to: venting }]
      venting:
        - { when: door, to: resting }
        - { after: 5 s, to: cooling }
      cooling: [{ after: 60 s, when: "!warm || door", to: resting }]
compressor: { formula: unit.cooling, output: hardware }
fan: { formula: "unit.venting || recently(compressor, 20 s)", output: hardware }
_assert:
  leastOff: "!rising(compressor) || !recently(prev.unit == 'cooling', 184 s)"
  leastOn: "!falling(compressor) || held(prev.unit == 'cooling', 59.9 s)"
  fanFirst: "!compressor || held(fan, 5 s)"
  wrongLongerOff: "!rising(compressor) || !recently(prev.unit == 'cooling', 186 s)"
  wrongFanLonger: "!compressor || held(fan, 6 s)"
