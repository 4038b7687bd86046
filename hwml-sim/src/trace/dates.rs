//! Reads ISO 8601 dates and times of day.

use jiff::SignedDuration;
use jiff::civil::{DateTime, Time};
use jiff::fmt::temporal::Pieces;

use super::stamp::{Clock, Stamp};

/// Reads `2025-05-04T08:00:59.98Z` and its relatives, or a time such as `8:00:59.98`.
pub fn read(text: &str) -> Option<Stamp> {
    date_and_time(text).or_else(|| time_of_day(text))
}

/// Whether `text` is a time of day, with or without a date.
pub fn has_time_of_day(text: &str) -> bool {
    read(text).is_some_and(|stamp| stamp.clock() != Clock::Day)
}

/// Whether `text` is a date alone. A workbook gives that as the date's midnight.
pub fn is_day(text: &str) -> bool {
    clock_of(text.trim_end_matches("T00:00:00.000")) == Some(Clock::Day)
}

/// Which kind of date or time `text` is, if any.
pub fn clock_of(text: &str) -> Option<Clock> {
    read(text).map(Stamp::clock)
}

fn date_and_time(text: &str) -> Option<Stamp> {
    // With the year in front, slashes leave no doubt about the order of day and month.
    if text.as_bytes().get(4) == Some(&b'/') {
        return date_and_time(&text.replacen('/', "-", 2));
    }
    // Digits alone are a number, although ISO 8601 allows them as a date.
    if text.as_bytes().get(4) != Some(&b'-') && !text.contains('T') {
        return None;
    }
    let in_utc = text.strip_suffix(" UTC");
    let pieces = Pieces::parse(in_utc.unwrap_or(text)).ok()?;
    let offset = pieces.to_numeric_offset().map(|offset| offset.seconds()).or(in_utc.map(|_| 0));
    let clock = match (pieces.time(), offset) {
        (None, _) => Clock::Day,
        (Some(_), None) => Clock::Local,
        (Some(_), Some(_)) => Clock::Universal,
    };
    let written = DateTime::from_parts(pieces.date(), pieces.time().unwrap_or(Time::MIN));
    let offset = SignedDuration::from_secs(offset.unwrap_or(0).into());
    Some(Stamp::of_nanoseconds((written.duration_since(DateTime::ZERO) - offset).as_nanos(), clock))
}

/// The hours may pass 23, as a stopwatch's do. `12:30` is refused: it could be minutes and seconds.
fn time_of_day(text: &str) -> Option<Stamp> {
    let (hours, rest) = text.split_once(':').filter(|(_, rest)| rest.contains(':'))?;
    let hours: u32 = hours.parse().ok()?;
    let is_plain = rest.bytes().all(|byte| byte.is_ascii_digit() || b":.,".contains(&byte));
    let within_hour: Time = format!("00:{rest}").parse().ok().filter(|_| is_plain)?;
    let since = SignedDuration::from_hours(hours.into()) + within_hour.duration_since(Time::MIN);
    Some(Stamp::of_nanoseconds(since.as_nanos(), Clock::TimeOfDay))
}
