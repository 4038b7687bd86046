//! Finds the header when no line names an input, so that a message can list the file's columns.

use super::cell::looks_like_value;
use super::labelled;
use super::lines::Line;
use super::split::{SPACES, texts};
use super::units::time_symbol;
use crate::notice::{Notice, quoted};

/// The header's position and delimiter, or the first row's position if the values are labelled.
/// `lines` come with their positions.
pub fn find(lines: &[(usize, Line)], delimiters: &[u8]) -> Result<(usize, Option<u8>), Notice> {
    let help = "the first line must name the columns, by the paths of the model's inputs";
    let is_labelled = |(_, line): &&(usize, Line)| labelled::leaves(&line.text).is_some();
    if let Some((position, _)) = lines.iter().rev().take_while(is_labelled).last() {
        return Ok((*position, None));
    }
    let delimiter_of = |line: &Line| {
        let present = delimiters.iter().find(|&&mark| line.text.contains(char::from(mark)));
        let has_spaces =
            texts(&line.text, SPACES).iter().filter(|cell| looks_like_value(cell)).count() > 1;
        present.copied().or(has_spaces.then_some(SPACES))
    };
    let cells = |line: &Line| texts(&line.text, delimiter_of(line).unwrap_or(b','));
    let is_row = |line: &Line| {
        let cells = cells(line);
        let filled = cells.iter().filter(|cell| !cell.is_empty());
        2 * filled.clone().filter(|cell| looks_like_value(cell)).count() > filled.count()
    };
    // A preamble's lines may be mostly values too, but they start with a word.
    let starts_with_value =
        |line: &Line| cells(line).first().is_some_and(|cell| looks_like_value(cell));
    let first_row = (lines.iter().position(|(_, line)| is_row(line) && starts_with_value(line)))
        .or_else(|| lines.iter().position(|(_, line)| is_row(line)));
    let is_units = |line: &Line| {
        let is_axis_unit = |cell: &String| {
            cell == "Sequence" || time_symbol(cell.trim_matches(['(', ')', '[', ']'])).is_some()
        };
        cells(line).first().is_some_and(is_axis_unit)
    };
    let (position, header) = match first_row.map(|row| &lines[..row]) {
        Some([]) => {
            let first = &lines[0].1;
            let message =
                format!("the input has no header: it starts with {}", quoted(&first.text));
            return Err(Notice::bad_input(message).help(help).on_line(first.number));
        }
        Some([.., header, (_, units)])
            if is_units(units) && cells(&header.1).len() >= cells(units).len() =>
        {
            header
        }
        Some([.., header]) => header,
        None => lines.first().ok_or_else(|| Notice::bad_input("the input is empty").help(help))?,
    };
    let delimiter = delimiter_of(header).or_else(|| delimiter_of(&lines[first_row?].1));
    Ok((*position, delimiter.or(delimiters.last().copied())))
}
