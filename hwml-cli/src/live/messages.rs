//! JSON messages from a device or a socket. A device may set only `hardware` inputs, and a socket
//! only `network` ones. Either may push to a buffer.

use std::sync::Arc;

use hwml_compiler::syntax::Source;
use hwml_sim::Value;
use hwml_sim::notice::{Notice, Warning, quoted};
use hwml_sim::ports::InputPart;
use hwml_sim::trace::{Inputs, Objects, Row};

use crate::console::Console;

/// Limits the warnings, so that a broken sender does not flood the terminal.
const MOST_WARNINGS: u32 = 10;

/// The values in a message, or why the whole message is rejected.
pub type Content = Result<Vec<(usize, Value)>, String>;

/// Fails on a value that a stray datagram or a slip at the keyboard could fault the run with: NaN,
/// and also an infinity if the run `drives_board`. Only the board itself may send those.
pub fn refuse_non_finite(path: &str, value: &Value, drives_board: bool) -> Result<(), String> {
    let number = value.to_f64();
    let is_refused = number.is_nan() || (number.is_infinite() && drives_board);
    if is_refused && !matches!(value, Value::Text(_)) {
        return Err(format!("{} is not set to {value}, which could fault the run", quoted(path)));
    }
    Ok(())
}

pub struct Messages<'a> {
    /// Where they come from, for warnings.
    origin: String,
    source: Source,
    inputs: &'a Inputs,
    parts: &'a [InputPart],
    console: &'a Console,
    objects: Objects,
    row: Row,
    count: u64,
    refused: Vec<bool>,
    warnings: u32,
}

impl<'a> Messages<'a> {
    pub fn new(
        origin: String,
        source: Source,
        inputs: &'a Arc<Inputs>,
        parts: &'a [InputPart],
        console: &'a Console,
    ) -> Self {
        let (objects, refused) = (Objects::new(Arc::clone(inputs)), vec![false; parts.len()]);
        Self {
            origin,
            source,
            inputs,
            parts,
            console,
            objects,
            row: Row::default(),
            count: 0,
            refused,
            warnings: 0,
        }
    }

    /// Whether the input at `position` is one that these messages set.
    pub fn may_set(&self, position: usize) -> bool {
        self.parts[position].source == Some(self.source) || self.parts[position].is_item()
    }

    pub fn path(&self, position: usize) -> &str {
        &self.inputs.fields()[position].path
    }

    /// Reads one message. It fails only if a warning is denied.
    pub fn read(&mut self, bytes: &[u8]) -> Result<Content, Notice> {
        self.count += 1;
        let Ok(text) = str::from_utf8(bytes) else {
            return Ok(Err("it is not UTF-8".to_owned()));
        };
        let text = text.trim_matches(|c: char| c.is_whitespace() || c == '\0');
        let read = self.objects.read(text, self.count, &mut self.row);
        for warning in self.row.warnings.drain(..) {
            self.console.warn(Notice { place: Box::default(), ..warning }.about(&self.origin))?;
        }
        if let Err(notice) = read {
            // Other help is about files, but the nearest name is of use to a sender too.
            return Ok(Err(match notice.help {
                Some(help) if help.starts_with("did you mean") => {
                    format!("{}; {help}", notice.message)
                }
                _ => notice.message,
            }));
        }
        let (allowed, others): (Vec<_>, Vec<_>) =
            self.row.values.iter().partition(|(position, _)| self.may_set(*position));
        for (position, _) in others {
            if !std::mem::replace(&mut self.refused[position], true) {
                let (path, source) = (self.path(position), self.source.name());
                let message = format!("`{path}` is ignored: it is not a `{source}` input");
                self.console
                    .warn(Notice::warning(Warning::UnknownColumn, message).about(&self.origin))?;
            }
        }
        Ok(Ok(allowed))
    }

    /// Warns that a message was dropped.
    pub fn dropped(&mut self, reason: &str) -> Result<(), Notice> {
        if self.warnings == MOST_WARNINGS {
            return Ok(());
        }
        self.warnings += 1;
        let message = format!("dropped a message from {}: {reason}", self.origin);
        let mut notice = Notice::warning(Warning::BadMessage, message);
        if self.warnings == MOST_WARNINGS {
            notice = notice.help("further ones are dropped without a warning");
        }
        self.console.warn(notice)
    }
}
