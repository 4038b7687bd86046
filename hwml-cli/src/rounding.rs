//! Short numbers for people to read. Traces keep every digit.

use hwml_sim::{Field, Value};

/// A value of `field` as text: rounded if it is a `float`, and by its name if it is an enum.
pub fn for_people(field: &Field, value: &Value) -> String {
    if let Some(name) = field.name_of(value) {
        return name.to_owned();
    }
    match value {
        Value::Double(_) | Value::Single(_) | Value::Fixed(_) => rounded(value.to_f64()),
        Value::Int(_) | Value::Bool(_) | Value::Text(_) => value.to_string(),
    }
}

/// A number to six significant digits, for people to read.
pub fn rounded(value: f64) -> String {
    rounded_to(6, value)
}

/// A number to `digits` significant digits, with no zeros at its end.
pub fn rounded_to(digits: usize, value: f64) -> String {
    let short: f64 = format!("{value:.*e}", digits - 1).parse().unwrap_or(value);
    if short == 0.0 || !short.is_finite() || (1e-4..1e9).contains(&short.abs()) {
        format!("{}", short + 0.0)
    } else {
        format!("{short:e}")
    }
}

/// A count with commas between its thousands, and its noun.
pub fn counted(count: u64, noun: &str) -> String {
    let digits = count.to_string();
    let groups: Vec<_> = digits.as_bytes().rchunks(3).rev().map(String::from_utf8_lossy).collect();
    format!("{} {noun}{}", groups.join(","), if count == 1 { "" } else { "s" })
}
