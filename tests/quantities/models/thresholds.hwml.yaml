# Decisions that the last bit of an input would flip.
gap: { input: hardware, units: mm }
stroke: { input: hardware, units: in, state: true }
tilt: { input: hardware, units: deg }
oil: { input: hardware, units: degF }
isOpen: { formula: gap >= 0.3 }
isTwiceOpen: { formula: 2 * gap >= 0.6 }
tenths: { formula: floor(prev.stroke * 10) }
isSteep: { formula: abs(tilt) >= 100 / 3 }
isWarm: { formula: oil - 0.1 >= 98.5 }
