# Two roads and a footway, with a time for clearing between any two.
_config: { tickRate: 50 }
side: { input: hardware, type: bool }
button: { input: hardware, type: bool }
waiting: { formula: (button || prev.waiting) && prev.light != 'walk', state: true }
_machines:
  light:
    states:
      clearToMain: [{ after: 3 s, to: main }]
      main: [{ after: 40 s, when: side || waiting, to: amber }]
      amber: [{ after: 4 s, to: clearFromMain }]
      clearFromMain:
        - { after: 2 s, when: waiting, to: walk }
        - { after: 2 s, to: minor }
      walk: [{ after: 15 s, to: clearToMain }]
      minor: [{ after: 20 s, to: clearToMain }]
_assert:
  cleared: "!light.walk || !recently(light.main || light.amber, 2 s)"
  served: "!held(waiting, 75 s)"
  wrongServedSooner: "!held(waiting, 65 s)"
