# A manager for twelve cells in series. It charges the load's capacitors through a resistor before it
# closes the main contactor, and opens both on any fault.
_config:
  tickRate: 100
  simBindings: { volts: sim_pack.volts, bus: sim_pack.bus }

cells: 12
wanted: { input: user, value: false, desc: The load asks for power. }
clear: { input: user, value: false, desc: Clears the faults whose cause has gone. }
volts: { input: hardware, type: "float[cells]", units: V, range: [0, 5] }
warmth: { input: hardware, type: "float[cells]", units: degC, range: [-40, 125], value: 25 + zeros(cells) }
bus: { input: hardware, units: V, range: [0, 60], desc: The voltage on the load's side of the contactors. }

_modules:
  cell:
    use: cell
    count: cells
    bind: { volts: "volts[index]", warmth: "warmth[index]", clear: clear }

pack: { formula: sum(volts), units: V, output: indicator }
weakest: { formula: argmin(volts), output: indicator }
faults: { formula: cell.faulted, output: indicator }

_machines:
  mode:
    output: indicator
    any: [{ when: any(faults), to: fault }]
    states:
      open: [{ when: wanted, to: precharge }]
      precharge:
        - { when: "!wanted", to: open }
        - { when: pack - bus < 2 V, to: closed }
        - { after: 2 s, to: fault } # The load draws too much, or is shorted.
      closed: [{ when: "!wanted", to: open }]
      fault: [{ when: clear && !wanted, to: open }]

resistor: { formula: mode.precharge, output: hardware }
contactor: { formula: mode.closed, output: hardware, state: true }
bleed:
  desc: Drains each cell that is well above the lowest, while the pack rests.
  formula: mode.open && volts > min(volts) + 30 mV && volts > 3.6 V
  output: hardware

_assert:
  opensOnAFault: "!any(faults) || (!contactor && !resistor)"
  neverBoth: "!(contactor && resistor)"
  opensOnOvervoltage: "!any([held(volts[i] > 4.25 V, 100 ms) for i in 0..cells]) || !contactor"
  closesOnlyWhenCharged: "!rising(contactor) || (prev.mode == 'precharge' && pack - bus < 2 V)"
  sparesTheResistor: "!held(resistor, 2 s)"
  faultLastsUntilCleared: "prev.mode != 'fault' || mode.fault || (clear && !wanted)"
  bleedsOnlyAtRest: "!any(bleed) || (!contactor && !resistor)"

sim_pack:
  sag: { input: user, units: V, value: 0, desc: Lowers the seventh cell. }
  volts: { formula: "[3.9 V + 0.004 V * i - (i == 6 ? sag : 0 V) for i in 0..cells]", units: V }
  share: { formula: "contactor ? 1 : resistor ? 0.05 : 0" }
  bus: { formula: "share > 0 ? lowpass(sum(volts), prev.bus, share) : 0.98 * prev.bus", units: V, state: true }
