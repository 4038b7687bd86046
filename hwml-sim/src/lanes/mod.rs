//! Runs many runs of a test side by side. Each run is a *lane*, and each operation of a tick is
//! applied to a block of lanes, so it vectorizes and is decoded once for them all.
//!
//! Lanes compute with the same operations as the interpreter, so each has the bits of its run
//! alone. They keep only whether a run has failed. Why and when is found by running it alone.
//!
//! `translate` turns a program into instructions, `fuse` joins pairs of them, `allocate` gives them
//! registers, and `execute` runs them.

mod allocate;
mod execute;
mod fuse;
mod instruction;
mod translate;

use std::sync::Arc;

use hwml_compiler::program::Program;
use hwml_compiler::with_profile;

pub use instruction::CHUNK;
use instruction::{Chunk, Code, Register};
pub use translate::Outside;

use crate::interpreter::{Interpreter, Probe};

/// A test's program, ready to run in lanes.
pub struct Lanes {
    program: Arc<Program>,
    code: Code,
    execute: execute::Function,
}

/// Some runs that are under way.
pub struct Block<'a> {
    lanes: &'a Lanes,
    memory: Vec<Chunk>,
    /// How many chunks of each register are in use.
    chunks: usize,
    /// It computes the clock and holds the inputs, which are the same in all lanes.
    pub shared: Interpreter,
    probes: Vec<(Probe, Register)>,
    has_ticked: bool,
}

impl Lanes {
    /// Translates the program of a test. `None` if even the fewest lanes would take too much memory.
    pub fn new(program: &Arc<Program>, outside: Outside<'_>) -> Option<Self> {
        let mut code = translate::translate(program, outside);
        fuse::fuse(&mut code);
        Some(Self {
            program: Arc::clone(program),
            code: allocate::allocate(code)?,
            execute: with_profile!(program.profile, R, I => execute::execute::<R, I>),
        })
    }

    /// The most runs that a block holds.
    pub fn width(&self) -> usize {
        self.code.width * CHUNK
    }

    /// About how many instructions a tick takes.
    pub fn work(&self) -> usize {
        self.code.tick.len()
    }

    /// A block of `count` runs. `input` gives a lane's word for one of [`Outside::own_slots`].
    pub fn start(&self, count: usize, input: impl Fn(usize, usize) -> u64) -> Block<'_> {
        let code = &self.code;
        let mut memory = vec![Chunk::default(); code.size];
        for &(register, slots, word) in &code.starts {
            let length = if register.is_shared() { 1 } else { slots * code.width };
            memory[register.chunk(0)..][..length].fill(Chunk([word; CHUNK]));
        }
        let chunks = count.div_ceil(CHUNK);
        for &(own, register) in &code.own_inputs {
            // A spare lane repeats the last run. On other inputs it might meet slow subnormal numbers.
            for lane in 0..chunks * CHUNK {
                memory[register.chunk(lane / CHUNK)].0[lane % CHUNK] =
                    input(own, lane.min(count - 1));
            }
        }
        (self.execute)(&code.setup, &mut memory, chunks, code.width);
        let leaves = Vec::from_iter(code.shared_leaves.iter().map(|&(node, _)| node));
        let shared = Interpreter::of_nodes(Arc::clone(&self.program), &[leaves]);
        let probe = |&(node, register)| Some((shared.probe(node)?, register));
        let probes = code.shared_leaves.iter().filter_map(probe).collect();
        Block { lanes: self, memory, chunks, shared, probes, has_ticked: false }
    }
}

impl Block<'_> {
    /// Runs one tick in every lane, at the fixed rate or with a measured `step`.
    pub fn tick(&mut self, step: Option<f64>) {
        let Lanes { code, execute, .. } = self.lanes;
        if std::mem::replace(&mut self.has_ticked, true) {
            execute(&code.commit, &mut self.memory, self.chunks, code.width);
        }
        // The lanes make the checks of the inputs for themselves.
        let _ = self.shared.tick(step);
        for &(probe, register) in &self.probes {
            self.memory[register.chunk(0)] = Chunk([self.shared.word_at(probe); CHUNK]);
        }
        execute(&code.tick, &mut self.memory, self.chunks, code.width);
    }

    fn word(&self, register: Register, lane: usize) -> u64 {
        self.memory[register.chunk(lane / CHUNK)].0[lane % CHUNK]
    }

    /// Whether a tick of `lane` has faulted. Its other results then mean nothing.
    pub fn has_faulted(&self, lane: usize) -> bool {
        self.word(self.lanes.code.faulted, lane) != 0
    }

    /// For each check, whether `lane` passes it if this is the last tick.
    pub fn verdicts(&self, lane: usize) -> impl Iterator<Item = bool> {
        self.lanes.code.verdicts.iter().map(move |&register| self.word(register, lane) != 0)
    }

    /// The word of each scalar of the measures in `lane`.
    pub fn measures(&self, lane: usize) -> impl Iterator<Item = u64> {
        self.lanes.code.measures.iter().map(move |&register| self.word(register, lane))
    }
}
