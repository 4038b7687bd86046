//! Any bytes as a model, in JSON if they start as an object and else in YAML.
#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    hwml_fuzz::save(
        "part.hwml.json",
        r#"{ "_params": { "k": { "default": 2 } }, "x": { "input": "parent" }, "y": { "formula": "k * x" } }"#,
    );
    let name = if bytes.starts_with(b"{") { "main.hwml.json" } else { "main.hwml.yaml" };
    hwml_fuzz::exercise(&hwml_fuzz::save(name, bytes), bytes.len());
});
