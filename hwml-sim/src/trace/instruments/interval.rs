//! The time between two samples, as an instrument's settings give it.

/// Reads a number of seconds, if it can be an interval.
pub fn interval(text: &str) -> Option<f64> {
    text.trim().replace(',', ".").parse().ok().filter(|&seconds| seconds > 0.0 && seconds < 1e9)
}
