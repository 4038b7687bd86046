pwm:
  _linkages:
    clock: 1000000
    period: ":int :>= 10 :<= 1000"
    frequency: "clock / period :~ 3000"
adc:
  _linkages:
    gain: "[1, 2, 4, 8][:int] :~ 2"
fixed:
  _linkages:
    type: ":int :> 6"
    third: "type / 3 :~ 2"

duty: { input: user, value: 0.5, range: [0, 1] }
compare: { formula: "round(duty * pwm.period)", output: hardware }
retuned: { formula: "pwm.period != prev.pwm.period", state: true, output: log }
share: { formula: "100 // (adc.gain - 1)", output: log }
_assert:
  fits: "compare <= 1000"
