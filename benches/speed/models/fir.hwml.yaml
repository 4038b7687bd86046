x: { input: hardware }
h: { type: "float[128]", value: "[sin(PI * (i + 1) / 129) / 64 for i in 0..128]" }
y: { formula: "dot(h, window(x, 128))", output: hardware }
