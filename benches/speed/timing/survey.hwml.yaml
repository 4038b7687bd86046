# The heavy scope: eight filtered harmonics, so 16 states and 17 calls of `sin`, `cos` or `sqrt`.
force: { input: parent }
re1: { formula: "lowpass(cos(1 * force), prev.re1, 0.01)", state: true }
im1: { formula: "lowpass(sin(1 * force), prev.im1, 0.01)", state: true }
re2: { formula: "lowpass(cos(2 * force), prev.re2, 0.01)", state: true }
im2: { formula: "lowpass(sin(2 * force), prev.im2, 0.01)", state: true }
re3: { formula: "lowpass(cos(3 * force), prev.re3, 0.01)", state: true }
im3: { formula: "lowpass(sin(3 * force), prev.im3, 0.01)", state: true }
re4: { formula: "lowpass(cos(4 * force), prev.re4, 0.01)", state: true }
im4: { formula: "lowpass(sin(4 * force), prev.im4, 0.01)", state: true }
re5: { formula: "lowpass(cos(5 * force), prev.re5, 0.01)", state: true }
im5: { formula: "lowpass(sin(5 * force), prev.im5, 0.01)", state: true }
re6: { formula: "lowpass(cos(6 * force), prev.re6, 0.01)", state: true }
im6: { formula: "lowpass(sin(6 * force), prev.im6, 0.01)", state: true }
re7: { formula: "lowpass(cos(7 * force), prev.re7, 0.01)", state: true }
im7: { formula: "lowpass(sin(7 * force), prev.im7, 0.01)", state: true }
re8: { formula: "lowpass(cos(8 * force), prev.re8, 0.01)", state: true }
im8: { formula: "lowpass(sin(8 * force), prev.im8, 0.01)", state: true }
level:
  formula: >-
    sqrt(re1 ** 2 + im1 ** 2 + re2 ** 2 + im2 ** 2 + re3 ** 2 + im3 ** 2 + re4 ** 2 + im4 ** 2
    + re5 ** 2 + im5 ** 2 + re6 ** 2 + im6 ** 2 + re7 ** 2 + im7 ** 2 + re8 ** 2 + im8 ** 2)
