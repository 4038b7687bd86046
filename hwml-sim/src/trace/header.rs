//! Finds a table's header among title lines, and the delimiter that it uses.

use super::binding::{Inputs, Target};
use super::cell::looks_like_value;
use super::lines::{Line, Lines};
use super::split::texts;
use crate::notice::{Notice, quoted};
use crate::value::Kind;

const DELIMITERS: [u8; 3] = [b'\t', b';', b','];

pub enum Layout {
    Json,
    Table(Header),
}

pub struct Header {
    pub line: Line,
    pub delimiter: u8,
}

/// A line that may be the header, because it names an input or the time.
struct Candidate {
    position: usize,
    delimiter: u8,
    /// The highest rank wins: (it names an input, it is not a comment, how many names match).
    rank: (bool, bool, usize),
    /// The columns whose cells must be numbers or bools.
    measured: Vec<usize>,
}

impl Candidate {
    fn new(line: &Line, position: usize, delimiter: u8, inputs: &Inputs) -> Option<Self> {
        let cells = texts(line.text.trim_start_matches([' ', '#']), delimiter);
        let named: Vec<_> = (cells.iter().enumerate())
            .filter_map(|(column, cell)| Some((column, inputs.heading(cell)?.target)))
            .collect();
        // A line like `Time,12:30` is a note above the table, not its header.
        if let [(column, _)] = named[..]
            && cells[..column].iter().all(String::is_empty)
            && cells.get(column + 1).is_some_and(|cell| looks_like_value(cell))
        {
            return None;
        }
        let names_input = named.iter().any(|(_, target)| matches!(target, Target::Input(_)));
        let measured = named.iter().filter(|&&(_, target)| inputs.kind(target) != Kind::Text);
        (!named.is_empty()).then(|| Self {
            position,
            delimiter,
            rank: (names_input, !line.is_comment(), named.len()),
            measured: measured.map(|&(column, _)| column).collect(),
        })
    }

    fn has_row(&self, line: &Line) -> bool {
        let cells = texts(&line.text, self.delimiter);
        self.measured
            .iter()
            .filter_map(|&column| cells.get(column))
            .any(|cell| looks_like_value(cell))
    }
}

/// The delimiter of Excel's `sep=;` line.
fn declared_delimiter(line: &Line) -> Option<u8> {
    match line.text.trim_matches(['"', ' ']).as_bytes() {
        [b's' | b'S', b'e', b'p', b'=', delimiter, ..] if delimiter.is_ascii() => Some(*delimiter),
        _ => None,
    }
}

/// Finds the header, and consumes the lines up to and including it.
pub fn find(lines: &mut Lines, inputs: &Inputs) -> Result<Layout, Notice> {
    let mut delimiters = DELIMITERS.to_vec();
    let mut best: Option<Candidate> = None;
    let mut others = Vec::new();
    for position in 0.. {
        let Some(line) = lines.peek(position)? else {
            break;
        };
        if line.is_filler() {
            continue;
        }
        if best.as_ref().is_none_or(|best| !best.rank.1) {
            if let Some(delimiter) = declared_delimiter(line) {
                delimiters = vec![delimiter];
                continue;
            }
            if is_json(line)? {
                skip(lines, position)?;
                return Ok(Layout::Json);
            }
        }
        let candidate = (delimiters.iter())
            .filter_map(|&delimiter| Candidate::new(line, position, delimiter, inputs))
            .max_by_key(|candidate| candidate.rank);
        let rank = candidate.as_ref().map(|candidate| candidate.rank);
        match &best {
            Some(best) if !line.is_comment() && best.has_row(line) => break,
            // If every column is a string, rows cannot be told by their numbers, so any line that
            // is not a better header counts as the first row.
            Some(best)
                if best.measured.is_empty() && !line.is_comment() && rank <= Some(best.rank) =>
            {
                break;
            }
            Some(best) if rank < Some(best.rank) => {}
            _ if candidate.is_some() => best = candidate,
            _ if line.is_comment() => {}
            _ => others.push((position, line.clone())),
        }
    }
    let (position, delimiter) = match best {
        Some(best) => (best.position, best.delimiter),
        None => header_of_unknown_names(&others, &delimiters)?,
    };
    let mut line = skip(lines, position + 1)?;
    if line.is_comment() {
        // NumPy writes its header as a comment.
        let marks = line.text.len() - line.text.trim_start_matches([' ', '#']).len();
        line.text.replace_range(..marks, &" ".repeat(marks));
    }
    Ok(Layout::Table(Header { line, delimiter }))
}

/// Consumes `count` lines and returns the last.
fn skip(lines: &mut Lines, count: usize) -> Result<Line, Notice> {
    let mut line = Line::default();
    for _ in 0..count {
        lines.read(&mut line)?;
    }
    Ok(line)
}

fn is_json(line: &Line) -> Result<bool, Notice> {
    let mut marks = line.text.chars().filter(|c| !c.is_whitespace());
    match (marks.next(), marks.next()) {
        (Some('{'), Some('"' | '}' | '\'')) => Ok(true),
        (Some('['), None | Some('{')) | (Some('{'), None) => {
            let notice = Notice::bad_input("the input is one JSON document, not JSON Lines");
            Err(notice
                .help("write one object a line; `jq -c '.[]'` does that to an array")
                .on_line(line.number))
        }
        _ if line.text.trim_matches('\0').contains('\0') => {
            let notice = Notice::bad_input("the input is not text");
            Err(notice.help("it must be CSV, TSV or JSON Lines").on_line(line.number))
        }
        _ => Ok(false),
    }
}

/// Finds the header when no line names an input: it is the line above the first one that holds
/// mostly values.
fn header_of_unknown_names(
    lines: &[(usize, Line)],
    delimiters: &[u8],
) -> Result<(usize, u8), Notice> {
    let delimiter_of = |line: &Line| {
        let present =
            delimiters.iter().find(|&&delimiter| line.text.contains(char::from(delimiter)));
        present.or(delimiters.last()).copied().unwrap_or(b',')
    };
    let is_row = |line: &Line| {
        let cells = texts(&line.text, delimiter_of(line));
        let filled = cells.iter().filter(|cell| !cell.is_empty());
        2 * filled.clone().filter(|cell| looks_like_value(cell)).count() > filled.count()
    };
    let help = "the first line must name the columns, by the paths of the model's inputs";
    let (position, line) = match lines.iter().position(|(_, line)| is_row(line)) {
        Some(0) => {
            let first = &lines[0].1;
            let notice = Notice::bad_input(format!(
                "the input has no header: it starts with {}",
                quoted(&first.text)
            ));
            return Err(notice.help(help).on_line(first.number));
        }
        Some(first_row) => &lines[first_row - 1],
        None => lines.first().ok_or_else(|| Notice::bad_input("the input is empty").help(help))?,
    };
    Ok((*position, delimiter_of(line)))
}
