//! A running model: the compiler's [`Execution`], in a fast order of operations and with typed values.

mod batching;
mod buffers;
mod texts;

use std::sync::Arc;

use hwml_compiler::design::{Buffer, SignalId};
use hwml_compiler::execution::{Execution, Register, Typed};
use hwml_compiler::program::{NodeId, Program};
use hwml_compiler::with_profile;
use hwml_rt::{FaultKind, Int, Real};

use crate::value::{Kind, Value};
use crate::word::{kind_of, value_of, word_of};
use texts::Texts;

/// Why a tick gave no outputs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Fault {
    /// The signal where it began, or `None` if the measured step was bad.
    pub signal: Option<SignalId>,
    /// What went wrong.
    pub kind: FaultKind,
}

impl Fault {
    /// The path of the signal where it began, or of the buffer that refused an item.
    pub fn path(self, program: &Program) -> &str {
        match self.buffer(program) {
            Some(buffer) => &program.scopes[buffer.scope].path,
            None => self.signal.map_or("dt", |signal| &program.signals[signal].path),
        }
    }

    /// The buffer that refused an item from the application, if that is the fault.
    pub fn buffer(self, program: &Program) -> Option<&Buffer> {
        let mut buffers = program.buffers.iter().map(|buffer| &buffer.design);
        buffers.find(|buffer| buffer.is_pushed && Some(buffer.put) == self.signal)
    }
}

/// Where to read one scalar after a tick.
#[derive(Clone, Copy, Debug)]
pub struct Probe {
    register: Register,
    kind: Kind,
}

/// A running model.
pub struct Interpreter {
    program: Arc<Program>,
    execution: Execution,
    /// [`Execution::tick`], compiled for the program's number types.
    tick: fn(&mut Execution, Option<f64>) -> bool,
    texts: Texts,
    /// The fault of a pushed item that was refused, which the next tick reports.
    refused: Option<Fault>,
}

fn tick<R: Real, I: Int>(execution: &mut Execution, step: Option<f64>) -> bool {
    execution.tick(Typed::<R, I>::default(), step.map(|seconds| R::from_f64(seconds).to_word()))
}

impl Interpreter {
    /// An interpreter before its first tick, with each input at its default, or else zero.
    pub fn new(program: Arc<Program>) -> Self {
        let batches = batching::batches(&program);
        Self::of_nodes(program, &batches)
    }

    /// An interpreter that computes only the nodes of `batches`.
    pub(crate) fn of_nodes(program: Arc<Program>, batches: &[Vec<NodeId>]) -> Self {
        Self {
            execution: Execution::new(&program, batches.iter().map(Vec::as_slice)),
            tick: with_profile!(program.profile, R, I => tick::<R, I>),
            texts: Texts::new(&program.texts),
            refused: None,
            program,
        }
    }

    /// The program that it runs.
    pub fn program(&self) -> &Arc<Program> {
        &self.program
    }

    /// Sets the input in `slot` for the next tick and all later ones. `slot` comes from an
    /// [`InputPart`](crate::ports::InputPart)'s sink, and `value` must be of that input's type. An
    /// enum's value is a [`Value::Int`], the position of one of its names.
    #[inline(always)]
    pub fn set(&mut self, slot: usize, value: &Value) {
        if matches!(value, Value::Text(_)) {
            self.texts.tidy(&mut self.execution);
        }
        let word = self.word(value);
        self.execution.set_input(slot, word);
    }

    #[inline(always)]
    fn word(&mut self, value: &Value) -> u64 {
        word_of(value, self.program.profile, |text| self.texts.word(text))
    }

    /// As [`Interpreter::set`], given the word of a number or a `bool`.
    pub(crate) fn set_word(&mut self, slot: usize, word: u64) {
        self.execution.set_input(slot, word);
    }

    /// As [`Interpreter::read`], but gives the word.
    #[inline]
    pub(crate) fn word_at(&self, probe: Probe) -> u64 {
        self.execution.read(probe.register)
    }

    /// Whether `seconds` can be a measured step.
    #[inline]
    pub fn accepts_step(&self, seconds: f64) -> bool {
        seconds.is_step() && self.program.profile.real.rounded(seconds).is_step()
    }

    /// Runs one tick, at the fixed rate or with a measured `step` in seconds.
    #[inline]
    pub fn tick(&mut self, step: Option<f64>) -> Result<(), Fault> {
        let good_step = step.filter(|&seconds| self.accepts_step(seconds));
        let passed = (self.tick)(&mut self.execution, good_step);
        let bad_step = step.is_some() && good_step.is_none();
        if passed && !bad_step && self.refused.is_none() {
            Ok(())
        } else {
            Err(self.fault(bad_step))
        }
    }

    /// Treats the last tick as faulted: its state is not stored.
    pub fn discard_tick(&mut self) {
        self.execution.discard_tick();
    }

    #[cold]
    fn fault(&mut self, bad_step: bool) -> Fault {
        self.execution.discard_tick();
        if let Some(refused) = self.refused.take_if(|_| !bad_step) {
            return refused;
        }
        match self.execution.failed_check(&self.program).filter(|_| !bad_step) {
            Some(check) => Fault { signal: Some(check.signal), kind: check.kind },
            None => Fault { signal: None, kind: FaultKind::BadStep },
        }
    }

    /// Where to read `node`, or `None` if ticks do not compute it.
    pub fn probe(&self, node: NodeId) -> Option<Probe> {
        let kind = kind_of(self.program.nodes[node].ty, self.program.profile);
        Some(Probe { register: self.execution.register(node)?, kind })
    }

    /// Reads a value of the last tick. Call it before setting the next tick's inputs.
    #[inline]
    pub fn read(&self, probe: Probe) -> Value {
        value_of(self.execution.read(probe.register), probe.kind, self.texts.all())
    }

    /// For each of [`Program::ranges`], whether its signal was out of range in the last tick.
    #[inline]
    pub fn outside(&self) -> impl Iterator<Item = bool> {
        self.execution.outside()
    }
}
