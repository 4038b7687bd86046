//! Errors and warnings that arise while a model runs, as data for the caller to show.

use std::fmt::{self, Display};

use hwml_compiler::program::Program;
use hwml_compiler::source::{Sources, Span};

pub use hwml_compiler::testing::shell_word;

pub use crate::warning::Warning;

/// A run-time error or warning.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Notice {
    /// What kind of thing happened.
    pub topic: Topic,
    /// What happened.
    pub message: String,
    /// What to do about it.
    pub help: Option<String>,
    /// Where it happened.
    pub place: Box<Place>,
}

/// As much of a position as is known. Lines and columns count from 1.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Place {
    /// The file, as the user knows it.
    pub file: Option<String>,
    /// The line.
    pub line: Option<u64>,
    /// The column, in characters.
    pub column: Option<usize>,
    /// The line and the column just past the last character.
    pub end: Option<(u64, usize)>,
}

impl Place {
    /// Where `span` is in a model's files.
    pub fn of(span: Span, sources: &Sources) -> Self {
        let (start, end) = (sources.place(span), sources.end_place(span));
        Self {
            file: Some(start.file.to_owned()),
            line: Some(start.line as u64),
            column: Some(start.column),
            end: Some((end.line as u64, end.column)),
        }
    }
}

/// The kinds of [`Notice`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Topic {
    /// An argument or an input file cannot be used.
    BadInput,
    /// A result cannot be written.
    BadOutput,
    /// A tick faulted.
    Fault,
    /// A serial device or a socket failed.
    Device,
    /// A run of a test failed.
    TestFailed,
    /// Something looks wrong, and the run goes on.
    Warning(Warning),
    /// A warning that the user has made an error.
    Denied(Warning),
}

impl Topic {
    /// The code that users see, as in `error[bad-input]`.
    pub fn code(self) -> &'static str {
        match self {
            Self::BadInput => "bad-input",
            Self::BadOutput => "bad-output",
            Self::Fault => "fault",
            Self::Device => "device",
            Self::TestFailed => "test-failed",
            Self::Warning(warning) | Self::Denied(warning) => warning.code(),
        }
    }

    /// Whether this is an error and not a warning.
    pub fn is_error(self) -> bool {
        !matches!(self, Self::Warning(_))
    }

    /// Whether this is an error in a tick's values: a fault, or a range that must not be left.
    pub fn is_fault(self) -> bool {
        matches!(self, Self::Fault | Self::Denied(Warning::OutOfRange))
    }
}

impl Notice {
    /// A notice with no help and no place.
    pub fn new(topic: Topic, message: impl Into<String>) -> Self {
        Self { topic, message: message.into(), help: None, place: Box::default() }
    }

    /// A [`Topic::BadInput`].
    pub fn bad_input(message: impl Into<String>) -> Self {
        Self::new(Topic::BadInput, message)
    }

    /// The error for a signal that was asked for and does not exist. `all` is how to ask for every one.
    pub fn unknown_signal(path: &str, nearest: Option<&str>, all: &str) -> Self {
        let help = match nearest {
            Some(near) => format!("did you mean `{near}`?"),
            None => format!("{all} every signal under its path"),
        };
        Self::bad_input(format!("the model has no signal {}", quoted(path))).help(help)
    }

    /// The warning for a measured step, if `program` has assertions that are proven only at the fixed rate.
    pub fn measured_step(program: &Program) -> Option<Self> {
        let paths = program.fixed_rate_assertions.iter().map(|&id| &*program.signals[id].path);
        (paths.len() > 0).then(|| {
            let message = format!(
                "steps are measured, but the proof of {} holds only at the fixed rate",
                listed(paths)
            );
            Self::warning(Warning::Unproven, message)
                .help("limit the step in the model with `min(dt, …)`")
        })
    }

    /// A [`Topic::Warning`].
    pub fn warning(warning: Warning, message: impl Into<String>) -> Self {
        Self::new(Topic::Warning(warning), message)
    }

    /// Adds what to do.
    pub fn help(mut self, help: impl Into<String>) -> Self {
        self.help = Some(help.into());
        self
    }

    /// Prefixes the message with `subject: `.
    pub fn about(mut self, subject: impl Display) -> Self {
        self.message = format!("{subject}: {}", self.message);
        self
    }

    /// Points it at `span` in a model's files.
    pub fn at(self, span: Span, sources: &Sources) -> Self {
        Self { place: Place::of(span, sources).into(), ..self }
    }

    /// Adds the line.
    pub fn on_line(mut self, line: u64) -> Self {
        self.place.line = Some(line);
        self
    }

    /// Adds the column.
    pub fn at_column(mut self, column: usize) -> Self {
        self.place.column = Some(column);
        self
    }

    /// Adds the file.
    pub fn in_file(mut self, file: &str) -> Self {
        self.place.file = Some(file.to_owned());
        self
    }
}

/// Shows the message alone, without its place and help.
impl Display for Notice {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

impl std::error::Error for Notice {}

/// Quotes the user's text for a message: in backticks, shortened, and with control characters
/// escaped.
pub fn quoted(text: &str) -> String {
    quoted_up_to(60, text)
}

fn quoted_up_to(longest: usize, text: &str) -> String {
    let end = text.char_indices().nth(longest).map_or(text.len(), |(at, _)| at);
    let cut = if end < text.len() { "…" } else { "" };
    format!("`{}{cut}`", printable(&text[..end]))
}

/// Escapes the control characters in `text`, so that a terminal does not act on them.
pub fn printable(text: &str) -> String {
    let mut shown = String::with_capacity(text.len());
    for character in text.chars() {
        if character.is_control() {
            shown.extend(character.escape_default());
        } else {
            shown.push(character);
        }
    }
    shown
}

/// Lists the first few of `names` for a message, and counts the rest.
pub fn listed<'a>(names: impl IntoIterator<Item = &'a str>) -> String {
    listed_up_to(8, names)
}

/// Lists at most `most` of `names` for a message, and counts the rest.
pub fn listed_up_to<'a>(most: usize, names: impl IntoIterator<Item = &'a str>) -> String {
    let mut names = names.into_iter();
    let shown: Vec<_> = names.by_ref().take(most).map(|name| quoted_up_to(200, name)).collect();
    match names.count() {
        0 => shown.join(", "),
        more => format!("{} and {more} more", shown.join(", ")),
    }
}
