//! The number and time of a tick.

use std::fmt;

use hwml_sim::Value;

/// Which tick this is, and when.
#[derive(Clone, Copy, Debug)]
pub struct Moment {
    pub tick: u64,
    /// In seconds, in double precision whatever the profile.
    pub time: f64,
    /// The measured step.
    pub dt: Option<f64>,
}

impl Moment {
    /// The `tick` and the `time` that a row begins with.
    pub fn cells(self) -> [Value; 2] {
        [Value::Int(self.tick as i64), Value::Double(self.time)]
    }
}

impl fmt::Display for Moment {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "tick {} ({} s)", self.tick, (self.time * 1e9).round() / 1e9)
    }
}
