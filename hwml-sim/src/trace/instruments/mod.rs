//! What the files of particular instruments and tools say outside their header.

mod interval;
mod labview;
mod rigol;
mod tektronix;

pub use rigol::read_row_of_settings;
pub use tektronix::head_beside_rows;

use super::column::TableHead;
use super::lines::Line;
use super::split::texts;
use crate::notice::Notice;

/// If a tool's format makes `line` the header whatever it names, its delimiter. `above` is the
/// last line before it that is neither blank nor a comment.
pub fn header_delimiter(line: &Line, above: Option<&Line>) -> Result<Option<u8>, Notice> {
    // The `FMT` lines name columns, but each row under them has a layout of its own.
    if above.is_none() && line.text.replace(' ', "").starts_with("FMT,128,") {
        let notice = Notice::bad_input("this ArduPilot log mixes many kinds of message");
        let help = "export one kind as CSV, as `mavlogdump.py --format csv --types ATT LOG` does";
        return Err(notice.help(help).on_line(line.number));
    }
    Ok(above.and_then(|above| labview::header_delimiter(line, above)))
}

/// Adds the units and the timing that `preamble` states to `head`.
pub fn read_preamble(head: &mut TableHead, preamble: &[Line]) {
    let settings: Vec<_> = preamble.iter().map(|line| texts(&line.text, head.delimiter)).collect();
    let setting = |key: &str| {
        let line = settings.iter().rfind(|cells| cells.first().is_some_and(|first| first == key));
        line.map_or(&[][..], Vec::as_slice)
    };
    labview::read_preamble(head, setting);
    rigol::read_interval_in_header(head);
    for units in ["Y_Unit_Label", "Vertical Units"].map(setting) {
        take_units(head, units);
    }
}

/// Takes a line of units. Each is above its column, or else has the column's name, as `CH1:V` has.
fn take_units(head: &mut TableHead, units: &[String]) {
    let named: Vec<_> = (units.iter().flat_map(|cell| cell.split_whitespace()))
        .filter_map(|word| word.split_once(':'))
        .take(64)
        .collect();
    for (position, column) in head.columns.iter_mut().enumerate().skip(1) {
        let by_name = named.iter().find(|(name, _)| *name == column.name).map(|(_, unit)| *unit);
        let above = units.get(position).map(String::as_str).filter(|_| named.is_empty());
        if let Some(unit) = by_name.or(above).filter(|unit| !unit.is_empty()) {
            column.preamble_unit = Some(unit.to_owned());
        }
    }
}
