# A 16-bit prescaler and a 16-bit reload on a 72 MHz clock.
prescaler: ":int :>= 0 :<= 0xFFFF"
reload: ":int :>= 0 :<= 0xFFFF"
rate: "72e6 / ((prescaler + 1) * (reload + 1))"
