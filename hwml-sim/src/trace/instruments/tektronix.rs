//! Tektronix's smaller oscilloscopes write no header. The settings stand beside the first rows, and
//! each channel has six columns: three of settings, the time, the value and an empty one.
//!
//! ```text
//! Record Length,2500,,-0.006,1.25,
//! Source,CH1,,-0.004,1.5,
//! ,,,-0.002,1.75,
//! ```

use crate::notice::Notice;
use crate::trace::column::{Column, TableHead};
use crate::trace::lines::Lines;
use crate::trace::split::texts;

const COLUMNS_A_CHANNEL: usize = 6;
const TIME: usize = 3;
const VALUE: usize = 4;
const MOST_SETTINGS: usize = 20;
const MOST_CHANNELS: usize = 16;

/// The columns, if `lines` are in this form. No line is consumed.
pub fn head_beside_rows(lines: &mut Lines) -> Result<Option<TableHead>, Notice> {
    let first = lines.peek(0)?.map(|line| texts(&line.text, b',')).unwrap_or_default();
    let is_number =
        |column: usize| first.get(column).is_some_and(|cell| cell.parse::<f64>().is_ok());
    if !(is_number(TIME) && is_number(VALUE) && first[0] == "Record Length") {
        return Ok(None);
    }
    let mut rows = Vec::new();
    for position in 0..MOST_SETTINGS {
        rows.extend(lines.peek(position)?.map(|line| texts(&line.text, b',')));
    }
    let mut columns = Vec::new();
    let starts = (0..MOST_CHANNELS).map(|channel| channel * COLUMNS_A_CHANNEL);
    for (number, start) in (1..).zip(starts.take_while(|start| is_number(start + VALUE))) {
        let setting = |key: &str| {
            let row = rows.iter().find(|row| row.get(start).is_some_and(|cell| cell == key));
            row.and_then(|row| row.get(start + 1).cloned())
        };
        columns.resize(start + COLUMNS_A_CHANNEL, Column { is_setting: true, ..Column::default() });
        let name = setting("Source").unwrap_or(format!("CH{number}"));
        columns[start + VALUE] =
            Column { preamble_unit: setting("Vertical Units"), ..Column::named(&name) };
    }
    columns[TIME] = Column { unit: Some("s".to_owned()), ..Column::named("X") };
    Ok(Some(TableHead { line: 1, columns, delimiter: b',', ..TableHead::default() }))
}
