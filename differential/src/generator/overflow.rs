//! Chains of plain arithmetic that overflow easily. Generated code leaves most of their NaN tests
//! out, on the strength of one value at the end that is finite.

use std::path::Path;

use fastrand::Rng;

use super::{LINTS, file};

const GAINS: [&str; 7] = ["0.0", "0.125", "0.5", "-0.75", "-1", "3", "2e30"];

/// What has a faster form of its own in generated code.
const SHORTCUTS: &str = r#""turned": { "formula": "a * cos(clamp(b, -1e6, 1e6)) - sin(clamp(b, -1e6, 1e6))", "output": "log" },
  "either": { "formula": "a > 0 ? sin(atan(b)) : cos(atan(b))", "output": "log" },
  "far": { "formula": "hypot(a, b) > 4 || 0.5 >= hypot(b, 0.25)", "output": "log" },
  "first": { "formula": "tick == 0", "output": "log" },
  "taps": { "type": "float[40]", "value": "[1 / (i + 1) for i in 0..40]" },
  "smooth": { "formula": "dot(taps, window(atan(a), 40))", "output": "log" }"#;

/// A module whose output `y` comes from its input `x`, and whose states come from both.
fn section(rng: &mut Rng, has_range: bool) -> Vec<String> {
    let term = |rng: &mut Rng, names: &[&str]| {
        let (name, other) = (names[rng.usize(..names.len())], names[rng.usize(..names.len())]);
        match rng.u8(..12) {
            0 => format!("{name} * {other}"),
            1 => format!("{name} / (1.5 + {other})"),
            2 => format!("{name} * dt"),
            3 => format!("clamp({name}, -9, 9)"),
            4 => format!("abs({name})"),
            _ => format!("{} * {name}", GAINS[rng.usize(..GAINS.len())]),
        }
    };
    let range = if has_range { r#", "range": [-1e6, 1e6]"# } else { "" };
    let (through, kept) = (term(rng, &["x"]), term(rng, &["prev.z0", "prev.z1"]));
    let mut entries = vec![
        r#""x": { "input": "parent" }"#.to_owned(),
        format!(r#""y": {{ "formula": "x + {through} + {kept}", "state": true{range} }}"#),
    ];
    // `y` does not read the last three states, so it stays finite while they overflow.
    for (name, reads) in [
        ("z0", ["x", "y", "prev.z1"]),
        ("z1", ["x", "y", "y"]),
        ("large", ["2e30 * 2e7 * x", "2e30 * 2e7 * y", "2e30 * prev.large"]),
        ("larger", ["prev.large", "prev.large", "y"]),
        ("largest", ["prev.large", "prev.larger", "prev.largest"]),
    ] {
        let formula = format!("{} - {}", term(rng, &reads), term(rng, &reads));
        entries.push(format!(r#""{name}": {{ "formula": "{formula}", "state": true }}"#));
    }
    entries
}

/// Writes a project into `folder`. Every third has enough sections to be run in a loop.
pub fn project(seed: u64, folder: &Path) -> std::io::Result<()> {
    let (rng, is_long) = (&mut Rng::with_seed(seed), seed % 3 == 2);
    let count = if is_long { 120 } else { rng.usize(2..12) };
    let instance = |index: usize| {
        let fed_by = match index.checked_sub(1) {
            None => "a - b".to_owned(),
            Some(before) if is_long => format!("prev.p{before}.y / 8 + a"),
            Some(before) => format!("p{before}.y"),
        };
        format!(r#""p{index}": {{ "use": "part", "bind": {{ "x": "{fed_by}" }} }}"#)
    };
    let main = [
        format!(r#""_config": {{ "tickRate": 64, {LINTS} }}"#),
        r#""a": { "input": "hardware" }, "b": { "input": "hardware" }"#.to_owned(),
        format!(
            r#""_modules": {{ {} }}"#,
            Vec::from_iter((0..count).map(instance)).join(",\n    ")
        ),
        format!(r#""last": {{ "formula": "p{}.y", "output": "hardware" }}"#, count - 1),
        SHORTCUTS.to_owned(),
    ];
    std::fs::create_dir_all(folder)?;
    std::fs::write(folder.join("part.hwml.json"), file(&section(rng, is_long)))?;
    std::fs::write(folder.join("main.hwml.json"), file(&main))
}
