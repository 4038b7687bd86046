//! The tick rate, and how `time` follows from it.

/// How many ticks a second a model runs at.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Rate {
    hertz: f64,
    period: u128,
}

/// The fraction bits of a fixed-point clock and of its period.
pub(crate) const PERIOD_BITS: u32 = 96;

impl Rate {
    /// A rate of `hertz`, which is finite and above zero.
    pub const fn new(hertz: f64) -> Self {
        Self { hertz, period: fixed_period(hertz) }
    }

    /// Ticks a second.
    pub const fn hertz(self) -> f64 {
        self.hertz
    }

    /// One period in seconds, with [`PERIOD_BITS`] fraction bits.
    pub(crate) const fn period(self) -> u128 {
        self.period
    }
}

/// `2^PERIOD_BITS / hertz` by long division, since a float quotient has too few bits.
const fn fixed_period(hertz: f64) -> u128 {
    let mantissa = (hertz.to_bits() & ((1 << 52) - 1) | 1 << 52) as u128;
    let exponent = (hertz.to_bits() >> 52) as i32 - 1075;
    match PERIOD_BITS as i32 - exponent {
        ..0 => 0,
        shift @ 0..128 => (1 << shift) / mantissa,
        shift @ 128..180 => {
            let (high, rest) = ((1 << 127) / mantissa, (1 << 127) % mantissa);
            (high << (shift - 127)) + (rest << (shift - 127)) / mantissa
        }
        _ => u128::MAX,
    }
}

/// The value of a floating-point clock until the first measured step. After that, the clock holds
/// the last tick's time.
pub(crate) const ON_GRID: f64 = -1.0;

/// Advances `clock` and returns the time of `tick`. Until a step has been measured it returns
/// `None`, and the time is simply `tick / rate`.
#[inline]
pub(crate) fn off_grid_time(
    clock: &mut f64,
    tick: u64,
    rate: Rate,
    step: Option<f64>,
) -> Option<f64> {
    let on_grid = clock.is_sign_negative();
    *clock = match (step, tick.checked_sub(1)) {
        (None, _) if on_grid => return None,
        (None, _) => *clock + 1.0 / rate.hertz,
        (Some(_), None) => 0.0,
        (Some(step), Some(last)) if on_grid => last as f64 / rate.hertz + step,
        (Some(step), Some(_)) => *clock + step,
    };
    Some(*clock)
}

/// The values of `tick`, `dt` and `time` that formulas read.
#[derive(Clone, Copy, Debug)]
pub struct Now<R> {
    /// `tick`.
    pub tick: u64,
    /// `dt`.
    pub dt: R,
    /// `time`; zero in a model that does not read it.
    pub time: R,
    /// Whether `dt` is a measured step or a `firstDt`, rather than the period.
    pub is_measured: bool,
}
