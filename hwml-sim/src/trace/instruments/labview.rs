//! LabVIEW's measurement files (`.lvm`). Their preamble describes the column `X_Value`.

use super::interval::interval;
use crate::trace::column::TableHead;
use crate::trace::lines::Line;

const AXIS: &str = "X_Value";

pub fn header_delimiter(line: &Line, above: &Line) -> Option<u8> {
    let delimiter = *line.text.strip_prefix(AXIS)?.as_bytes().first()?;
    let is_header = above.text.starts_with("***End_of_Header***") && b"\t,;".contains(&delimiter);
    is_header.then_some(delimiter)
}

/// `setting` gives the cells of the preamble's line that starts with a key.
pub fn read_preamble<'a>(head: &mut TableHead, setting: impl Fn(&str) -> &'a [String]) {
    let [axis, .., last] = &mut head.columns[..] else {
        return;
    };
    if axis.name != AXIS {
        return;
    }
    let value = |key| setting(key).get(1).map(String::as_str);
    last.is_setting = last.name == "Comment";
    head.has_decimal_comma = value("Decimal_Separator") == Some(",");
    // The axis is the time unless the file says otherwise, as a spectrum does.
    if setting("Delta_X").is_empty() || value("X_Dimension").is_some_and(|name| name != "Time") {
        return;
    }
    if axis.sample.is_empty() {
        axis.is_setting = true;
        head.interval = value("Delta_X").and_then(interval);
    } else {
        axis.unit = Some("s".to_owned());
        head.repeats_preamble = true;
    }
}
