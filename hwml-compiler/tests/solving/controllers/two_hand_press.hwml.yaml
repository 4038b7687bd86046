# Both buttons must go down within half a second, and both must be released between strokes.
_config: { tickRate: 1000 }
left: { input: hardware, type: bool }
right: { input: hardware, type: bool }
guard: { input: hardware, type: bool }
_machines:
  press:
    any: [{ when: "!guard", to: blocked }]
    states:
      blocked: [{ when: "!left && !right", to: ready }]
      ready:
        - { when: left && right, to: closing }
        - { when: left || right, to: oneHand }
      oneHand:
        - { after: 500 ms, to: blocked }
        - { when: left && right, to: closing }
      closing:
        - { when: "!left || !right", to: blocked }
        - { after: 8 s, to: blocked }
ram: { formula: press.closing, output: hardware }
_assert:
  bothHands: "!ram || (left && right && guard)"
  together: "!rising(ram) || !held(left || right, 501 ms)"
  endsInTime: "!held(ram, 8 s)"
  wrongEndsSooner: "!held(ram, 7 s)"
  wrongCloserTogether: "!rising(ram) || !held(left || right, 400 ms)"
