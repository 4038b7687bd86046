# Any of many cells opens a contactor, each through a timer and a latch of its own.
_config: { tickRate: 100 }
close: { input: user, type: bool }
clear: { input: user, type: bool }
bus: { input: hardware, range: [0, 1] }
v0: { input: hardware, range: [0, 5] }
f0: { formula: "held(v0 > 4.2 || v0 < 2.8, 500 ms) || (prev.f0 && !clear)", state: true }
v1: { input: hardware, range: [0, 5] }
f1: { formula: "held(v1 > 4.2 || v1 < 2.8, 500 ms) || (prev.f1 && !clear)", state: true }
v2: { input: hardware, range: [0, 5] }
f2: { formula: "held(v2 > 4.2 || v2 < 2.8, 500 ms) || (prev.f2 && !clear)", state: true }
v3: { input: hardware, range: [0, 5] }
f3: { formula: "held(v3 > 4.2 || v3 < 2.8, 500 ms) || (prev.f3 && !clear)", state: true }
v4: { input: hardware, range: [0, 5] }
f4: { formula: "held(v4 > 4.2 || v4 < 2.8, 500 ms) || (prev.f4 && !clear)", state: true }
v5: { input: hardware, range: [0, 5] }
f5: { formula: "held(v5 > 4.2 || v5 < 2.8, 500 ms) || (prev.f5 && !clear)", state: true }
v6: { input: hardware, range: [0, 5] }
f6: { formula: "held(v6 > 4.2 || v6 < 2.8, 500 ms) || (prev.f6 && !clear)", state: true }
v7: { input: hardware, range: [0, 5] }
f7: { formula: "held(v7 > 4.2 || v7 < 2.8, 500 ms) || (prev.f7 && !clear)", state: true }
fault: { formula: f0 || f1 || f2 || f3 || f4 || f5 || f6 || f7 }
lowest: { formula: "min(v0, v1, v2, v3, v4, v5, v6, v7)" }
_machines:
  mode:
    any: [{ when: fault || !close, to: open }]
    states:
      open: [{ after: 2 s, to: charging }]
      charging:
        - { after: 1 s, when: bus > 0.95, to: closed }
        - { after: 3 s, to: open }
      closed: []
_assert:
  resistorSurvives: "!held(mode.charging, 3 s)"
  resistorCools: "!rising(mode.charging) || !recently(prev.mode == 'charging', 1.9 s)"
  chargedFirst: "!mode.closed || held(!mode.open, 1 s)"
  opensForOneCell: "!held(v5 > 4.25, 600 ms) || mode.open"
  opensForAnyCell: "!(held(v1 > 4.25, 500 ms) || held(v2 < 2, 500 ms) || held(v3 > 4.25, 500 ms)) || mode.open"
  oneIsNearTheLowest: "!(v0 > lowest + 0.03 && v1 > lowest + 0.03 && v2 > lowest + 0.03 && v3 > lowest + 0.03 && v4 > lowest && v5 > lowest && v6 > lowest && v7 > lowest)"
  wrongNeverCloses: "!held(mode.closed, 10 s)"
  wrongOpensSooner: "!held(v7 > 4.25, 400 ms) || !mode.closed"
