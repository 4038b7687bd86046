# A serial transmitter in software, for a pin that has no UART. A timer's interrupt ticks it.
_config:
  tickRate: 250000

_linkages:
  divisor: ":int :>= 4 :<= 0xFFFF"
  baud: "_config.tickRate / divisor :~ 9600"

queue:
  desc: The bytes that wait to be sent.
  bitsPerItem: 8
  # The stop bit lasts many ticks, and only its first may take a byte.
  "@buffer": { items: 16, take: rising(line.step == 9) }

line:
  desc: A start bit, eight data bits with the lowest first, and a stop bit.
  bitsPerItem: 1
  "@pattern":
    - { item: 0, for: divisor }
    - { item: queue.item & 1, for: divisor }
    - { item: (queue.item >> 1) & 1, for: divisor }
    - { item: (queue.item >> 2) & 1, for: divisor }
    - { item: (queue.item >> 3) & 1, for: divisor }
    - { item: (queue.item >> 4) & 1, for: divisor }
    - { item: (queue.item >> 5) & 1, for: divisor }
    - { item: (queue.item >> 6) & 1, for: divisor }
    - { item: (queue.item >> 7) & 1, for: divisor }
    - { item: 1, for: divisor }
  start: queue.count > 0
  idle: 1
  output: hardware

busy: { formula: line.step >= 0, output: indicator }

_tests:
  oneByte:
    desc: The byte 0x55 changes the line with each of its ten bits.
    input: byte.csv
    duration: 2 ms
    measure:
      edges: prev.edges + (line != prev.line || (tick == 0 && line == 0))
      length: { formula: "busy ? prev.length + dt : prev.length", units: s }
    finally: { alternates: edges == 10, takesTenBits: abs(length * 9600 Hz - 10) < 0.1, restsHigh: line == 1 }
