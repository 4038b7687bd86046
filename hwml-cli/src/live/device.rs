//! A board on a serial line. Each tick reads a JSON line of inputs and writes one of outputs.

use std::io::{self, Read, Write};
use std::time::{Duration, Instant};

use hwml_sim::notice::{Notice, Topic, listed};
use hwml_sim::trace::{Format, Writer};
use hwml_sim::{Gauges, HeldInputs, Interpreter, Value};
use serialport::SerialPort;

use super::messages::Messages;
use crate::interrupt;

/// A signal's name cannot contain `-`, so the board never mistakes this key for an output.
const SAFE_STATE: &[u8] = b"{\"safe-state\":true}\n";
/// Many boards reset when their port is opened.
const START_UP: Duration = Duration::from_millis(2500);
const BETWEEN_PROMPTS: Duration = Duration::from_millis(250);
const LONGEST_LINE: usize = 1 << 16;

pub struct Device<'a> {
    port: Box<dyn SerialPort>,
    name: String,
    timeout: Duration,
    messages: Messages<'a>,
    outputs: Gauges,
    writer: Writer,
    /// The inputs that every line must set: those that had no value before the first line.
    required: Option<Vec<usize>>,
    unread: Vec<u8>,
    /// The last write failed, perhaps partway, so the next must start a new line.
    is_mid_line: bool,
}

impl<'a> Device<'a> {
    pub fn open(
        name: &str,
        baud: u32,
        timeout: f64,
        messages: Messages<'a>,
        outputs: Gauges,
    ) -> Result<Self, Notice> {
        let port = serialport::new(name, baud).open().map_err(|error| {
            let notice = Notice::new(Topic::Device, format!("cannot open the device `{name}`: {error}"));
            notice.help("check the cable and the port's name, that you may use it, and that no other program has it open")
        })?;
        let timeout = Duration::from_secs_f64(timeout.min(86_400.0));
        let writer = Writer::new(Format::Jsonl, outputs.paths());
        Ok(Self {
            port,
            name: name.to_owned(),
            timeout,
            messages,
            outputs,
            writer,
            required: None,
            unread: Vec::new(),
            is_mid_line: false,
        })
    }

    /// Waits for a valid line, then applies every line that has arrived, so no backlog builds up.
    pub fn receive(
        &mut self,
        held: &mut HeldInputs,
        interpreter: &mut Interpreter,
    ) -> Result<(), Notice> {
        let start = Instant::now();
        let is_first = self.required.is_none();
        self.required.get_or_insert_with(|| {
            held.missing().filter(|&position| self.messages.may_set(position)).collect()
        });
        let limit = if is_first { self.timeout + START_UP } else { self.timeout };
        let mut next_prompt = BETWEEN_PROMPTS;
        let mut last_flaw = None;
        let mut has_line = false;
        while !interrupt::was_caught() {
            let waited = start.elapsed();
            let patience = if has_line {
                Duration::ZERO
            } else {
                limit.saturating_sub(waited).min(interrupt::PATIENCE)
            };
            let got_bytes = self.read(patience).map_err(|error| self.lost(&error))?;
            while let Some(line) = self.next_line() {
                match self
                    .messages
                    .read(&line)?
                    .and_then(|values| self.apply(&values, held, interpreter))
                {
                    Ok(()) => has_line = true,
                    Err(flaw) => self.messages.dropped(last_flaw.insert(flaw))?,
                }
            }
            match (has_line, waited >= limit) {
                (true, late) if late || !got_bytes => break,
                (false, true) => return Err(self.silent(limit, last_flaw)),
                (false, false) if is_first && waited >= next_prompt => {
                    next_prompt = waited + BETWEEN_PROMPTS;
                    self.send(None)?;
                }
                _ => {}
            }
        }
        Ok(())
    }

    fn read(&mut self, patience: Duration) -> io::Result<bool> {
        let mut buffer = [0; 4096];
        self.port.set_timeout(patience)?;
        match self.port.read(&mut buffer) {
            Ok(0) => Err(io::ErrorKind::UnexpectedEof.into()),
            Ok(length) => {
                self.unread.extend_from_slice(&buffer[..length]);
                Ok(true)
            }
            Err(error)
                if matches!(error.kind(), io::ErrorKind::TimedOut | io::ErrorKind::Interrupted) =>
            {
                Ok(false)
            }
            Err(error) => Err(error),
        }
    }

    fn next_line(&mut self) -> Option<Vec<u8>> {
        let blanks = self.unread.len() - self.unread.trim_ascii_start().len();
        self.unread.drain(..blanks);
        let end = memchr::memchr2(b'\n', b'\r', &self.unread)
            .or((self.unread.len() > LONGEST_LINE).then_some(LONGEST_LINE))?;
        Some(self.unread.drain(..end).collect())
    }

    fn apply(
        &mut self,
        values: &[(usize, Value)],
        held: &mut HeldInputs,
        interpreter: &mut Interpreter,
    ) -> Result<(), String> {
        // Reject a line that lacks an input: keeping the old value would hide a dead sensor.
        let is_absent = |wanted: &&usize| !values.iter().any(|(position, _)| position == *wanted);
        let mut absent = self.required.iter().flatten().filter(is_absent).peekable();
        if absent.peek().is_some() {
            return Err(format!(
                "it lacks {}",
                listed(absent.map(|&position| self.messages.path(position)))
            ));
        }
        held.set_all(values, interpreter);
        Ok(())
    }

    /// Sends the outputs of the last tick, or with `None` the safe-state message.
    pub fn send(&mut self, interpreter: Option<&Interpreter>) -> Result<(), Notice> {
        let mut line = if self.is_mid_line { vec![b'\n'] } else { Vec::new() };
        match interpreter {
            Some(interpreter) => {
                self.writer.row(self.outputs.read(interpreter).iter().map(Some), &mut line)
            }
            None => line.extend_from_slice(SAFE_STATE),
        }
        let written = self
            .port
            .set_timeout(self.timeout)
            .map_err(io::Error::from)
            .and_then(|()| self.port.write_all(&line));
        self.is_mid_line = written.is_err();
        written.map_err(|error| self.lost(&error))
    }

    fn lost(&self, error: &io::Error) -> Notice {
        let notice =
            Notice::new(Topic::Device, format!("lost the device `{}`: {error}", self.name));
        notice.help(if error.kind() == io::ErrorKind::TimedOut {
            "the board has stopped reading"
        } else {
            "it may have been unplugged or reset"
        })
    }

    fn silent(&self, limit: Duration, last_flaw: Option<String>) -> Notice {
        let message = format!(
            "the device `{}` timed out: no good line in {} ms",
            self.name,
            limit.as_millis()
        );
        Notice::new(Topic::Device, message).help(match last_flaw {
            Some(flaw) => format!("the last line was dropped: {flaw}; check `--baud`"),
            None if !self.unread.is_empty() => "bytes came, but no line end; check `--baud`".to_owned(),
            None => "the board must answer each line with a JSON object of its inputs; `--timeout` allows it longer".to_owned(),
        })
    }
}

/// Sends the safe-state message however the run ends, even by a panic.
impl Drop for Device<'_> {
    fn drop(&mut self) {
        // If this fails, only the board's own watchdog can make it safe.
        let _ = self.send(None);
    }
}
