//! The tick rate, and how `time` follows from it.

/// How many ticks a second a model runs at.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Rate {
    hertz: f64,
}

impl Rate {
    /// A rate of `hertz`, which is finite and above zero.
    pub const fn new(hertz: f64) -> Self {
        Self { hertz }
    }

    /// Ticks a second.
    pub const fn hertz(self) -> f64 {
        self.hertz
    }
}

/// A floating-point clock holds the last tick's time, or this until the first measured step.
pub(crate) const ON_GRID: f64 = -1.0;

/// The time of `tick` once a step has been measured; until then `None`, and time is `tick / rate`.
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
