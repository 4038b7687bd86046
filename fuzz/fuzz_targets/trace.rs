//! Any bytes as an input trace, and as a `--set`. How the bytes arrive must not change the result.
#![no_main]

use std::io::Read;
use std::sync::{Arc, LazyLock};

use hwml_compiler::design::EnumType;
use hwml_sim::trace::{DecimalMark, Inputs, Playback, ReadOptions};
use hwml_sim::{Field, Kind};

static GEAR: LazyLock<Arc<EnumType>> = LazyLock::new(|| {
    let model = r#"{ "_types": { "Gear": { "enum": ["park", "low", "high"] } }, "x": 1 }"#;
    let entry = hwml_fuzz::save("main.hwml.json", model);
    let program = hwml_compiler::compile(&entry, &Default::default()).program.unwrap();
    Arc::clone(program.types[0].ty.as_enum().unwrap())
});

fn field((path, kind, unit): (&str, Kind, Option<&str>)) -> Field {
    let choices = (kind == Kind::Enum).then(|| Arc::clone(&GEAR));
    Field { path: path.to_owned(), kind, unit: unit.map(str::to_owned), choices }
}

fn play(bytes: impl Read + Send, inputs: &Arc<Inputs>, options: &ReadOptions) -> String {
    let mut playback = match Playback::open(bytes, Arc::clone(inputs), 10.0, options) {
        Ok(playback) => playback,
        Err(notice) => return format!("{notice:?}"),
    };
    let mut seen = String::new();
    for _ in 0..50 {
        let step = playback.advance(|position, value| seen += &format!("{position}={value} "));
        seen += &format!("{step:?}");
        if step.map_or(true, |step| step.past_end) {
            break;
        }
    }
    seen + &format!("{:?} {}", playback.skipped(), playback.census().mapping_advice("k"))
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let fields = [
        ("a.x", Kind::F64, Some("mm")),
        ("n", Kind::I32, Some("ms")),
        ("k", Kind::I64, None),
        ("b", Kind::Bool, None),
        ("s", Kind::Text, None),
        ("v[0]", Kind::F32, Some("degC")),
        ("v[1]", Kind::F32, Some("degC")),
        ("gear", Kind::Enum, None),
        ("a/c.q", Kind::I16F16, None),
    ];
    let buffers = [
        vec![field(("bytes", Kind::I64, None))],
        vec![field(("notes", Kind::Text, None))],
        vec![field(("moves.to", Kind::F64, Some("mm"))), field(("moves.gear", Kind::Enum, None))],
    ];
    let inputs = Arc::new(Inputs::with_buffers(fields.map(field).into(), buffers.into(), "main"));
    let decimal = [None, None, Some(DecimalMark::Point), Some(DecimalMark::Comma)][bytes.len() % 4];
    let (time, maps) = match bytes.len() % 7 {
        0 => (Some("timestamp [us]".to_owned()), Vec::new()),
        1 => (None, vec!["CH1=a.x [m]".to_owned()]),
        _ => (None, Vec::new()),
    };
    let options = ReadOptions { decimal, time, maps, sheet: None, is_pipe: bytes.len() % 5 == 0 };
    let (first, second) = bytes.split_at(bytes.len() / 2);
    assert_eq!(play(bytes, &inputs, &options), play(first.chain(second), &inputs, &options));
    let _ = inputs.assignment(&String::from_utf8_lossy(bytes));
});
