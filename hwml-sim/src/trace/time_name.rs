//! Recognizes the names that loggers give their time column, such as `TimeUS` and `t [s]`.

use super::column::Column;
use super::dates;
use super::units::{is_blank, seconds_in, split_unit, time_symbol};

/// The first four can mean nothing but a time, so [`mentions_time`] looks only for those.
const NOUNS: [&str; 11] = [
    "time",
    "timestamp",
    "timestamps",
    "stamp",
    "ts",
    "t",
    "elapsed",
    "uptime",
    "runtime",
    "date",
    "datetime",
];
/// The words that may go with one of [`NOUNS`]. With any other, as in `rise time`, the column is a
/// measurement.
const QUALIFIERS: [&str; 22] = [
    "abs",
    "absolute",
    "boot",
    "epoch",
    "from",
    "in",
    "iso",
    "local",
    "log",
    "of",
    "record",
    "rel",
    "relative",
    "run",
    "sim",
    "simulation",
    "since",
    "system",
    "test",
    "total",
    "unix",
    "utc",
];
/// Instruments call their time axis by these names. Only a unit of time shows that it is one.
const AXES: [&str; 6] = ["", "x", "x-axis", "x_value", "source", "index"];

/// How sure it is that a column holds the time.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sign<'a> {
    /// It does, in this unit.
    Unit(&'a str),
    /// It does, as dates or as times of day.
    Calendar,
    /// It may. This is its likely unit, if its name suggests one.
    Unsure(Option<&'a str>),
}

/// Splits a name at punctuation, and where a small letter meets a capital.
fn words(name: &str) -> Vec<&str> {
    let mut words = Vec::new();
    for mut run in name.split(|c: char| !c.is_alphanumeric()).filter(|run| !run.is_empty()) {
        while let Some(at) = (run.as_bytes().windows(2))
            .position(|pair| pair[0].is_ascii_lowercase() && pair[1].is_ascii_uppercase())
        {
            words.push(&run[..=at]);
            run = &run[at + 1..];
        }
        words.push(run);
    }
    words
}

fn is_one_of(list: &[&str], word: &str) -> bool {
    list.iter().any(|known| known.eq_ignore_ascii_case(word))
}

/// The unit of time that ends a name, as in `time_ms`.
pub fn unit_suffix(name: &str) -> Option<&'static str> {
    words(name).last().and_then(|word| time_symbol(word))
}

/// Whether a name speaks of a time at all, as `gps_time` and `rise time` do.
pub fn mentions_time(name: &str) -> bool {
    words(name).iter().any(|word| is_one_of(&NOUNS[..4], word))
}

/// Whether `column` surely holds the time, in a unit that it states.
pub fn is_time_with_unit(column: &Column) -> bool {
    matches!(recognize(column), Some(Sign::Unit(_)))
}

/// Whether `column` holds the time, by its name, its unit and its first cell.
pub fn recognize(column: &Column) -> Option<Sign<'_>> {
    let (name, bracketed) = split_unit(&column.name).unzip();
    let name = name.unwrap_or(&column.name);
    let written = bracketed.or(column.unit.as_deref()).filter(|unit| !is_blank(unit));
    let unit = written.filter(|unit| seconds_in(unit).is_ok());
    if is_one_of(&AXES, name) {
        return unit.map(Sign::Unit);
    }
    let mut words = words(name);
    let suffix = unit_suffix(name).inspect(|_| words.truncate(words.len() - 1));
    if words.is_empty() {
        // `millis` is a clock, but `second` may be one part of a time of day.
        return suffix.filter(|unit| !["min", "h"].contains(unit)).map(|_| Sign::Unsure(suffix));
    }
    let is_known = |word: &&str| is_one_of(&NOUNS, word) || is_one_of(&QUALIFIERS, word);
    if !words.iter().all(is_known) || !words.iter().any(|word| is_one_of(&NOUNS, word)) {
        return None;
    }
    // `T` is more often a temperature or a period, and `t_min` a lowest temperature.
    let is_doubtful = words.contains(&"T")
        || (words.contains(&"t") && suffix.is_some_and(|unit| ["min", "h"].contains(&unit)));
    match unit.or(suffix.filter(|_| written.is_none())) {
        _ if dates::has_time_of_day(&column.sample) => Some(Sign::Calendar),
        Some(unit) if is_doubtful => Some(Sign::Unsure(Some(unit))),
        Some(unit) => Some(Sign::Unit(unit)),
        None if is_doubtful || (written.is_some() && words == ["t"]) => None,
        None => Some(Sign::Unsure(match name {
            "%time" => Some("ns"),
            "t" | "__time" => Some("s"),
            _ => None,
        })),
    }
}
