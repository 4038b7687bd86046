//! Reads one cell as a value of its input's type.

use hwml_rt::Text;

use super::binding::{Binding, Target};
use super::row::Row;
use super::stamp::{Stamp, epoch_unit};
use super::units::split_quantity;
use super::{dates, spreadsheet};
use crate::notice::{Notice, quoted};
use crate::value::{Kind, Value};

/// No clock in seconds reads more than this. A Unix time in milliseconds does.
const MOST_SECONDS: f64 = 1e11;

impl Binding {
    /// Reads `text` into `row`; a number must be in Rust's syntax. Errors quote `written`, the cell
    /// as the user wrote it.
    #[inline]
    pub fn read(&self, text: &str, written: &str, row: &mut Row) -> Result<(), Notice> {
        self.store(text, row).map_err(|flaw| flaw.notice(written, self))
    }

    /// As [`Binding::read`], but returns false and builds no error, so the caller can try again.
    #[inline]
    pub fn try_read(&self, text: &str, row: &mut Row) -> bool {
        self.store(text, row).is_ok()
    }

    /// Splits the cell of an array, `5 6` or `[5, 6]`, into its elements, each with its binding.
    pub fn elements<'a>(&self, cell: &'a str) -> Result<Vec<(Self, &'a str)>, Notice> {
        let is_bracketed = cell.starts_with('[');
        let is_gap = |c: char| c.is_whitespace() || (is_bracketed && "[],".contains(c));
        let texts = cell.split(is_gap).filter(|text| !text.is_empty());
        if texts.clone().count() != self.target.positions().len() {
            return Err(Flaw::NotAnArray
                .notice(cell, self)
                .help("put a space between each two values"));
        }
        let bindings =
            self.target.positions().map(|at| Self { target: Target::Input(at), ..*self });
        Ok(bindings.zip(texts).collect())
    }

    #[inline(always)]
    fn store(&self, text: &str, row: &mut Row) -> Result<(), Flaw> {
        match self.target {
            Target::Input(position) => row.values.push((position, self.value(text)?)),
            Target::Dt => row.dt = Some(self.real(text)?),
            Target::Time => row.time = Some(self.time(text)?),
            Target::Day => row.day = Some(self.time(text)?),
            Target::Array { .. } => return Err(Flaw::NotAnArray),
            Target::Tick => {}
        }
        Ok(())
    }

    #[inline]
    fn time(&self, text: &str) -> Result<Stamp, Flaw> {
        if self.kind == Kind::Text {
            return dates::read(text.trim()).ok_or(Flaw::Unreadable);
        }
        match (number(text)?, self.unit_seconds) {
            (value, None) if value > MOST_SECONDS && value.is_finite() => {
                Err(Flaw::NotSeconds(value))
            }
            (value, unit) => Stamp::new(text, value, unit.unwrap_or(1.0)).ok_or(Flaw::Unreadable),
        }
    }

    #[inline]
    fn value(&self, text: &str) -> Result<Value, Flaw> {
        let fixed = |end: f64| {
            let value = self.real(text)?;
            if (-end..=end).contains(&value) {
                Ok(Value::Double(value))
            } else {
                Err(Flaw::TooLarge)
            }
        };
        match self.kind {
            Kind::F64 => self.real(text).map(Value::Double),
            Kind::F32 => {
                let wide = self.real(text)?;
                // Rounding the decimal twice can miss the nearest `f32`.
                let direct = text.parse().ok().filter(|_| self.conversion.is_none());
                let narrow = direct.unwrap_or(wide as f32);
                if narrow.is_finite() == wide.is_finite() {
                    Ok(Value::Single(narrow))
                } else {
                    Err(Flaw::TooLarge)
                }
            }
            Kind::I16F16 => fixed(32_768.0),
            Kind::I32F32 => fixed(2_147_483_648.0),
            Kind::I64 => self.whole(text).map(Value::Int),
            Kind::I32 => match i32::try_from(self.whole(text)?) {
                Ok(value) => Ok(Value::Int(value.into())),
                Err(_) => Err(Flaw::TooLarge),
            },
            Kind::Bool => boolean(text).map(Value::Bool).ok_or(Flaw::Unreadable),
            Kind::Text => Text::new(text).map(Value::Text).map_err(|_| Flaw::TooLarge),
            // Only `Inputs::read` knows the names.
            Kind::Enum => Err(Flaw::Unreadable),
        }
    }

    #[inline]
    fn real(&self, text: &str) -> Result<f64, Flaw> {
        let value = number(text)?;
        Ok(self.conversion.map_or(value, |conversion| conversion.apply(value)))
    }

    fn whole(&self, text: &str) -> Result<i64, Flaw> {
        if self.conversion.is_none() {
            if let Ok(value) = text.parse() {
                return Ok(value);
            }
            let digits =
                text.split_once('.').filter(|(_, zeros)| zeros.bytes().all(|byte| byte == b'0'));
            let exact = match text.strip_prefix("0x") {
                Some(hex) => u64::from_str_radix(hex, 16).ok().map(|bits| bits as i64),
                None => digits.map_or(text, |(digits, _)| digits).parse().ok(),
            };
            if let Some(value) = exact {
                return Ok(value);
            }
        }
        let value = self.real(text)?;
        let slack = if self.conversion.is_some() { 1e-12 * value.abs().max(1.0) } else { 0.0 };
        if !value.is_finite() || (value - value.round()).abs() > slack {
            Err(Flaw::Fraction(value))
        } else if value.abs() >= 9_223_372_036_854_775_808.0 {
            Err(Flaw::TooLarge)
        } else {
            Ok(value.round() as i64)
        }
    }
}

#[inline]
fn number(text: &str) -> Result<f64, Flaw> {
    match text.parse::<f64>() {
        Ok(value) if value.is_infinite() && text.contains(|c: char| c.is_ascii_digit()) => {
            Err(Flaw::TooLarge)
        }
        Ok(value) => Ok(value),
        Err(_) => Err(Flaw::Unreadable),
    }
}

fn boolean(text: &str) -> Option<bool> {
    match text {
        "1" | "1.0" => Some(true),
        "0" | "0.0" => Some(false),
        _ if text.eq_ignore_ascii_case("true") => Some(true),
        _ if text.eq_ignore_ascii_case("false") => Some(false),
        _ => None,
    }
}

/// Whether `text` looks like a measurement and not like a name.
pub fn looks_like_value(text: &str) -> bool {
    let digit_first = text
        .trim_start_matches(['-', '+', '−', '.', ','])
        .starts_with(|c: char| c.is_ascii_digit());
    digit_first || boolean(text).is_some() || number(text).is_ok()
}

/// Why a cell gives no value.
#[derive(Clone, Copy)]
enum Flaw {
    Unreadable,
    TooLarge,
    Fraction(f64),
    NotSeconds(f64),
    NotAnArray,
}

impl Flaw {
    #[cold]
    fn notice(self, written: &str, binding: &Binding) -> Notice {
        let cell = quoted(written);
        let notice = |rest: &str| Notice::bad_input(format!("{cell} {rest}"));
        match (self, binding.kind) {
            (Self::NotSeconds(value), _) => {
                notice("is too large to be a time in seconds").help(format!(
                    "name the column and its unit, as in `--time 'time [{}]'`",
                    epoch_unit(value).unwrap_or("ms")
                ))
            }
            (Self::NotAnArray, _) => {
                notice(&format!("is not an array of {} values", binding.target.positions().len()))
            }
            (Self::TooLarge, Kind::Text) => {
                notice("is longer than the 32 bytes that a string holds")
            }
            (Self::TooLarge, kind) => {
                let profile = format!("{kind:?}");
                let profile = if profile.len() == 3 { profile.to_lowercase() } else { profile };
                notice(&format!("does not fit in {profile}"))
            }
            (Self::Fraction(value), _) if binding.conversion.is_some() => {
                notice(&format!("is {value} in the input's unit, which is not a whole number"))
                    .help("the input is an `int`")
            }
            (Self::Fraction(_), _) => notice("is not a whole number").help("the input is an `int`"),
            (Self::Unreadable, Kind::Bool) => {
                notice("is not a bool").help("write `true`, `false`, `1` or `0`")
            }
            (Self::Unreadable, _) => {
                let is_time = matches!(binding.target, Target::Time | Target::Day);
                let is_time = is_time && !spreadsheet::is_error(written);
                if is_time {
                    notice("is not a time").help(TIME_HELP)
                } else {
                    notice("is not a number").help(number_help(written))
                }
            }
        }
    }
}

const TIME_HELP: &str = "write every time as a number, or every one as `2025-05-04T08:00:59.980` or \
    `08:00:59.980`; `--time none` makes each row a tick";

fn number_help(written: &str) -> &'static str {
    if spreadsheet::is_error(written) {
        "this is a spreadsheet's error value; mend the formula, or empty the cell to hold the last value"
    } else if written.ends_with(['-', ')']) {
        "write a negative number with `-` in front"
    } else if split_quantity(written).is_some() {
        "a unit goes with the name, as in `force [N]`"
    } else {
        "write a number such as `-1.5`, `2e-3` or `NaN`; an empty cell holds the last value"
    }
}
