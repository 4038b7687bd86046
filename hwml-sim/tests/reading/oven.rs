//! The inputs of an oven, and files played into them.

use std::io::{self, Read};
use std::sync::Arc;

use hwml_sim::notice::Notice;
use hwml_sim::trace::{Inputs, Playback, ReadOptions};
use hwml_sim::{Field, Kind};

pub const ONE_SKIPPED: &str = "1 row was skipped: a later row replaced it before a tick saw it";

pub fn oven() -> Inputs {
    let field = |path: &str, kind, unit: Option<&str>| Field {
        path: path.to_owned(),
        kind,
        unit: unit.map(str::to_owned),
        choices: None,
    };
    let fields = vec![
        field("oven.heat", Kind::F64, Some("degC")),
        field("oven.trays", Kind::I64, None),
        field("oven.shut", Kind::Bool, None),
        field("recipe", Kind::Text, None),
        field("belt.speed[0]", Kind::F32, Some("mm/s")),
        field("belt.speed[1]", Kind::F32, Some("mm/s")),
        field("fan_supply", Kind::F64, Some("mV")),
    ];
    Inputs::new(fields, "main")
}

/// Gives its bytes one at a time, as a slow pipe might.
struct Trickle<'a>(&'a [u8]);

impl Read for Trickle<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let length = buffer.len().min(1);
        self.0.read(&mut buffer[..length])
    }
}

/// Each tick's values at 10 Hz, joined by spaces, and then the warnings.
pub fn ticks(
    bytes: impl Read + Send,
    options: &ReadOptions,
) -> Result<(Vec<String>, Vec<Notice>), Notice> {
    let inputs = Arc::new(oven());
    let mut held = vec![None; inputs.fields().len()];
    let mut playback = Playback::open(bytes, inputs, 10.0, options)?;
    let mut ticks = Vec::new();
    while ticks.len() < 100 {
        let step = playback.advance(|position, value| held[position] = Some(value.to_string()))?;
        if step.past_end {
            break;
        }
        let dt = step.dt.map(|dt| format!("dt={dt}"));
        ticks.push(held.iter().cloned().chain([dt]).flatten().collect::<Vec<_>>().join(" "));
    }
    let skipped = playback.skipped().warning();
    Ok((ticks, playback.warnings().chain(skipped).collect()))
}

/// The ticks and then each warning's message, joined by `|`.
pub fn play(bytes: impl Read + Send, options: &ReadOptions) -> Result<String, Notice> {
    let (mut ticks, warnings) = ticks(bytes, options)?;
    ticks.extend(warnings.into_iter().map(|warning| warning.message));
    Ok(ticks.join("|"))
}

#[track_caller]
pub fn read(bytes: impl AsRef<[u8]>) -> String {
    let whole = play(bytes.as_ref(), &ReadOptions::default()).unwrap();
    assert_eq!(play(Trickle(bytes.as_ref()), &ReadOptions::default()).unwrap(), whole);
    whole
}

/// The options for `flags` such as `time t [ms]` and `map CH1=heat`.
pub fn options(flags: &[&str]) -> ReadOptions {
    let values =
        |flag| flags.iter().filter_map(move |text| Some(text.strip_prefix(flag)?.to_owned()));
    let (time, sheet) = (values("time ").next(), values("sheet ").next());
    ReadOptions { time, sheet, maps: values("map ").collect(), ..ReadOptions::default() }
}

/// The ticks and then each warning's code, joined by `|`.
#[track_caller]
pub fn read_with(bytes: impl AsRef<[u8]>, flags: &[&str]) -> String {
    let (mut ticks, warnings) = ticks(bytes.as_ref(), &options(flags)).unwrap();
    ticks.extend(warnings.iter().map(|warning| warning.topic.code().to_owned()));
    ticks.join("|")
}

#[track_caller]
pub fn refused_with(bytes: impl AsRef<[u8]>, flags: &[&str], words: &str) -> Notice {
    let notice = play(bytes.as_ref(), &options(flags)).unwrap_err();
    let text = format!("{} {}", notice.message, notice.help.as_deref().unwrap_or_default());
    assert!(text.contains(words), "{text}");
    notice
}

#[track_caller]
pub fn refused(bytes: impl AsRef<[u8]>, line: Option<u64>, words: &str) -> Notice {
    let notice = refused_with(bytes, &[], words);
    assert_eq!(notice.place.line, line, "{notice:?}");
    notice
}
