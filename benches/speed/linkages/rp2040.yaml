# The system PLL of an RP2040 on a 12 MHz crystal.
refdiv: ":int :>= 1 :<= 63"
fbdiv: ":int :>= 16 :<= 320"
postdiv1: ":int :>= 1 :<= 7"
postdiv2: ":int :>= 1 :<= postdiv1"
reference: "12e6 / refdiv :>= 5e6"
vco: "reference * fbdiv :>= 750e6 :<= 1600e6"
rate: "vco / (postdiv1 * postdiv2)"
