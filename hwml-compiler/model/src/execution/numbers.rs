//! The arithmetic that an execution computes with.

use std::marker::PhantomData;

use hwml_rt::{Int, Real};

use crate::op::{Op, Repeated};
use crate::profile::{self, Profile};

/// A type profile's operations on words.
///
/// A [`Profile`] looks its types up for each operation. That is slow, but the compiler then holds
/// just one copy of the interpreter. [`Typed`] has a copy for each profile, and is fast.
pub trait Numbers: Copy {
    /// [`Op::apply`].
    fn apply(self, op: Op, first: u64, second: u64) -> u64;

    /// [`Op::repeat`].
    fn repeat(self, op: Op, repeated: impl Repeated);

    /// [`profile::interp`].
    fn interp(self, x: u64, xs: &[u64], ys: &[u64]) -> u64;

    /// The word of `tick`.
    fn tick(self, count: u64) -> u64;
}

impl Numbers for Profile {
    fn apply(self, op: Op, first: u64, second: u64) -> u64 {
        Profile::apply(self, op, first, second)
    }

    fn repeat(self, op: Op, repeated: impl Repeated) {
        repeated.run(|first, second| self.apply(op, first, second));
    }

    fn interp(self, x: u64, xs: &[u64], ys: &[u64]) -> u64 {
        self.real.interp(x, xs, ys)
    }

    fn tick(self, count: u64) -> u64 {
        count.min(*self.int.range().end() as u64)
    }
}

/// The profile whose `float` is `R` and whose `int` is `I`.
#[derive(Clone, Copy, Debug)]
pub struct Typed<R, I>(PhantomData<(R, I)>);

impl<R, I> Default for Typed<R, I> {
    fn default() -> Self {
        Self(PhantomData)
    }
}

impl<R: Real, I: Int> Numbers for Typed<R, I> {
    #[inline(always)]
    fn apply(self, op: Op, first: u64, second: u64) -> u64 {
        op.apply::<R, I>(first, second)
    }

    #[inline(always)]
    fn repeat(self, op: Op, repeated: impl Repeated) {
        op.repeat::<R, I>(repeated);
    }

    #[inline]
    fn interp(self, x: u64, xs: &[u64], ys: &[u64]) -> u64 {
        profile::interp::<R>(x, xs, ys)
    }

    #[inline]
    fn tick(self, count: u64) -> u64 {
        I::from_tick(count).to_word()
    }
}
