//! Makes one run of a test in the interpreter.

use std::ops::ControlFlow;

use hwml_compiler::design::SignalId;

use super::judge::Judge;
use super::variant::Variant;
use crate::held::HeldInputs;
use crate::interpreter::{Fault, Interpreter};

/// How a run ended.
pub enum End {
    /// With its last tick.
    Complete,
    /// With a fault on this tick.
    Fault(u64, Fault),
    /// With this signal outside a range that must not be left, on this tick.
    Outside(u64, SignalId),
    /// The caller stopped it.
    Stopped,
}

/// Runs `interpreter` through the test. `after_tick` gets each tick that did not fault, and its step.
pub fn run(
    variant: &Variant,
    interpreter: &mut Interpreter,
    denies_range: bool,
    mut after_tick: impl FnMut(Option<f64>, &Interpreter) -> ControlFlow<()>,
) -> (End, Judge) {
    let (mut held, mut judge) = (HeldInputs::new(&variant.parts), Judge::new(interpreter));
    for tick in 0..variant.stimulus.ticks {
        let step =
            variant.stimulus.apply(tick, |position, value| held.set(position, value, interpreter));
        held.forget_pushes();
        if let Err(fault) = interpreter.tick(step) {
            return (End::Fault(tick, fault), judge);
        }
        if denies_range && let Some(range) = interpreter.outside().position(|is_outside| is_outside)
        {
            return (End::Outside(tick, variant.program.ranges[range].signal), judge);
        }
        judge.observe(tick, interpreter);
        if after_tick(step, interpreter).is_break() {
            return (End::Stopped, judge);
        }
    }
    (End::Complete, judge)
}
