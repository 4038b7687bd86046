# A USART with 16-fold oversampling, whose BRR register divides the bus clock.
_params:
  clock: { type: float, units: Hz }
  wanted: { type: int }

_linkages:
  brr: ":int :>= 16 :<= 0xFFFF"
  baud: "clock / brr :~ wanted"
