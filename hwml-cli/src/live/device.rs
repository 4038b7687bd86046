//! A board on a serial line. Each tick takes a JSON line of inputs and gives one of outputs.

use std::io;
use std::time::{Duration, Instant};

use hwml_sim::notice::{Notice, Topic, Warning, listed};
use hwml_sim::trace::{Format, Writer};
use hwml_sim::{Field, Gauges, HeldInputs, Interpreter, Value};

use super::args::LiveArgs;
use super::messages::Messages;
use super::serial::{Line, Settings, wire_time};
use crate::console::Console;
use crate::interrupt;

/// Many boards reset when their port is opened.
const START_UP: Duration = Duration::from_millis(2500);
const BETWEEN_PROMPTS: Duration = Duration::from_millis(250);
/// A board has answered the last prompts by then, so one that still talks does so unasked.
const LATE_ANSWERS: Duration = Duration::from_millis(100);
/// As in `-1.2345678901234567e-308`, with the key's quotes, the colon and the comma.
const LONGEST_VALUE: usize = 28;
/// The quotes of the key and of an enum's name, the colon and the comma.
const AROUND_NAME: usize = 6;
const LONGEST_WAIT: f64 = 86_400.0;

/// The most bytes that `field` takes in a line.
fn longest_entry(field: &Field) -> usize {
    let longest_name = field.choices.iter().flat_map(|of| of.names()).map(str::len).max();
    field.path.len() + longest_name.map_or(LONGEST_VALUE, |name| name + AROUND_NAME)
}

pub struct Device<'a> {
    line: Line,
    name: String,
    settings: Settings,
    console: &'a Console,
    messages: Messages<'a>,
    outputs: Gauges,
    writer: Writer,
    /// The inputs that every line must set: those that had no value before the first line.
    required: Vec<usize>,
    /// The lengths of the last good line from the board, and of the last outputs.
    heard_bytes: usize,
    sent_bytes: usize,
    /// Why the last line was dropped, if one was since the last tick.
    flaw: Option<String>,
    has_warned_of_speed: bool,
}

impl<'a> Device<'a> {
    pub fn open(
        name: &str,
        args: &LiveArgs,
        hertz: f64,
        messages: Messages<'a>,
        outputs: Gauges,
        console: &'a Console,
    ) -> Result<Self, Notice> {
        let settings = Settings {
            baud: args.baud,
            timeout: Duration::from_secs_f64(args.timeout.min(LONGEST_WAIT)),
            period: Duration::from_secs_f64(hertz.recip().min(LONGEST_WAIT)),
            longest_line: outputs.fields().map(longest_entry).sum::<usize>() + 3,
        };
        let line = Line::open(name, settings).map_err(|error| {
            let help = "check the cable and the port's name, that you may use it, and that no \
                other program has it open";
            Notice::new(Topic::Device, format!("cannot open the device `{name}`: {error}"))
                .help(help)
        })?;
        Ok(Self {
            line,
            name: name.to_owned(),
            settings,
            console,
            messages,
            writer: Writer::of_fields(Format::Jsonl, &[], outputs.fields()),
            outputs,
            required: Vec::new(),
            heard_bytes: 0,
            sent_bytes: 0,
            flaw: None,
            has_warned_of_speed: false,
        })
    }

    /// Prompts the board until it gives the first tick's inputs.
    pub fn connect(
        &mut self,
        held: &mut HeldInputs,
        interpreter: &mut Interpreter,
    ) -> Result<(), Notice> {
        let start = Instant::now();
        self.required =
            held.missing().filter(|&position| self.messages.may_set(position)).collect();
        self.line.discard_received();
        let limit = self.settings.timeout + START_UP;
        while !self.hear(
            BETWEEN_PROMPTS.min(limit.saturating_sub(start.elapsed())),
            held,
            interpreter,
        )? {
            if start.elapsed() >= limit {
                return Err(self.silent(limit));
            }
            self.line.send(None);
        }
        self.learn_if_it_only_answers(held, interpreter)
    }

    /// If the baud rate could hold the ticks back, stays silent for a moment to see whether the
    /// board does too. Its answers can then show that the line is faster than its baud rate.
    fn learn_if_it_only_answers(
        &mut self,
        held: &mut HeldInputs,
        interpreter: &mut Interpreter,
    ) -> Result<(), Notice> {
        let both_ways = self.wire_time(self.settings.longest_line + self.heard_bytes);
        let silence = (both_ways + interrupt::PATIENCE).min(BETWEEN_PROMPTS);
        let start = Instant::now();
        let is_needed = both_ways > self.settings.period;
        while is_needed && start.elapsed() < LATE_ANSWERS && !interrupt::was_caught() {
            if !self.hear(silence, held, interpreter)? {
                self.line.trust_answers();
                break;
            }
        }
        Ok(())
    }

    /// Waits for a later tick's inputs.
    pub fn receive(
        &mut self,
        held: &mut HeldInputs,
        interpreter: &mut Interpreter,
    ) -> Result<(), Notice> {
        self.flaw = None;
        // The board cannot answer before the outputs have reached it.
        let limit = self.settings.timeout + self.wire_time(self.sent_bytes);
        if self.hear(limit, held, interpreter)? {
            self.warn_of_speed()
        } else {
            Err(self.silent(self.settings.timeout))
        }
    }

    /// Waits for a good line, and applies every line that has come, so that no backlog builds up.
    /// Returns false if `limit` passes first, and true at once on a signal.
    fn hear(
        &mut self,
        limit: Duration,
        held: &mut HeldInputs,
        interpreter: &mut Interpreter,
    ) -> Result<bool, Notice> {
        let start = Instant::now();
        while !interrupt::was_caught() {
            let left = limit.saturating_sub(start.elapsed());
            let lines = self.line.receive(left.min(interrupt::PATIENCE));
            let mut has_line = false;
            for line in lines.map_err(|error| self.lost(&error))? {
                match self.messages.read(&line)?.and_then(|values| self.complete(values)) {
                    Ok(values) => {
                        held.set_all(&values, interpreter);
                        (has_line, self.heard_bytes) = (true, line.len() + 1);
                    }
                    Err(flaw) => self.messages.dropped(self.flaw.insert(flaw))?,
                }
            }
            if has_line || left.is_zero() {
                return Ok(has_line);
            }
        }
        Ok(true)
    }

    /// Rejects a line that lacks an input: keeping the old value would hide a dead sensor.
    fn complete(&self, values: Vec<(usize, Value)>) -> Result<Vec<(usize, Value)>, String> {
        let is_absent = |wanted: &&usize| !values.iter().any(|(position, _)| position == *wanted);
        let mut absent = self.required.iter().filter(is_absent).peekable();
        if absent.peek().is_some() {
            let paths = listed(absent.map(|&position| self.messages.path(position)));
            return Err(format!("it lacks {paths}"));
        }
        Ok(values)
    }

    /// Sends the outputs of the last tick, or with `None` the safe state.
    pub fn send(&mut self, interpreter: Option<&Interpreter>) {
        let outputs = interpreter.map(|interpreter| {
            let mut line = Vec::with_capacity(self.sent_bytes);
            self.writer.row(self.outputs.read(interpreter).iter().map(Some), &mut line);
            self.sent_bytes = line.len();
            line
        });
        self.line.send(outputs);
    }

    /// Sends the safe state, and fails if it could not be sent.
    pub fn close(&self) -> Result<(), Notice> {
        self.line.close().map_err(|error| {
            let message = format!("the safe state may not have reached `{}`: {error}", self.name);
            let help = "check the machine: unless the board has a watchdog, it may still be driven";
            Notice::new(Topic::Device, message).help(help)
        })
    }

    /// How many ticks' outputs were never sent, because newer ones came first.
    pub fn unsent(&self) -> u64 {
        self.line.replaced()
    }

    fn wire_time(&self, bytes: usize) -> Duration {
        wire_time(bytes, self.settings.baud)
    }

    fn warn_of_speed(&mut self) -> Result<(), Notice> {
        let Some(bytes) = self.line.excess().filter(|_| !self.has_warned_of_speed) else {
            return Ok(());
        };
        self.has_warned_of_speed = true;
        let Settings { baud, period, .. } = self.settings;
        let (needed, period) = (self.wire_time(bytes).as_secs_f64(), period.as_secs_f64());
        let message = format!(
            "the serial line is too slow for the model: a tick's {bytes} bytes take {:.2} ms at \
            {baud} baud, but ticks are {:.2} ms apart",
            needed * 1e3,
            period * 1e3
        );
        let help = format!(
            "the board gets fewer lines, each the newest; raise `--baud` above {:.0}, lower \
            `_config.tickRate`, or shorten the ports' names",
            f64::from(baud) * needed / period
        );
        self.console.warn(Notice::warning(Warning::SlowLine, message).help(help))
    }

    fn lost(&self, error: &io::Error) -> Notice {
        let message = format!("lost the device `{}`: {error}", self.name);
        Notice::new(Topic::Device, message).help(if error.kind() == io::ErrorKind::TimedOut {
            "the board has stopped reading"
        } else {
            "it may have been unplugged or reset"
        })
    }

    fn silent(&self, limit: Duration) -> Notice {
        let (name, limit) = (&self.name, limit.as_millis());
        let message = format!("the device `{name}` timed out: no good line in {limit} ms");
        Notice::new(Topic::Device, message).help(match &self.flaw {
            Some(flaw) => format!("the last line was dropped: {flaw}; check `--baud`"),
            None if self.line.has_open_line() => {
                "bytes came, but no line end; check `--baud`".to_owned()
            }
            None => "the board must answer each line with a JSON object of its inputs; \
                `--timeout` allows it longer"
                .to_owned(),
        })
    }
}
