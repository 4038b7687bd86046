//! Finds out how a file is laid out, and which of its lines is the header.
//!
//! The header is the line that names the most inputs and has rows under it. An instrument's
//! preamble may name inputs too, so a candidate stands only once two rows follow it.

use super::candidate::{Candidate, Evidence};
use super::legend::Legend;
use super::lines::{Line, Lines};
use super::{instruments, labelled, unnamed};
use crate::notice::Notice;

const DELIMITERS: [u8; 3] = [b'\t', b';', b','];

/// The form of a file's rows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    Json,
    Labelled,
    /// A table with this delimiter.
    Table(u8),
}

#[derive(Clone, Copy, Debug)]
pub struct Layout {
    pub form: Form,
    /// How many lines are above the header, or above the first row if the form has no header.
    pub preamble: usize,
    pub names_input: bool,
}

impl From<&Candidate> for Layout {
    fn from(header: &Candidate) -> Self {
        let names_input = header.rank.names_input;
        Self { form: Form::Table(header.delimiter), preamble: header.position, names_input }
    }
}

/// Looks ahead in `lines` for their layout. With `is_pipe`, it looks no further than it must.
pub fn find(lines: &mut Lines, legend: &Legend, is_pipe: bool) -> Result<Layout, Notice> {
    let mut search = Search {
        legend,
        is_pipe,
        delimiters: DELIMITERS.to_vec(),
        found: None,
        open: None,
        spaced: None,
        labelled: None,
        text: Vec::new(),
    };
    for position in 0.. {
        let Some(line) = lines.peek(position)? else {
            break;
        };
        if !line.is_filler()
            && let Some(layout) = search.take(line, position)?
        {
            return Ok(layout);
        }
    }
    search.best_guess()
}

struct Search<'a> {
    legend: &'a Legend,
    is_pipe: bool,
    delimiters: Vec<u8>,
    /// The best candidate that has values under it, and the strongest of that evidence.
    found: Option<(Candidate, Evidence)>,
    /// The best candidate that has no values under it yet.
    open: Option<Candidate>,
    /// The last line that may be a header split by spaces.
    spaced: Option<Candidate>,
    /// The first line of labelled values that names an input, and that label.
    labelled: Option<(usize, String)>,
    /// The lines so far that are not comments, with their positions.
    text: Vec<(usize, Line)>,
}

impl Search<'_> {
    /// Takes the next line, and returns the layout if that is now settled.
    fn take(&mut self, line: &Line, position: usize) -> Result<Option<Layout>, Notice> {
        if self.found.is_none() && self.open.as_ref().is_none_or(|open| !open.rank.is_uncommented) {
            if let Some(delimiter) = declared_delimiter(line) {
                self.delimiters = vec![delimiter];
                return Ok(None);
            }
            if is_json(line)? {
                return Ok(Some(Layout {
                    form: Form::Json,
                    preamble: position,
                    names_input: false,
                }));
            }
        }
        if let Some(delimiter) =
            instruments::header_delimiter(line, self.text.last().map(|(_, above)| above))?
        {
            return Ok(Some(Layout {
                form: Form::Table(delimiter),
                preamble: position,
                names_input: true,
            }));
        }
        if !line.is_comment() {
            self.text.push((position, line.clone()));
            if let Some(layout) =
                self.spaced_row(line, position).or_else(|| self.labelled_row(line, position))
            {
                return Ok(Some(layout));
            }
            if let Some(is_settled) = self.row(line) {
                return Ok(self
                    .found
                    .as_ref()
                    .filter(|_| is_settled)
                    .map(|(found, _)| found.into()));
            }
        }
        Ok(self.possible_header(line, position))
    }

    /// If `line` is a row of a candidate, returns whether that settles the header.
    fn row(&mut self, line: &Line) -> Option<bool> {
        let mut is_second_row = false;
        let opened = self.open.as_ref().and_then(|open| open.judge(line));
        match opened.and_then(|evidence| Some((self.open.take()?, evidence))) {
            Some((open, evidence)) if self.beats_found(&open, evidence) => {
                self.found = Some((open, evidence))
            }
            _ => {
                let (found, strongest) = self.found.as_mut()?;
                if found.judge(line)? == Evidence::Row {
                    is_second_row = std::mem::replace(strongest, Evidence::Row) == Evidence::Row;
                }
            }
        }
        let (found, evidence) = self.found.as_ref()?;
        let has_no_preamble = self.text.first().is_some_and(|(first, _)| *first >= found.position);
        Some(is_second_row || (self.is_pipe && (*evidence == Evidence::Row || has_no_preamble)))
    }

    fn beats_found(&self, open: &Candidate, evidence: Evidence) -> bool {
        self.found.as_ref().is_none_or(|(found, strongest)| {
            let was_preamble = (*strongest, evidence) == (Evidence::RowOrSetting, Evidence::Row);
            open.rank.inputs > found.rank.inputs
                || (was_preamble && open.rank.names_input >= found.rank.names_input)
        })
    }

    fn possible_header(&mut self, line: &Line, position: usize) -> Option<Layout> {
        if line.is_comment() && self.found.is_some() {
            return None;
        }
        let candidate = (self.delimiters.iter())
            .filter_map(|&delimiter| Candidate::new(line, position, delimiter, self.legend))
            .max_by_key(|candidate| candidate.rank);
        let rank = candidate.as_ref().map(|candidate| candidate.rank);
        match &self.open {
            // Under a header of strings, any line that is not a better header is the first row.
            Some(open)
                if open.has_strings_alone()
                    && self.found.is_none()
                    && !line.is_comment()
                    && rank <= Some(open.rank) =>
            {
                return Some(open.into());
            }
            Some(open) if rank < Some(open.rank) => {}
            _ => self.open = candidate,
        }
        if let Some(spaced) = Candidate::spaced(line, position, self.legend) {
            self.spaced = Some(spaced);
        }
        None
    }

    /// A title is split by spaces too, so such a header needs a row of its own width right under
    /// it, or under its units.
    fn spaced_row(&mut self, line: &Line, position: usize) -> Option<Layout> {
        let spaced = self.spaced.take()?;
        if !spaced.is_as_wide_as(line) || spaced.judge(line).is_none() {
            self.spaced = (position <= spaced.position + 1).then_some(spaced);
            return None;
        }
        let loses_to = |other: &Candidate| {
            let is_split_by_tabs = other.position == spaced.position
                && line.text.contains('\t')
                && other.is_as_wide_as(line);
            is_split_by_tabs || (other.rank, other.position) >= (spaced.rank, spaced.position)
        };
        let mut others = self.open.iter().chain(self.found.as_ref().map(|(found, _)| found));
        (!others.any(loses_to)).then(|| (&spaced).into())
    }

    /// A preamble may have `gain: 3` too, so only a label that comes again settles a pipe.
    fn labelled_row(&mut self, line: &Line, position: usize) -> Option<Layout> {
        let leaves = labelled::leaves(&line.text)?;
        let labels: Vec<_> = leaves.iter().map(|(label, _)| &**label).collect();
        if let Some((first, label)) = &self.labelled {
            let is_settled =
                self.is_pipe && self.found.is_none() && labels.contains(&label.as_str());
            return is_settled.then_some(Layout {
                form: Form::Labelled,
                preamble: *first,
                names_input: true,
            });
        }
        let headings = self.legend.headings(&labels);
        let input = headings
            .iter()
            .position(|heading| heading.is_some_and(|heading| heading.target.is_input()));
        self.labelled = input.map(|input| (position, labels[input].to_owned()));
        None
    }

    /// The layout when the lines ran out before one was settled.
    fn best_guess(self) -> Result<Layout, Notice> {
        let is_last =
            |open: &Candidate, first: usize| open.rank.is_uncommented && open.position > first;
        match (&self.found, &self.open, self.labelled) {
            (Some((found, _)), ..) => Ok(found.into()),
            (None, open, Some((preamble, _)))
                if !open.as_ref().is_some_and(|open| is_last(open, preamble)) =>
            {
                Ok(Layout { form: Form::Labelled, preamble, names_input: true })
            }
            (None, Some(open), _) => Ok(open.into()),
            (None, None, _) => {
                let (preamble, delimiter) = unnamed::find(&self.text, &self.delimiters)?;
                Ok(Layout {
                    form: delimiter.map_or(Form::Labelled, Form::Table),
                    preamble,
                    names_input: false,
                })
            }
        }
    }
}

/// The delimiter of Excel's `sep=;` line.
fn declared_delimiter(line: &Line) -> Option<u8> {
    match line.text.trim_matches(['"', ' ']).as_bytes() {
        [b's' | b'S', b'e', b'p', b'=', delimiter, ..] if delimiter.is_ascii() => Some(*delimiter),
        _ => None,
    }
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
