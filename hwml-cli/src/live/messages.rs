//! JSON messages from a device or a socket. A device may set only `hardware` inputs, and a socket
//! only `network` ones.

use hwml_compiler::syntax::Source;
use hwml_sim::Value;
use hwml_sim::notice::{Notice, Topic};
use hwml_sim::ports::InputPart;
use hwml_sim::trace::{Inputs, Objects, Row};

use crate::console::Console;

/// Limits the warnings, so that a broken sender does not flood the terminal.
const MOST_WARNINGS: u32 = 10;

pub struct Messages<'a> {
    /// Where they come from, for warnings.
    origin: String,
    source: Source,
    inputs: &'a Inputs,
    parts: &'a [InputPart],
    console: &'a Console,
    objects: Objects<'a>,
    row: Row,
    count: u64,
    refused: Vec<bool>,
    warnings: u32,
}

impl<'a> Messages<'a> {
    pub fn new(
        origin: String,
        source: Source,
        inputs: &'a Inputs,
        parts: &'a [InputPart],
        console: &'a Console,
    ) -> Self {
        let (objects, refused) = (Objects::new(inputs), vec![false; parts.len()]);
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
        self.parts[position].source == Some(self.source)
    }

    pub fn path(&self, position: usize) -> &str {
        &self.inputs.fields()[position].path
    }

    /// Returns the values in a message, or why the whole message is rejected.
    pub fn read(&mut self, bytes: &[u8]) -> Result<Vec<(usize, Value)>, String> {
        self.count += 1;
        let text = str::from_utf8(bytes).map_err(|_| "it is not UTF-8".to_owned())?;
        let read = self.objects.read(
            text.trim_matches(|c: char| c.is_whitespace() || c == '\0'),
            self.count,
            &mut self.row,
        );
        for warning in self.row.warnings.drain(..) {
            self.console.notice(&Notice { place: Box::default(), ..warning }.about(&self.origin));
        }
        read.map_err(|notice| notice.message)?;
        let (allowed, others): (Vec<_>, Vec<_>) =
            self.row.values.iter().partition(|(position, _)| self.may_set(*position));
        for (position, _) in others {
            if !std::mem::replace(&mut self.refused[position], true) {
                let message = format!(
                    "`{}` is ignored: it is not a `{}` input",
                    self.path(position),
                    self.source.name()
                );
                self.console
                    .notice(&Notice::new(Topic::UnknownColumn, message).about(&self.origin));
            }
        }
        Ok(allowed)
    }

    /// Warns that a message was dropped.
    pub fn dropped(&mut self, reason: &str) {
        if self.warnings < MOST_WARNINGS {
            self.warnings += 1;
            let notice = Notice::new(
                Topic::BadMessage,
                format!("dropped a message from {}: {reason}", self.origin),
            );
            self.console.notice(&if self.warnings == MOST_WARNINGS {
                notice.help("further ones are dropped without a warning")
            } else {
                notice
            });
        }
    }
}
