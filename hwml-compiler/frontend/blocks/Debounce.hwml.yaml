desc: Follows its input once that has held for a while.

_params:
  duration:
    desc: "`duration` is a time, such as `20 ms`, and cannot be negative"
    units: s
    required: true
    requires: duration >= 0

x: { input: parent }

y: { formula: "held(x, duration) ? true : held(!x, duration) ? false : prev.y", state: true }
