//! The interpreter of a [`Program`]: a register machine in which every value is a 64-bit word.
//!
//! It calls the same operations as generated code, so the two agree bit for bit. It is part of the
//! compiler because the prover confirms each counterexample by running it. `hwml-sim` builds on it,
//! and adds a faster order of operations, typed values and ports.

mod batch;
mod buffers;
mod code;
mod numbers;
mod register;
mod single;

use hwml_rt::{Rate, Real};

pub use numbers::{Numbers, Typed};
pub use register::Register;

use crate::op::{Op, Scalar};
use crate::program::{Check, NodeId, Program};
use crate::with_real;
use code::Code;
use register::{DT, FIRST_INPUT, IS_MEASURED, TICK, TIME};

/// Gives the word of a tick's `time`, from the tick's number and its measured step.
type Clock = Box<dyn FnMut(u64, Option<u64>) -> u64 + Send + Sync>;

/// A run of a program, or of some of its nodes.
pub struct Execution {
    code: Code,
    registers: Vec<u64>,
    /// The words of `dt` at the fixed rate: on the first tick, and on all others.
    periods: [u64; 2],
    has_first_dt: bool,
    clock: Clock,
    tick: u64,
    /// A tick's state is stored when the next tick begins, so that `prev` can be read until then.
    state_is_due: bool,
}

fn start_clock(program: &Program) -> Clock {
    let rate = Rate::new(program.settings.tick_rate);
    with_real!(program.profile.real, R => {
        let mut clock = R::CLOCK_START;
        Box::new(move |tick, step| R::time(&mut clock, tick, rate, step.map(R::from_word)).to_word())
    })
}

impl Execution {
    /// An execution before its first tick, with each input at its default, or else zero.
    ///
    /// It computes the nodes of `batches`, each of which must come after its operands. The nodes of
    /// one batch do the same operation, and a long batch runs as one loop. Checks and range tests
    /// of other nodes are left out.
    pub fn new<'a>(program: &Program, batches: impl Iterator<Item = &'a [NodeId]> + Clone) -> Self {
        let code = Code::new(program, batches);
        let (registers, periods) =
            (code.first_words.clone(), [program.first_period, program.period]);
        Self {
            code,
            registers,
            periods,
            has_first_dt: program.settings.first_dt.is_some(),
            clock: start_clock(program),
            tick: 0,
            state_is_due: false,
        }
    }

    /// Goes back to before the first tick.
    pub fn restart(&mut self, program: &Program) {
        self.registers.copy_from_slice(&self.code.first_words);
        (self.clock, self.tick, self.state_is_due) = (start_clock(program), 0, false);
    }

    /// Sets the input in `slot`, for the next tick and until it is set again.
    #[inline]
    pub fn set_input(&mut self, slot: usize, word: u64) {
        self.registers[FIRST_INPUT + slot] = word;
    }

    /// Runs one tick, at the fixed rate or with the word of a measured `step`. Returns false if a
    /// check failed, and the state then stays as it was.
    #[inline]
    pub fn tick(&mut self, numbers: impl Numbers, step: Option<u64>) -> bool {
        self.store_state();
        self.registers[IS_MEASURED] =
            u64::from(step.is_some() || (self.has_first_dt && self.tick == 0));
        for &(register, ticks) in &self.code.phases {
            self.registers[register as usize] = self.tick % u64::from(ticks);
        }
        self.registers[DT] = step.unwrap_or(self.periods[usize::from(self.tick > 0)]);
        self.registers[TICK] = numbers.tick(self.tick);
        if self.code.reads_time {
            self.registers[TIME] = (self.clock)(self.tick, step);
        }
        self.tick += 1;
        self.state_is_due = !self.code.run(numbers, &mut self.registers);
        self.state_is_due
    }

    #[inline]
    fn store_state(&mut self) {
        if std::mem::take(&mut self.state_is_due) {
            self.code.store_state(&mut self.registers);
        }
    }

    /// Treats the last tick as faulted: its state is not stored.
    pub fn discard_tick(&mut self) {
        self.state_is_due = false;
    }

    /// The first check that the last tick failed.
    pub fn failed_check(&self, program: &Program) -> Option<Check> {
        let fails = |check: &Check| {
            self.word(check.witness).is_some_and(|word| match program.nodes[check.witness].ty {
                Scalar::Real => program.profile.apply(Op::IsNan, word, word) != 0,
                Scalar::Bool | Scalar::Int | Scalar::Text | Scalar::Wide => word != 0,
            })
        };
        program.checks.iter().copied().find(fails)
    }

    /// Where `node` is held, if it is computed.
    pub fn register(&self, node: NodeId) -> Option<Register> {
        self.code.register(node)
    }

    /// The word in `register` after the last tick.
    #[inline]
    pub fn read(&self, register: Register) -> u64 {
        self.registers[register as usize]
    }

    /// The word of `node` after the last tick, if it is computed.
    pub fn word(&self, node: NodeId) -> Option<u64> {
        Some(self.read(self.register(node)?))
    }

    /// For each of the program's range tests, whether the last tick was outside the range.
    #[inline]
    pub fn outside(&self) -> impl Iterator<Item = bool> {
        self.code.outside.iter().map(|&register| self.read(register) != 0)
    }

    /// How many registers hold a string.
    pub fn text_count(&self) -> usize {
        self.code.text_registers.len()
    }

    /// Replaces the word of each string that a register holds.
    pub fn renumber_texts(&mut self, mut renumber: impl FnMut(u64) -> u64) {
        for &register in &self.code.text_registers {
            self.registers[register as usize] = renumber(self.read(register));
        }
    }
}
