# The main PLL of an STM32F4, which must give USB its 48 MHz.
m: ":int :>= 2 :<= 63"
n: ":int :>= 50 :<= 432"
p: "2 * :int :>= 2 :<= 8"
q: ":int :>= 2 :<= 15"
input: "8e6 / m :>= 1e6 :<= 2e6"
vco: "input * n :>= 100e6 :<= 432e6"
usb: "vco / q := 48e6"
rate: "vco / p :<= 168e6"
