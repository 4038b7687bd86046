//! Runs a test of `hwml_test!` on generated code.
//!
//! The macro describes the test with these types. Its runs get the values that `hwml test` gives
//! them, since both ask [`sweep`](crate::sweep).

use core::fmt::{self, Write};

use crate::Fault;
use crate::sweep::{Demand, Drawn, Draws, Moments, noise_key};

/// A generated model, with its ports by number.
pub trait Subject {
    /// Sets the input in `slot` to a word.
    fn set(&mut self, slot: usize, word: u64);
    /// Sets the hidden input that carries the entry `position` of `vary`, or else the noise's key.
    fn set_hidden(&mut self, position: Option<usize>, word: u64);
    /// Runs one tick, at the fixed rate or with a measured step.
    fn tick(&mut self, step: Option<f64>) -> Result<(), Fault>;
    /// Whether a check was true in the last tick.
    fn holds(&self, check: usize) -> bool;
    /// Writes what a check read in the last tick, as in `, where force = 812.5 N`.
    fn write_reads(&self, check: usize, out: &mut dyn Write) -> fmt::Result;
    /// The last value of one of the measures' numbers.
    fn measure(&self, position: usize) -> f64;
}

/// Calls its argument with a model before its first tick.
pub type WithSubject = fn(&mut dyn FnMut(&mut dyn Subject));

/// The model as it is compiled for some of the runs.
pub struct Variant<'a> {
    /// The [`Drawn::key`] of each value that is compiled in.
    pub key: &'a [u64],
    /// The model, or else why it does not compile.
    pub model: Result<WithSubject, &'a str>,
    /// How many ticks a run has.
    pub ticks: u64,
    /// Little-endian words. For each row of the trace: its step or NaN, how many inputs it sets,
    /// and the slot and the word of each.
    pub trace: &'a [u8],
}

/// An entry of `vary`.
pub struct Varied<'a> {
    /// Its key.
    pub path: &'a str,
    /// Whether it is an input of the model, and not compiled in.
    pub is_data: bool,
    /// The word and the text of each value of `each`.
    pub choices: &'a [(u64, &'a str)],
}

/// How many runs have failed in one way, and the first of them.
#[derive(Clone, Copy, Default)]
pub struct Failures(Option<(u64, u64)>);

/// A check, and how it has fared.
pub struct Check<'a> {
    /// Its key.
    pub name: &'a str,
    /// Its file, line and column.
    pub place: &'a str,
    /// On which ticks it must be true.
    pub demand: Demand,
    /// Whether the run under way meets it so far.
    pub is_met: Option<bool>,
    /// The runs that did not.
    pub failures: Failures,
}

/// One test.
pub struct Test<'a> {
    /// Its key.
    pub name: &'a str,
    /// The command that replays a run: what stands before the run's number, and what follows it.
    pub replay: [&'a str; 2],
    /// Its runs.
    pub draws: Draws<'a>,
    /// Each entry of `vary`.
    pub varied: &'a [Varied<'a>],
    /// Gives the word of a `float` in the model's profile.
    pub word: fn(f64) -> u64,
    /// Each program that it needs.
    pub variants: &'a [Variant<'a>],
    /// Its checks.
    pub checks: &'a mut [Check<'a>],
    /// The name and the values of each number of its measures.
    pub measures: &'a mut [(&'a str, Moments)],
}

/// Why a run did not reach its end.
enum Stop<'a> {
    Fault(Fault),
    Refused(&'a str),
}

impl Failures {
    fn add(&mut self, run: u64) {
        self.0.get_or_insert((run, 0)).1 += 1;
    }
}

impl<'a> Test<'a> {
    /// Makes every run, and writes each measure's spread and each failure. Returns whether all passed.
    pub fn run(&mut self, out: &mut dyn Write) -> Result<bool, fmt::Error> {
        let mut stopped = Failures::default();
        for run in 0..self.draws.count().unwrap_or(0) {
            let ended = self.play(run, &mut |test, model, tick, is_last| {
                for (position, check) in test.checks.iter_mut().enumerate() {
                    let so_far = check.is_met.filter(|_| tick > 0);
                    check.is_met = Some(check.demand.after(so_far, model.holds(position)));
                    if is_last && check.is_met == Some(false) {
                        check.failures.add(run);
                    }
                }
                for (position, (_, values)) in
                    test.measures.iter_mut().enumerate().filter(|_| is_last)
                {
                    values.add(model.measure(position));
                }
            });
            ended.unwrap_or_else(|_| stopped.add(run));
        }
        for (name, Moments { least, greatest, mean, .. }) in
            self.measures.iter().filter(|(_, of)| of.count > 0)
        {
            writeln!(out, "{name}: {least:?} to {greatest:?}, mean {mean:?}")?;
        }
        self.explain(stopped, None, out)?;
        (0..self.checks.len())
            .try_for_each(|check| self.explain(self.checks[check].failures, Some(check), out))?;
        Ok(stopped.0.is_none() && self.checks.iter().all(|check| check.failures.0.is_none()))
    }

    /// Makes one run. `after_tick` gets each tick's number, and whether it is the last.
    fn play(
        &mut self,
        run: u64,
        after_tick: &mut dyn FnMut(&mut Self, &dyn Subject, u64, bool),
    ) -> Result<(), Stop<'a>> {
        let (draws, varied, word) = (self.draws, self.varied.iter().enumerate(), self.word);
        let key = varied
            .clone()
            .filter(|(_, how)| !how.is_data)
            .map(|(at, _)| draws.value(run, at).key());
        let variant =
            self.variants.iter().find(|variant| key.clone().eq(variant.key.iter().copied()));
        let variant = variant.ok_or(Stop::Refused("the macro has not compiled it"))?;
        let mut ended = Ok(());
        variant.model.map_err(Stop::Refused)?(&mut |model| {
            model.set_hidden(None, noise_key(run) as u64);
            for (position, how) in varied.clone() {
                let word = match draws.value(run, position) {
                    Drawn::Real(number) => word(number),
                    Drawn::Whole(number) => number as u64,
                    Drawn::Choice(choice) => how.choices[choice].0,
                };
                model.set_hidden(Some(position), word);
            }
            let mut words =
                variant.trace.as_chunks().0.iter().map(|&bytes| u64::from_le_bytes(bytes));
            let mut step = None;
            ended = (0..variant.ticks).try_for_each(|tick| {
                if let Some((bits, count)) = words.next().zip(words.next()) {
                    step = Some(f64::from_bits(bits)).filter(|step| !step.is_nan());
                    let changes = (0..count).map_while(|_| words.next().zip(words.next()));
                    changes.for_each(|(slot, word)| model.set(slot as usize, word));
                }
                model.tick(step).map(|()| after_tick(self, model, tick, tick + 1 == variant.ticks))
            });
        });
        ended.map_err(Stop::Fault)
    }

    /// Makes the first of `failures` again, and writes how it failed `check`, or else why it stopped.
    fn explain(
        &mut self,
        failures: Failures,
        check: Option<usize>,
        out: &mut dyn Write,
    ) -> fmt::Result {
        let Failures(Some((run, count))) = failures else { return Ok(()) };
        write!(out, "error[test-failed]: the test `{}` fails in run {run}", self.name)?;
        for (position, Varied { path, choices, .. }) in self.varied.iter().enumerate() {
            write!(out, "{}{path} = ", if position == 0 { " (" } else { ", " })?;
            match self.draws.value(run, position) {
                Drawn::Real(number) => write!(out, "{number:?}"),
                Drawn::Whole(number) => write!(out, "{number}"),
                Drawn::Choice(choice) => out.write_str(choices[choice].1),
            }?;
        }
        out.write_str(if self.varied.is_empty() { ": " } else { "): " })?;
        let mut written = None;
        let ended = self.play(run, &mut |test, model, tick, is_last| {
            let Some((position, Check { name, demand, .. })) =
                check.map(|at| (at, &test.checks[at]))
            else {
                return;
            };
            if written.is_none()
                && (is_last || (*demand == Demand::Always && !model.holds(position)))
            {
                let start = write!(out, "`{name}` {} {tick}", demand.miss());
                written = Some(start.and_then(|()| model.write_reads(position, out)));
            }
        });
        match ended {
            Ok(()) => written.unwrap_or(Ok(())),
            Err(Stop::Fault(fault)) => {
                write!(
                    out,
                    "tick {} faults with {} in `{}`",
                    fault.tick(),
                    fault.kind(),
                    fault.signal()
                )
            }
            Err(Stop::Refused(reason)) => {
                write!(out, "the model does not compile with its values: {reason}")
            }
        }?;
        if count > 1 {
            write!(out, "; {count} runs fail this way")?;
        }
        check.map_or(Ok(()), |check| write!(out, "\n --> {}", self.checks[check].place))?;
        writeln!(out, "\n  = help: replay it with `{}{run}{}`", self.replay[0], self.replay[1])
    }
}
