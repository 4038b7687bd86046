speed: { input: hardware }
drive:
  formula: >
    2 * speed
    + ofset
offset: 0.5
