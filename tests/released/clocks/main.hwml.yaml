# The clock tree of an STM32F407 with an 8 MHz crystal, USB, and a telemetry link on USART1.
_config:
  tickRate: 100

_linkages:
  crystal: 8000000
  pll:
    m: ":int :>= 2 :<= 63"
    n: ":int :>= 50 :<= 432"
    p: "2 * :int :>= 2 :<= 8"
    q: ":int :>= 2 :<= 15"
    input: "crystal / m :>= 1e6 :<= 2e6"
    vco: "input * n :>= 100e6 :<= 432e6"
  usb: "pll.vco / pll.q := 48e6"
  # As fast as the core may run, and each bus as fast as it may.
  core: "pll.vco / pll.p :<= 168e6 :~ 168e6"
  apb1:
    shift: ":int :>= 0 :<= 4 :~ 0"
    rate: "core / (1 << shift) :<= 42e6"
  apb2:
    shift: ":int :>= 0 :<= 4 :~ 0"
    rate: "core / (1 << shift) :<= 84e6"

_modules:
  usart1:
    use: uart
    config: { clock: apb2.rate, wanted: 115200 }

queued: { input: user, type: int, range: [0, 4096], desc: Bytes that wait to be sent. }
# Ten bits carry a byte.
room: { formula: "floor(usart1.baud / 10 / raw(_config.tickRate))" }
send: { formula: "min(queued, room)", output: hardware, desc: Bytes to hand to the UART in this tick. }

_assert:
  neverOverruns: "send <= room"
  alwaysDrains: "queued == 0 || send > 0"
