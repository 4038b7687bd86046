//! What a program knows about its assertions, beyond their values.

use hwml_rt::FaultKind;

use super::NodeId;
use crate::design::SignalId;

/// A check that evaluating an assertion would make. No tick makes it, so it must be proven.
#[derive(Clone, Copy, Debug)]
pub struct Premise {
    /// The assertion.
    pub assertion: SignalId,
    /// The signal that the fault would name: the assertion, or one that only assertions read.
    pub signal: SignalId,
    /// The fault's kind.
    pub kind: FaultKind,
    /// A `bool` that is false where the check would fail.
    pub holds: NodeId,
}

/// A run from the first tick, at the fixed rate, on whose last tick an assertion does not hold.
#[derive(Clone, Debug)]
pub struct Counterexample {
    /// The assertion.
    pub assertion: SignalId,
    /// What explains it: the inputs and the machines that it depends on, and what it reads.
    pub signals: Vec<SignalId>,
    /// Its inputs, with a word for every input slot.
    pub stretches: Vec<Stretch>,
}

/// Some ticks in a row with the same inputs.
#[derive(Clone, Debug)]
pub struct Stretch {
    /// The inputs.
    pub words: Vec<u64>,
    /// How many ticks.
    pub ticks: u64,
}
