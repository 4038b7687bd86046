# Three ways to debounce a contact.
_config: { tickRate: 1000 }
contact: { input: hardware, type: bool }
charge: { formula: "clamp(prev.charge + (contact ? 1 : -1), 0, 200)", state: true }
byCharge: { formula: charge == 200 || (prev.byCharge && charge > 0), state: true }
byTimer: { formula: "elapsed(contact) >= 20 ms ? contact : prev.byTimer", state: true }
history: { formula: "(prev.history << 1 | (contact ? 1 : 0)) & 255", state: true }
byBits: { formula: history == 255 || (prev.byBits && history != 0), state: true }
_assert:
  chargeIsSlow: "!falling(byCharge) || held(prev.byCharge, 199 ms)"
  chargeFollows: "!held(contact, 200 ms) || byCharge"
  timerIsSlow: "!rising(byTimer) || held(contact, 20 ms)"
  timerFollows: "!held(!contact, 20 ms) || !byTimer"
  bitsAreSlow: "!rising(byBits) || held(contact, 7 ms)"
  bitsMatchDelay: "!rising(byBits) || delay(contact, 7)"
  wrongChargeNeedsNoBreak: "!rising(byCharge) || held(contact, 199 ms)"
  wrongBitsMatchLongerDelay: "!rising(byBits) || delay(contact, 8)"
