//! The units that are written beside a name or after a number, and their conversions.

use hwml_compiler::unit_system::{Conversion, Unit};

use crate::notice::{Notice, printable, quoted};

/// Splits `force [N]` and `force (N)`, but not `accel[0]`.
pub fn split_unit(heading: &str) -> Option<(&str, &str)> {
    let closing = heading.chars().next_back()?;
    let opening = [('[', ']'), ('(', ')'), ('（', '）'), ('［', '］')]
        .into_iter()
        .find(|pair| pair.1 == closing)?
        .0;
    let inside = &heading[..heading.len() - closing.len_utf8()];
    let mut depth = 1;
    let (at, _) = inside.char_indices().rfind(|&(_, character)| {
        depth += i32::from(character == closing) - i32::from(character == opening);
        depth == 0
    })?;
    let (name, unit) = (&inside[..at], inside[at + opening.len_utf8()..].trim());
    let is_index = opening == '[' && !name.ends_with(' ') && unit.parse::<usize>().is_ok();
    (!is_index).then_some((name.trim_end(), unit))
}

/// Whether `unit` is what a file writes for a column that has none.
pub fn is_blank(unit: &str) -> bool {
    matches!(unit, "" | "-")
}

/// The conversion from the unit `from` to the unit `to`, or `None` if none is needed.
pub fn conversion(from: &str, to: &str) -> Result<Option<Conversion>, Notice> {
    if from == to {
        return Ok(None);
    }
    let parse = |text| {
        Unit::parse(text)
            .map_err(|error| Notice::bad_input(format!("{} is not a unit: {error}", quoted(text))))
    };
    let conversion = parse(from)?.conversion_to(&parse(to)?).map_err(|error| {
        let notice = Notice::bad_input(printable(&error.to_string()));
        notice.help(format!("use a unit that converts to `{to}` (letter case counts), or none to take the numbers as `{to}`"))
    })?;
    Ok((!conversion.is_identity()).then_some(conversion))
}

/// The symbol for a logger's spelling of a unit of time, such as `msec` or `US`.
pub fn time_symbol(written: &str) -> Option<&'static str> {
    Some(match written.to_lowercase().as_str() {
        "s" | "sec" | "secs" | "second" | "seconds" => "s",
        "ms" | "msec" | "millis" | "millisecond" | "milliseconds" => "ms",
        "us" | "µs" | "μs" | "usec" | "micros" | "microsecond" | "microseconds" => "us",
        "ns" | "nsec" | "nanos" | "nanosecond" | "nanoseconds" => "ns",
        "min" | "mins" | "minute" | "minutes" => "min",
        "h" | "hr" | "hour" | "hours" => "h",
        _ => return None,
    })
}

/// The seconds in a time column's unit. A count of samples has a unit such as `0.5 ms`.
pub fn seconds_in(written: &str) -> Result<f64, Notice> {
    let counted =
        written.split_once(' ').and_then(|(count, unit)| Some((count.parse().ok()?, unit)));
    let (count, unit) =
        counted.filter(|&(count, _)| count > 0.0 && count < 1e9).unwrap_or((1.0, written));
    let conversion = conversion(time_symbol(unit).unwrap_or(unit), "s")?;
    Ok(count * conversion.map_or(1.0, |conversion| conversion.apply(1.0)))
}

/// Splits `2.5 ms` into its number and its unit.
pub fn split_quantity(text: &str) -> Option<(&str, &str)> {
    let ends = text.char_indices().take(400).map(|(at, _)| at);
    let is_number = |end: usize| {
        text[..end].ends_with(|c: char| c.is_ascii_digit())
            && text[..end].parse().is_ok_and(f64::is_finite)
    };
    let (number, unit) = text.split_at(ends.filter(|&end| is_number(end)).last()?);
    let unit = unit.trim();
    let is_unit = unit.starts_with(|c: char| c.is_alphabetic() || "%°".contains(c));
    (is_unit && text.parse::<f64>().is_err() && !text.starts_with("0x")).then_some((number, unit))
}

/// Reads a length of time such as `2.5s`, `100 ms` or `3`, in seconds.
pub fn read_seconds(text: &str) -> Result<f64, String> {
    let (amount, unit) = split_quantity(text.trim()).unwrap_or((text.trim(), "s"));
    let seconds = match (amount.parse::<f64>(), conversion(unit, "s")) {
        (Ok(amount), Ok(conversion)) => {
            conversion.map_or(amount, |conversion| conversion.apply(amount))
        }
        _ => f64::NAN,
    };
    if (0.0..f64::INFINITY).contains(&seconds) {
        Ok(seconds)
    } else {
        Err("expected a time such as 2.5s, 100ms, 5min or 1h".to_owned())
    }
}
