//! Any text as a formula, among signals of each type and of a few units.
#![no_main]

libfuzzer_sys::fuzz_target!(|formula: &str| {
    let model = serde_json::json!({
        "_types": { "P": { "fields": { "u": "float", "k": "int" } }, "G": { "enum": ["off", "low", "high"] } },
        "g": { "input": "user", "type": "G" },
        "x": { "input": "user" },
        "n": { "input": "user", "type": "int" },
        "b": { "input": "user", "type": "bool" },
        "s": { "input": "user", "type": "string" },
        "p": { "input": "user", "type": "P" },
        "l": { "input": "user", "units": "mm", "range": [0, 10] },
        "t": { "input": "user", "units": "degC" },
        "a": [1, 2.5, 4],
        "m": { "w": { "input": "user", "units": "rpm", "clamp": [-9, 9] } },
        "y": { "formula": formula, "state": true },
    });
    hwml_fuzz::exercise(&hwml_fuzz::save("main.hwml.json", model.to_string()), formula.len());
});
