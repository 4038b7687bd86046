//! Rigol's oscilloscopes number their samples, and state the time between two of them once.
//!
//! ```text
//! X,CH1,Start,Increment,
//! Sequence,Volt,-0.006,0.002
//! 0,1.25,
//! ```

use super::interval::interval;
use crate::trace::cell::looks_like_value;
use crate::trace::column::TableHead;

/// If `cells`, which are right under the header, hold the units and the timing, takes the timing
/// and returns true.
pub fn read_row_of_settings(head: &mut TableHead, cells: &[String]) -> bool {
    let [channels @ .., start, increment] = &mut head.columns[..] else {
        return false;
    };
    let is_unit = |cell: &String| cell == "Sequence" || cell.starts_with(['V', 'A', 'W']);
    let has_units =
        cells.iter().take(channels.len()).all(|cell| is_unit(cell) && !looks_like_value(cell));
    let seconds = cells.get(channels.len() + 1).and_then(|cell| interval(cell));
    let is_rigol = start.name == "Start" && increment.name == "Increment" && has_units;
    let (Some(seconds), Some(first)) = (seconds.filter(|_| is_rigol), channels.first_mut()) else {
        return false;
    };
    (start.is_setting, increment.is_setting) = (true, true);
    if cells[0] == "Sequence" {
        first.unit = Some(format!("{seconds:e} s"));
    } else {
        head.interval = Some(seconds);
    }
    true
}

/// Newer models end the header itself with `t0 = -0.006s, tInc = 0.002`.
pub fn read_interval_in_header(head: &mut TableHead) {
    for column in &mut head.columns {
        match column.name.split_once('=').map(|(key, value)| (key.trim(), value)) {
            Some(("t0", _)) => column.is_setting = true,
            Some(("tInc", value)) => {
                head.interval = interval(value.trim_end_matches('s'));
                column.is_setting = head.interval.is_some();
            }
            _ => {}
        }
    }
}
