//! The frame of a hand-written tick, with the generated code's checks or with none.
//!
//! The checked tick tests as few values as it can, and keeps no other alive: after a NaN it
//! computes everything again, out of line, to name the origin.

use std::hint::black_box;

use crate::contest::Contest;

/// What one tick computes.
pub struct Computed<S, O> {
    pub state: S,
    pub outputs: O,
    pub has_nan: bool,
    pub outside: u8,
}

/// A model written by hand.
pub trait Law: Sized {
    type Inputs;
    type Outputs;

    /// Shows `see` each signal where a NaN can begin.
    fn compute(
        &self,
        inputs: &Self::Inputs,
        tick: u64,
        see: impl FnMut(&'static str, f64),
    ) -> Computed<Self, Self::Outputs>;
}

#[derive(Default)]
struct Hand<L> {
    law: L,
    tick: u64,
    outside: u8,
}

impl<L: Law> Hand<L> {
    #[inline(never)]
    fn checked(&mut self, inputs: &L::Inputs) -> Result<L::Outputs, (&'static str, u64)> {
        let tick = self.tick;
        self.tick += 1;
        let computed = self.law.compute(inputs, tick, |_, _| {});
        if computed.has_nan {
            self.outside = 0;
            return Err((self.origin(inputs, tick), tick));
        }
        (self.law, self.outside) = (computed.state, computed.outside);
        Ok(computed.outputs)
    }

    #[cold]
    #[inline(never)]
    fn origin(&self, inputs: &L::Inputs, tick: u64) -> &'static str {
        let mut first = None;
        black_box(self)
            .law
            .compute(inputs, tick, |path, value| first = first.or(value.is_nan().then_some(path)));
        first.unwrap_or_default()
    }

    #[inline(never)]
    fn unchecked(&mut self, inputs: &L::Inputs) -> L::Outputs {
        let computed = self.law.compute(inputs, self.tick, |_, _| {});
        (self.law, self.tick) = (computed.state, self.tick + 1);
        computed.outputs
    }
}

/// Starts a contest between the `generated` tick and the law `L`, with its checks and without.
/// `numbers` lists the outputs that they must agree on.
pub fn rust_contest<'a, L: Law + Default + 'a>(
    samples: &'a [L::Inputs],
    generated: impl FnMut(&L::Inputs) -> Result<L::Outputs, hwml::Fault> + 'a,
    numbers: fn(L::Outputs) -> Vec<f64>,
) -> Contest<'a> {
    let (mut checked, mut unchecked) = (Hand::<L>::default(), Hand::<L>::default());
    let mut contest = Contest::of(samples.len());
    contest.enter(("generated", 0.0), samples, generated, move |out| numbers(out.unwrap()));
    contest.enter(
        ("Rust, same checks", 0.0),
        samples,
        move |inputs| checked.checked(inputs),
        move |out| numbers(out.unwrap()),
    );
    contest.enter(
        ("Rust, no checks", 0.0),
        samples,
        move |inputs| unchecked.unchecked(inputs),
        numbers,
    );
    contest
}

/// `clamp`, in two instructions.
#[inline(always)]
pub fn limited(x: f64, low: f64, high: f64) -> f64 {
    let x = if low > x { low } else { x };
    if high < x { high } else { x }
}
