//! The interpreter: a register machine that runs a checked program.
//!
//! It calls the same operations as generated code, so the two agree bit for bit.

mod batching;
mod code;
mod register;
mod single;
mod texts;

use std::sync::Arc;

use hwml_compiler::design::SignalId;
use hwml_compiler::profile::RealType;
use hwml_compiler::program::{NodeId, Program};
use hwml_compiler::with_profile;
use hwml_rt::{FaultKind, Int, Rate, Real};

use crate::value::{Kind, Value};
use crate::word::{kind_of, value_of};
use code::Code;
use register::{DT, FIRST_INPUT, Register, TICK, TIME};
use texts::Texts;

/// Why a tick gave no outputs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Fault {
    /// The signal where it began, or `None` if the measured step was bad.
    pub signal: Option<SignalId>,
    /// What went wrong.
    pub kind: FaultKind,
}

/// Where to read one scalar after a tick.
#[derive(Clone, Copy, Debug)]
pub struct Probe {
    register: Register,
    kind: Kind,
}

/// Computes one tick in the program's number types, and returns true if it faults. It takes the
/// code, the registers, the tick's number and the measured step, and it owns the model's clock.
type Evaluate = Box<dyn FnMut(&Code, &mut [u64], u64, Option<f64>) -> bool + Send + Sync>;

/// A running model.
pub struct Interpreter {
    program: Arc<Program>,
    code: Code,
    evaluate: Evaluate,
    registers: Vec<u64>,
    texts: Texts,
    tick: u64,
    /// The last tick's state has yet to be stored. That waits for the next tick, so that `prev`
    /// values can be read in between.
    state_is_due: bool,
}

fn evaluator<R: Real<Clock: Send + Sync>, I: Int>(program: &Program) -> Evaluate {
    let rate = Rate::new(program.settings.tick_rate);
    let periods = [program.first_period, program.period];
    let mut clock = R::CLOCK_START;
    Box::new(move |code, registers, tick, step| {
        let step = step.map(R::from_f64);
        registers[DT] = step.map_or(periods[usize::from(tick > 0)], R::to_word);
        registers[TICK] = I::from_tick(tick).to_word();
        if code.reads_time {
            registers[TIME] = R::time(&mut clock, tick, rate, step).to_word();
        }
        code.run::<R, I>(registers)
    })
}

impl Interpreter {
    /// An interpreter before its first tick, with each input at its default, or else zero.
    pub fn new(program: Arc<Program>) -> Self {
        let (code, registers) = Code::new(&program);
        Self {
            code,
            evaluate: with_profile!(program.profile, R, I => evaluator::<R, I>(&program)),
            registers,
            texts: Texts::new(&program.texts),
            tick: 0,
            state_is_due: false,
            program,
        }
    }

    /// The program that it runs.
    pub fn program(&self) -> &Arc<Program> {
        &self.program
    }

    /// Sets the input in `slot` for the next tick and all later ones. `slot` comes from an
    /// [`InputPart`](crate::ports::InputPart), and `value` must be of that input's type.
    #[inline]
    pub fn set(&mut self, slot: usize, value: &Value) {
        self.registers[FIRST_INPUT + slot] = match value {
            Value::Double(value) if self.program.profile.real == RealType::F64 => value.to_word(),
            Value::Int(value) => *value as u64,
            Value::Bool(value) => u64::from(*value),
            Value::Text(text) => {
                self.texts.word(text, &self.code.text_registers, &mut self.registers)
            }
            Value::Double(_) | Value::Single(_) | Value::Fixed(_) => {
                self.program.profile.real.word(value.to_f64())
            }
        };
    }

    /// Whether `seconds` can be a measured step.
    #[inline]
    pub fn accepts_step(&self, seconds: f64) -> bool {
        let real = self.program.profile.real;
        seconds.is_step() && real.value(real.word(seconds)).is_step()
    }

    /// Runs one tick, at the fixed rate or with a measured `step` in seconds.
    #[inline]
    pub fn tick(&mut self, step: Option<f64>) -> Result<(), Fault> {
        if self.state_is_due {
            self.code.store_state(&mut self.registers);
        }
        let good_step = step.filter(|&seconds| self.accepts_step(seconds));
        let failed = (self.evaluate)(&self.code, &mut self.registers, self.tick, good_step);
        let bad_step = step.is_some() && good_step.is_none();
        self.tick += 1;
        self.state_is_due = !(failed || bad_step);
        if self.state_is_due { Ok(()) } else { Err(self.fault(bad_step)) }
    }

    #[cold]
    fn fault(&self, bad_step: bool) -> Fault {
        let has_failed = |node: NodeId| match self.probe(node).map(|probe| self.read(probe)) {
            Some(Value::Bool(failed)) => failed,
            value => value.is_some_and(|value| value.to_f64().is_nan()),
        };
        match self.program.checks.iter().find(|check| !bad_step && has_failed(check.witness)) {
            Some(check) => Fault { signal: Some(check.signal), kind: check.kind },
            None => Fault { signal: None, kind: FaultKind::BadStep },
        }
    }

    /// Where to read `node`, or `None` if ticks do not compute it.
    pub fn probe(&self, node: NodeId) -> Option<Probe> {
        let kind = kind_of(self.program.nodes[node].ty, self.program.profile);
        Some(Probe { register: self.code.register(node)?, kind })
    }

    /// Reads a value of the last tick. Call it before setting the next tick's inputs.
    #[inline]
    pub fn read(&self, probe: Probe) -> Value {
        value_of(self.registers[probe.register as usize], probe.kind, self.texts.all())
    }

    /// For each of [`Program::ranges`], whether its signal was out of range in the last tick.
    #[inline]
    pub fn outside(&self) -> impl Iterator<Item = bool> {
        self.code.outside.iter().map(|&register| self.registers[register as usize] != 0)
    }
}
