//! `path = value` lines on standard input, which set `user` inputs while a run goes on.

use std::io::{self, BufRead, IsTerminal, Read};
use std::sync::mpsc::{self, Receiver};
use std::thread;

use hwml_compiler::syntax::Source;
use hwml_sim::notice::{Notice, Topic, Warning, quoted};
use hwml_sim::ports::InputPart;
use hwml_sim::trace::Inputs;
use hwml_sim::{HeldInputs, Interpreter, Value};

use super::messages::refuse_non_finite;
use crate::console::Console;

const LONGEST_LINE: u64 = 1 << 16;
const MOST_LINES_A_TICK: usize = 16;

pub struct Keyboard<'a> {
    lines: Receiver<String>,
    inputs: &'a Inputs,
    parts: &'a [InputPart],
    console: &'a Console,
    drives_board: bool,
}

/// Whether the keyboard may set this input: any that is not `hardware` or `network`.
pub fn is_typed(part: &InputPart) -> bool {
    !matches!(part.source, Some(Source::Hardware | Source::Network))
}

/// A background job that reads its terminal gets a signal, which would suspend or end the run.
fn is_in_background() -> bool {
    #[cfg(unix)]
    let is_other_group = rustix::termios::tcgetpgrp(io::stdin())
        .is_ok_and(|group| group != rustix::process::getpgrp());
    #[cfg(not(unix))]
    let is_other_group = false;
    io::stdin().is_terminal() && is_other_group
}

impl<'a> Keyboard<'a> {
    pub fn open(
        inputs: &'a Inputs,
        parts: &'a [InputPart],
        console: &'a Console,
        drives_board: bool,
    ) -> Option<Self> {
        if is_in_background() {
            return None;
        }
        let (sender, lines) = mpsc::sync_channel(MOST_LINES_A_TICK);
        thread::spawn(move || {
            let mut line = Vec::new();
            while io::stdin()
                .lock()
                .take(LONGEST_LINE)
                .read_until(b'\n', &mut line)
                .is_ok_and(|length| length > 0)
                && sender.send(String::from_utf8_lossy(&line).trim().to_owned()).is_ok()
            {
                line.clear();
            }
        });
        Some(Self { lines, inputs, parts, console, drives_board })
    }

    /// Applies the lines that have been typed. A bad line is reported and changes nothing.
    pub fn receive(
        &self,
        held: &mut HeldInputs,
        interpreter: &mut Interpreter,
    ) -> Result<(), Notice> {
        for line in self.lines.try_iter().take(MOST_LINES_A_TICK).filter(|line| !line.is_empty()) {
            match self.read(&line) {
                Ok(values) => held.set_all(&values, interpreter),
                Err(notice) => self
                    .console
                    .warn(Notice { topic: Topic::Warning(Warning::BadMessage), ..notice })?,
            }
        }
        Ok(())
    }

    fn read(&self, line: &str) -> Result<Vec<(usize, Value)>, Notice> {
        let values = self.inputs.assignment(line)?;
        for (position, value) in &values {
            let path = &self.inputs.fields()[*position].path;
            if !is_typed(&self.parts[*position]) {
                return Err(Notice::bad_input(format!("{} is not a `user` input", quoted(path))));
            }
            refuse_non_finite(path, value, self.drives_board).map_err(Notice::bad_input)?;
        }
        Ok(values)
    }
}
