//! The cells of a `time` column, kept exactly.
//!
//! As an `f64`, a Unix time is only good to 0.2 µs, which would put rows on the wrong tick.

const DECIMALS: u32 = 18;
const ONE: i128 = 10_i128.pow(DECIMALS);

/// What a time counts from. Times on different clocks cannot be compared.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Clock {
    /// A plain number.
    Counter,
    /// A date alone.
    Day,
    /// Hours, minutes and seconds alone.
    TimeOfDay,
    /// A date and a time in an unknown zone.
    Local,
    /// A date and a time with their offset from UTC.
    Universal,
}

/// The unit in which `value` would be a Unix time of our age.
pub fn epoch_unit(value: f64) -> Option<&'static str> {
    let units = [(1e17, "ns"), (1e14, "us"), (1e11, "ms")];
    let is_recent_in_seconds = (1e9..4e9).contains(&value);
    let unit = units.into_iter().find(|&(lowest, _)| value > lowest).map(|(_, unit)| unit);
    unit.or(is_recent_in_seconds.then_some("s"))
}

/// A time in its column's unit.
#[derive(Clone, Copy, Debug)]
pub struct Stamp {
    /// In 10^-18 of the unit.
    steps: i128,
    unit_seconds: f64,
    clock: Clock,
}

impl Stamp {
    /// Reads `text` exactly, or else falls back on `value`, the same number as an `f64`. `None` if
    /// it is too large or NaN.
    pub fn new(text: &str, value: f64, unit_seconds: f64) -> Option<Self> {
        let steps = || exact(text).unwrap_or((value * ONE as f64) as i128);
        (value.abs() < 5e19).then(|| Self { steps: steps(), unit_seconds, clock: Clock::Counter })
    }

    /// The time of the row `index`, for rows that are `interval` seconds apart.
    pub fn of_index(index: u64, interval: f64) -> Self {
        Self { steps: i128::from(index) * ONE, unit_seconds: interval, clock: Clock::Counter }
    }

    pub fn of_nanoseconds(nanoseconds: i128, clock: Clock) -> Self {
        Self { steps: nanoseconds * (ONE / 1_000_000_000), unit_seconds: 1.0, clock }
    }

    pub fn clock(self) -> Clock {
        self.clock
    }

    /// This time of day on `day`.
    pub fn on(self, day: Self) -> Self {
        Self { steps: self.steps + day.steps, ..self }
    }

    pub fn seconds_since(self, earlier: Self) -> f64 {
        if self.unit_seconds == earlier.unit_seconds {
            (self.steps - earlier.steps) as f64 / ONE as f64 * self.unit_seconds
        } else {
            (self.steps as f64 * self.unit_seconds - earlier.steps as f64 * earlier.unit_seconds)
                / ONE as f64
        }
    }
}

fn exact(text: &str) -> Option<i128> {
    let (mantissa, exponent) = match text.split_once(['e', 'E']) {
        Some((mantissa, exponent)) => (mantissa, exponent.parse::<i16>().ok()?),
        None => (text, 0),
    };
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let mut digits = whole.trim_start_matches(['+', '-']).chars().chain(fraction.chars());
    let number = digits
        .try_fold(0_i128, |sum, c| sum.checked_mul(10)?.checked_add(c.to_digit(10)?.into()))?;
    let shift = i64::from(DECIMALS) + i64::from(exponent) - fraction.len() as i64;
    let scale = 10_i128.checked_pow(shift.unsigned_abs().try_into().ok()?)?;
    let steps = if shift < 0 { number / scale } else { number.checked_mul(scale)? };
    Some(if whole.starts_with('-') { -steps } else { steps })
}
