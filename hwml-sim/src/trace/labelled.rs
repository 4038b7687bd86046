//! Lines such as `level:0.25,flow:3`, which boards print for Arduino's serial plotter.

use super::dates;
use super::json::Leaf;

/// The labels and values of `line`, or `None` if it is not made of such pairs alone.
pub fn leaves(line: &str) -> Option<Vec<Leaf<'_>>> {
    let is_gap = |c: char| c.is_whitespace() || c == ',';
    let mut leaves = Vec::new();
    let mut rest = line;
    // The serial monitor can put the time of arrival in front.
    if let Some((time, pairs)) =
        line.split_once(" -> ").filter(|(time, _)| dates::has_time_of_day(time))
    {
        leaves.push(("timestamp".into(), time));
        rest = pairs;
    }
    loop {
        rest = rest.trim_start_matches(is_gap);
        if rest.is_empty() {
            return (!leaves.is_empty()).then_some(leaves);
        }
        let (label, after) = rest.split_once(':')?;
        let after = after.trim_start();
        let value = after.split(is_gap).next().unwrap_or_default();
        let is_label = label.starts_with(|c: char| c.is_alphabetic() || c == '_')
            && !label.contains([',', '\t']);
        if !is_label || value.is_empty() || value.contains(':') {
            return None;
        }
        leaves.push((label.trim_end().into(), value));
        rest = &after[value.len()..];
    }
}
