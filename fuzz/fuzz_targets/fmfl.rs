//! Any bytes as a component's FMFL file.
#![no_main]

const MODEL: &str = r#"{ "block": {
    "inputs": { "x": { "source": "user" }, "n": { "source": "user", "type": "int" }, "l": { "source": "user", "units": "mm" } },
    "nodes": { "k": { "value": 2.5 } },
    "outputs": { "y": {} },
    "fmfl": "block.fmfl"
} }"#;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    hwml_fuzz::save("block.fmfl", bytes);
    hwml_fuzz::exercise(&hwml_fuzz::save("main.hwml.json", MODEL), bytes.len());
});
