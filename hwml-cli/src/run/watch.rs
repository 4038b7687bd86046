//! Reports faults, and signals that leave their range.

use hwml_compiler::design::SignalId;
use hwml_rt::FaultKind;
use hwml_sim::notice::{Notice, Topic, Warning};
use hwml_sim::{Fault, Interpreter, ports};

use crate::console::Console;
use crate::model::Model;
use crate::moment::Moment;

pub struct Watch<'a> {
    model: &'a Model,
    console: &'a Console,
    keeps_going: bool,
    was_outside: Vec<bool>,
    /// The warning for the first measured step, until it is shown.
    measured_step: Option<Notice>,
    faults: u64,
    /// The last fault, and the tick after it.
    last_fault: Option<(Fault, u64)>,
}

impl<'a> Watch<'a> {
    pub fn new(model: &'a Model, console: &'a Console, keeps_going: bool) -> Self {
        Self {
            model,
            console,
            keeps_going,
            was_outside: vec![false; model.program.ranges.len()],
            measured_step: Notice::measured_step(&model.program),
            faults: 0,
            last_fault: None,
        }
    }

    /// How many ticks have faulted under `--keep-going`.
    pub fn faults(&self) -> u64 {
        self.faults
    }

    /// Warns at the first measured step if an assertion is proven only at the fixed rate.
    #[inline]
    pub fn step(&mut self, moment: Moment) -> Result<(), Notice> {
        if let Some(warning) = self.measured_step.take_if(|_| moment.dt.is_some()) {
            self.console.warn(warning)?;
        }
        Ok(())
    }

    /// Warns of each signal that has just left its range, and passes the warning to `also`. Returns
    /// whether any signal is out of range. A denied warning ends the run, unless it keeps going.
    #[inline]
    pub fn ranges(
        &mut self,
        moment: Moment,
        interpreter: &Interpreter,
        mut also: impl FnMut(&Notice),
    ) -> Result<bool, Notice> {
        let (mut any, mut is_denied) = (false, false);
        for (position, is_outside) in interpreter.outside().enumerate() {
            let was_outside = std::mem::replace(&mut self.was_outside[position], is_outside);
            if is_outside && !was_outside {
                let notice = self.left_range(
                    moment,
                    self.model.program.ranges[position].signal,
                    interpreter,
                );
                let notice = match self.console.lints.judge(notice) {
                    Ok(warning) => warning,
                    Err(error) if self.keeps_going => Some(error),
                    Err(error) => {
                        also(&error);
                        return Err(error);
                    }
                };
                if let Some(notice) = notice {
                    is_denied |= notice.topic.is_error();
                    self.console.notice(&notice);
                    also(&notice);
                }
            }
            any |= is_outside;
        }
        self.faults += u64::from(is_denied);
        Ok(any)
    }

    #[cold]
    fn left_range(&self, moment: Moment, id: SignalId, interpreter: &Interpreter) -> Notice {
        let program = &self.model.program;
        let signal = &program.signals[id];
        let range = ports::range_text(program, id).unwrap_or_default();
        let unit =
            signal.decl.unit.as_ref().map_or(String::new(), |unit| format!(" {}", unit.text));
        // The value that was out of range is gone after a clamp, or after a later run in the same tick.
        let runs_once = program.rates[signal.scope] <= program.settings.tick_rate;
        let probe = match signal.parts[..] {
            [node] if signal.decl.clamp.is_none() && runs_once => interpreter.probe(node),
            _ => None,
        };
        let value =
            probe.map_or(String::new(), |probe| format!(" {}{unit},", interpreter.read(probe)));
        let message = format!("`{}` is{value} outside its range {range}", signal.path);
        self.declared_at(id, Notice::warning(Warning::OutOfRange, message).about(moment))
    }

    /// The error for a faulted tick. `locate` may point it at the input's row.
    #[cold]
    pub fn fault(&self, moment: Moment, fault: Fault, locate: impl Fn(Notice) -> Notice) -> Notice {
        let program = &self.model.program;
        let signal = fault.signal.map(|id| &program.signals[id]);
        let (pushed, path) = (fault.buffer(program), fault.path(program));
        let mut notice =
            Notice::new(Topic::Fault, format!("{} in `{path}`", fault.kind)).about(moment);
        if let Some((id, signal)) = fault.signal.zip(signal) {
            let place = self.model.sources.place(signal.decl.name.span);
            let width;
            let advice = match fault.kind {
                FaultKind::TooWide => {
                    let most = signal.decl.largest_item().unwrap_or(i64::MAX);
                    width = format!(
                        "an item must be from 0 to {most}; keep it so, or raise `bitsPerItem`"
                    );
                    &width
                }
                FaultKind::NotANumber | FaultKind::Infinite if pushed.is_some() => {
                    "such an item was pushed to the buffer, and was not stored"
                }
                FaultKind::NotANumber
                    if signal.decl.source.is_some() && signal.reads.is_empty() =>
                {
                    "the input was given NaN"
                }
                FaultKind::NotANumber => {
                    "look for 0/0, inf - inf, or sqrt, log, asin or acos of a value out of their domain"
                }
                FaultKind::Infinite => {
                    "look for a division by zero, or limit the value with clamp()"
                }
                FaultKind::IndexOutOfRange => "limit the index with clamp()",
                FaultKind::Singular => {
                    "its rows depend on each other, or so nearly that only rounding tells them apart"
                }
                _ => "guard the operation with `?:`",
            };
            notice = self
                .declared_at(id, notice.help(format!("{advice} ({}:{})", place.file, place.line)));
        }
        locate(notice)
    }

    /// Shows a fault that does not end the run. Except in JSON, it is not shown again while it
    /// repeats on every tick.
    pub fn go_on_after(&mut self, moment: Moment, fault: Fault, notice: &Notice) {
        if !self.console.is_human() || self.last_fault != Some((fault, moment.tick)) {
            self.console.notice(notice);
        }
        self.faults += 1;
        self.last_fault = Some((fault, moment.tick + 1));
    }

    fn declared_at(&self, id: SignalId, notice: Notice) -> Notice {
        let Model { program, sources } = self.model;
        self.console.as_user_knows(notice.at(program.signals[id].decl.name.span, sources), sources)
    }
}
