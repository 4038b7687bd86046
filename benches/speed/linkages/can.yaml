# CAN bit timing on a 42 MHz bus, sampled as near to 87.5% as can be.
prescaler: ":int :>= 1 :<= 1024"
segment1: ":int :>= 1 :<= 16"
segment2: ":int :>= 1 :<= 8"
jump: ":int :>= 1 :<= 4 :<= segment2 :~ 4"
quanta: "1 + segment1 + segment2 :>= 8"
samplePoint: "(1 + segment1) / quanta :~ 0.875"
rate: "42e6 / (prescaler * quanta)"
