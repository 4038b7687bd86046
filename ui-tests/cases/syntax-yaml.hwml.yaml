door: { input: hardware, type: bool }
lamp:
  formula: !door
