//! Random modules, and projects made of them. A seed fixes each.

pub mod arrays;
mod formula;
pub mod overflow;
pub mod timing;

use std::path::Path;

use fastrand::Rng;

pub use formula::{Formula, Type, WORDS, XS, YS};

/// The types of a module's inputs, which are its first signals.
pub const INPUTS: [Type; 6] =
    [Type::Float, Type::Float, Type::Int, Type::Int, Type::Bool, Type::Text];
/// The default of a module's parameter `gain`.
pub const GAIN: f64 = 1.5;

/// The units of ports, each with the `uom` quantity and unit that an application would use.
pub const UNITS: &[(&str, &str, &str)] = &[
    ("mm", "Length", "length::millimeter"),
    ("m", "Length", "length::meter"),
    ("in", "Length", "length::inch"),
    ("lbf", "Force", "force::pound_force"),
    ("deg", "Angle", "angle::degree"),
    ("rpm", "AngularVelocity", "angular_velocity::revolution_per_minute"),
    ("%", "Ratio", "ratio::percent"),
    ("degC", "ThermodynamicTemperature", "thermodynamic_temperature::degree_celsius"),
    ("degF", "ThermodynamicTemperature", "thermodynamic_temperature::degree_fahrenheit"),
];

/// An entry for `_config`. Random formulas mix `dt` and `time` with anything, and units change no number.
pub const LINTS: &str = r#""lints": { "unit-mismatch": "allow" }"#;

/// A signal of a random module.
#[derive(Clone, Debug)]
pub struct Signal {
    /// Its type.
    pub ty: Type,
    /// Its formula, unless it is an input.
    pub formula: Option<Formula>,
    /// Its `range`.
    pub range: Option<[i64; 2]>,
    /// Its `clamp`.
    pub clamp: Option<[i64; 2]>,
    /// Its `units`.
    pub unit: Option<&'static str>,
}

/// A module of [`INPUTS`] and `cells` formulas. A `risk` of 1 faults often, and one of 0 hardly ever.
pub fn module(rng: &mut Rng, cells: usize, risk: f64) -> Vec<Signal> {
    let choices = [
        Type::Float,
        Type::Float,
        Type::Float,
        Type::Float,
        Type::Int,
        Type::Int,
        Type::Bool,
        Type::Text,
    ];
    let mut types = INPUTS.to_vec();
    types.extend((0..cells).map(|_| choices[rng.usize(..choices.len())]));
    let signal = |(earlier, &ty): (usize, &Type)| {
        let formula = (earlier >= INPUTS.len())
            .then(|| formula::Maker { rng, types: &types, earlier, risk }.of(ty, 3));
        let mut bounds = |chance: f64| {
            (matches!(ty, Type::Int | Type::Float) && rng.f64() < chance)
                .then(|| [rng.i64(-20..=0), rng.i64(0..=20)])
        };
        Signal {
            ty,
            formula,
            range: bounds(0.2),
            clamp: bounds(if risk < 0.1 { 0.9 } else { 0.3 }),
            unit: None,
        }
    };
    types.iter().enumerate().map(signal).collect()
}

/// The entries of a module's file. Each cell for which `is_output` holds is an output.
pub fn entries(signals: &[Signal], is_output: impl Fn(usize) -> bool) -> Vec<String> {
    let entry = |(index, signal): (usize, &Signal)| {
        let ty = ["bool", "int", "float", "string"][signal.ty as usize];
        let mut keys = vec![format!(r#""type": "{ty}", "state": true"#)];
        keys.push(signal.formula.as_ref().map_or(r#""input": "hardware""#.to_owned(), |formula| {
            format!(r#""formula": "{formula}""#)
        }));
        keys.extend(signal.range.map(|ends| format!(r#""range": {ends:?}"#)));
        keys.extend(signal.clamp.map(|ends| format!(r#""clamp": {ends:?}"#)));
        keys.extend(signal.unit.map(|unit| format!(r#""units": "{unit}""#)));
        keys.extend(is_output(index).then(|| r#""output": "log""#.to_owned()));
        format!(r#""s{index}": {{ {} }}"#, keys.join(", "))
    };
    let parameters = format!(r#""_params": {{ "gain": {{ "default": {GAIN} }} }}"#);
    signals.iter().enumerate().map(entry).chain([parameters]).collect()
}

/// A file of `entries`.
pub fn file(entries: &[String]) -> String {
    format!("{{\n  {}\n}}\n", entries.join(",\n  "))
}

/// Conversions between units and types, structs and arrays, all fed by the signals around them.
const FIXTURES: &str = r#""_types": {
    "Pair": { "fields": { "level": { "default": 0.5 }, "taps": { "type": "Taps" }, "mode": { "default": "idle" } } },
    "Taps": { "array": "int", "length": 3 }
  },
  "pair": { "input": "user", "type": "Pair" },
  "spare": { "type": "Pair", "value": { "taps": [1, 2, 3] } },
  "held": { "formula": "s4 ? pair : s0 > 0 ? prev.held : spare", "type": "Pair", "state": true, "output": "log" },
  "taps": { "formula": "[s2, prev.taps[0], held.taps[s3 %% 3]]", "state": true, "clamp": [-9, 9], "output": "log" },
  "inches": { "formula": "raw(s0)", "units": "in" },
  "warm": { "formula": "raw(s1)", "units": "degF" },
  "sum": { "formula": "to(inches, 'mm') + gauge.length", "units": "mm", "output": "log" },
  "gauge": {
    "inputs": {
      "length": { "units": "mm", "bind": "inches" },
      "warmth": { "units": "K", "bind": "warm" },
      "steps": { "type": "int", "units": "cm", "bind": "inches" }
    },
    "outputs": { "metres": { "units": "m", "from": "length" }, "warmth": { "units": "degC" }, "steps": {} }
  }"#;

/// An enum as an input, a state and an element; noise; and the functions without memory.
const TIMING_FIXTURES: &str = r#""_types": { "Gear": { "enum": ["park", "forward", "reverse"] } },
  "gear": { "input": "user", "type": "Gear" },
  "word": { "input": "user", "type": "string" },
  "counter": { "input": "user", "type": "int", "state": true },
  "kept": { "formula": "s0 > 1 ? gear : s1 > 3 ? 'reverse' : prev.kept", "type": "Gear", "state": true, "output": "log" },
  "gears": { "formula": "[delay(kept, 6), window(gear, 2)[1], 'forward']", "output": "log" },
  "echo": { "formula": "delay(word, 7, 'none')", "output": "log" },
  "hiss": { "formula": "noise() + uniform() * match gears[counter %% 3] { park => 0, forward | reverse => 2 }", "output": "log" },
  "turns": { "formula": "wrap(s0, -0.5, 1.5) + wrap(counter, 2, 7) + wrapdiff(counter, prev.counter, 5)", "output": "log" },
  "map": { "formula": "interp2(s0, s1, [0, 1, 4], [3, -1], [[1, s1], [2, 5], [s0, -3]]) + interp(s0, [0, 2], [s1, 1])", "output": "log" },"#;

/// Writes a project of [`arrays`] into `folder`. Every fifth is too large for one function.
pub fn array_project(seed: u64, folder: &Path) -> std::io::Result<()> {
    let model =
        arrays::Model::random(&mut Rng::with_seed(seed), if seed % 5 == 2 { 30 } else { 7 });
    std::fs::create_dir_all(folder)?;
    std::fs::write(folder.join("main.hwml.json"), model.file(false))
}

/// Writes a project into `folder`. By the seed it is small, too large for one function, made of
/// enough instances to be run in loops, or a small or a large [`timing`] model.
pub fn project(seed: u64, folder: &Path) -> std::io::Result<()> {
    let rng = &mut Rng::with_seed(seed);
    std::fs::create_dir_all(folder)?;
    if let kind @ (5 | 6) = seed % 7 {
        let (size, risk) =
            if kind == 6 && seed.is_multiple_of(2) { (150, 0.03) } else { (24, 0.3) };
        return std::fs::write(
            folder.join("main.hwml.json"),
            timing::Model::random(rng, size, risk).file(TIMING_FIXTURES),
        );
    }
    let (cells, instances, risk) = match seed % 7 {
        3 => (130, 0, 0.005),
        4 => (4, rng.usize(60..80), 0.02),
        _ => (rng.usize(4..14), rng.usize(..3), 0.15),
    };
    let mut signals = module(rng, cells, risk);
    for input in signals.iter_mut().take_while(|signal| signal.ty == Type::Float) {
        input.unit = rng.choice(UNITS).map(|&(unit, ..)| unit);
    }
    let mut main = entries(&signals, |index| index % 2 == 0);
    main.push(FIXTURES.to_owned());
    main.push(format!(
        r#""_config": {{ "allowNaN": {}, "allowInfinity": {}, "firstDt": {}, "tickRate": 64, {LINTS} }}"#,
        rng.u8(..4) == 0,
        rng.u8(..4) != 0,
        rng.u8(..2)
    ));

    let shown = rng.usize(INPUTS.len()..INPUTS.len() + 12);
    let mut part = loop {
        let part = entries(&module(rng, 10, risk), |index| index == shown);
        // An index into an array of signals would keep the instances out of a loop.
        if seed % 14 != 4 || !part.iter().any(|entry| entry.contains("][")) {
            break part;
        }
    };
    part.push(r#""lead": { "formula": "prev.s0 * gain", "state": true }"#.to_owned());
    part.push(r#""total": { "formula": "clamp(prev.total + s0 - s1, -50, 50)", "state": true, "range": [-20, 20] }"#.to_owned());
    let stride = rng.usize(1..4);
    let instance = |index: usize| {
        // A neighbour is read in the same tick and from the tick before, and `s2` is left external.
        let (near, far) = (index.saturating_sub(1), index * stride % instances);
        let binds = format!(
            r#""s0": "p{near}.lead + s0", "s1": "prev.p{far}.total", "s3": "s3", "s4": "s4", "s5": "s5""#
        );
        format!(
            r#""p{index}": {{ "use": "part", "config": {{ "gain": {} }}, "bind": {{ {binds} }} }}"#,
            0.25 + index as f64 / 8.0
        )
    };
    main.push(format!(
        r#""_modules": {{ {} }}"#,
        (0..instances).map(instance).collect::<Vec<_>>().join(",\n    ")
    ));
    let totals: String = (0..instances).map(|index| format!(" + p{index}.total")).collect();
    main.push(format!(r#""overall": {{ "formula": "0.5{totals}", "output": "log" }}"#));

    std::fs::write(folder.join("part.hwml.json"), file(&part))?;
    std::fs::write(folder.join("main.hwml.json"), file(&main))
}
