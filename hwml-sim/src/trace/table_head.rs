//! Reads a table's header and its row of units.

use super::binding::Target;
use super::cell::looks_like_value;
use super::column::{Column, TableHead};
use super::instruments;
use super::legend::Legend;
use super::lines::{Line, Lines};
use super::split::{SPACES, names, split, texts};
use super::time_name::is_time_with_unit;
use super::units::{is_blank, split_unit};
use crate::notice::Notice;

/// Reads the header, which is the next of `lines`, and leaves `lines` at the first row.
pub fn read(
    lines: &mut Lines,
    preamble: &[Line],
    delimiter: u8,
    legend: &Legend,
) -> Result<TableHead, Notice> {
    let mut header = Line::default();
    lines.read(&mut header)?;
    let columns = named_columns(&mut header, delimiter)?;
    let mut head = TableHead { line: header.number, columns, delimiter, ..TableHead::default() };

    let under = lines.peek(0)?.map(|line| texts(&line.text, delimiter)).unwrap_or_default();
    let is_rule =
        delimiter == SPACES && under.iter().all(|cell| cell.bytes().all(|byte| byte == b'-'));
    let has_settings = instruments::read_row_of_settings(&mut head, &under);
    if take_units(&mut head.columns, &under, has_settings, legend) || is_rule {
        lines.take(1)?;
    }
    take_samples(&mut head, lines)?;
    instruments::read_preamble(&mut head, preamble);
    Ok(head)
}

fn named_columns(header: &mut Line, delimiter: u8) -> Result<Vec<Column>, Notice> {
    if header.is_comment() {
        // NumPy writes its header as a comment.
        let marks = header.text.len() - header.text.trim_start_matches([' ', '#']).len();
        header.text.replace_range(..marks, &" ".repeat(marks));
    }
    split(&header.text, delimiter, &mut Vec::new()).map_err(|bad| bad.notice(header))?;
    let mut names = names(&header.text, delimiter);
    while names.pop_if(|(_, name)| name.is_empty()).is_some() {}
    let (mut offset, mut start) = (0, 1);
    let column = |(next_offset, name)| {
        start += header.text[offset..next_offset].chars().count();
        offset = next_offset;
        Column { name, start: Some(start), ..Column::default() }
    };
    Ok(names.into_iter().map(column).collect())
}

/// If `cells` are a row of units, gives each column its unit and returns true.
fn take_units(
    columns: &mut Vec<Column>,
    cells: &[String],
    is_known: bool,
    legend: &Legend,
) -> bool {
    let mut with_units = columns.clone();
    for (column, cell) in with_units.iter_mut().zip(cells) {
        let unit =
            split_unit(cell).filter(|(name, _)| name.is_empty()).map_or(&**cell, |(_, unit)| unit);
        // Siglent's oscilloscopes write `Value` where the unit belongs.
        if column.unit.is_none() && !is_blank(unit) && unit != "Value" {
            column.unit = Some(unit.to_owned());
        }
    }
    let names: Vec<_> = columns.iter().map(|column| column.name.as_str()).collect();
    let (mut has_fit, mut has_value) = (false, false);
    for (column, heading) in with_units.iter().zip(legend.headings(&names)) {
        let target = heading
            .map(|heading| heading.target)
            .or_else(|| is_time_with_unit(column).then_some(Target::Time));
        if let Some((target, unit)) = target.zip(column.unit.as_deref()) {
            let inputs = &legend.inputs;
            let takes_unit = inputs.unit(target).is_some() && inputs.kind(target).is_number();
            has_value |= looks_like_value(unit);
            has_fit |= takes_unit && inputs.bind(target, Some(unit)).is_ok();
        }
    }
    let is_units = is_known || (has_fit && !has_value);
    if is_units {
        *columns = with_units;
    }
    is_units
}

fn take_samples(head: &mut TableHead, lines: &mut Lines) -> Result<(), Notice> {
    for position in 0.. {
        let Some(line) = lines.peek(position)? else {
            break;
        };
        let cells = texts(&line.text, head.delimiter);
        if !line.is_filler() && !line.is_comment() && cells.iter().any(|cell| !cell.is_empty()) {
            head.columns.iter_mut().zip(cells).for_each(|(column, cell)| column.sample = cell);
            break;
        }
    }
    Ok(())
}
