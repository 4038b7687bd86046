//! Any bytes as an input trace, and as a `--set`. How the bytes arrive must not change the result.
#![no_main]

use std::io::Read;

use hwml_sim::trace::{DecimalMark, Inputs, Playback};
use hwml_sim::{Field, Kind};

fn play<'a>(bytes: impl Read + Send + 'a, inputs: &'a Inputs, mark: Option<DecimalMark>) -> String {
    let mut playback = match Playback::open(bytes, inputs, 10.0, mark) {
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
    seen
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let fields = [
        ("a.x", Kind::F64, Some("mm")),
        ("n", Kind::I32, Some("ms")),
        ("k", Kind::I64, None),
        ("b", Kind::Bool, None),
        ("s", Kind::Text, None),
        ("v[0]", Kind::F32, Some("degC")),
        ("a/c.q", Kind::I16F16, None),
    ];
    let fields = fields.map(|(path, kind, unit)| Field {
        path: path.to_owned(),
        kind,
        unit: unit.map(str::to_owned),
    });
    let inputs = Inputs::new(fields.into(), "main");
    let mark = [None, None, Some(DecimalMark::Point), Some(DecimalMark::Comma)][bytes.len() % 4];
    let (first, second) = bytes.split_at(bytes.len() / 2);
    assert_eq!(play(bytes, &inputs, mark), play(first.chain(second), &inputs, mark));
    let _ = inputs.assignment(&String::from_utf8_lossy(bytes));
});
