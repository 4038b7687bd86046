# The car moves only with its doors shut, and stays between its floors.
_config: { tickRate: 20 }
wanted: { input: user, type: int, range: [0, 7] }
obstacle: { input: hardware, type: bool }
door: { formula: "prev.goal == prev.height || (obstacle && prev.door > 0) ? min(prev.door + 1, 40) : max(prev.door - 1, 0)", type: int, state: true }
goal: { formula: "door == 40 ? wanted * 100 : prev.goal", type: int, state: true }
height: { formula: "door > 0 ? prev.height : prev.height + sign(goal - prev.height)", type: int, state: true }
_assert:
  inShaft: 0 <= height <= 700
  opensOnlyAtRest: door == 0 || height == prev.height
  opensOnlyAtFloors: door == 0 || height % 100 == 0
  wrongNeverAtTop: height < 700 || door < 40
