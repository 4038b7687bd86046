//! Why a tick gave no outputs, and which signals left their range.

use core::fmt;

/// A tick that gave no outputs and left the model's state as it was.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Fault {
    signal: &'static str,
    tick: u64,
    kind: FaultKind,
}

impl Fault {
    /// The path of the signal where the fault began.
    pub const fn signal(&self) -> &'static str {
        self.signal
    }

    /// The number of the tick that faulted, counted from 0.
    pub const fn tick(&self) -> u64 {
        self.tick
    }

    /// What went wrong.
    pub const fn kind(&self) -> FaultKind {
        self.kind
    }
}

impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "tick {}: {} in `{}`", self.tick, self.kind, self.signal)
    }
}

impl core::error::Error for Fault {}

/// What made a tick fault.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum FaultKind {
    /// A signal was NaN, or a NaN was compared, used as a condition or turned into an `int`.
    NotANumber,
    /// `//` by zero, an integer `%` or `%%` by zero, or any division by zero in fixed point.
    DivisionByZero,
    /// An index was outside its array.
    IndexOutOfRange,
    /// The step given to `tick_dt` was negative or not finite.
    BadStep,
    /// A `hardware` output was infinite. With `allowInfinity` off, so was any input, output or state.
    Infinite,
    /// An item of a stream was negative, or needed more than its `bitsPerItem`.
    TooWide,
    /// The matrix of `inv` or `solve` was singular.
    Singular,
}

impl FaultKind {
    /// Every kind, in the order of their numbers.
    #[doc(hidden)]
    pub const ALL: &[Self] = &[
        Self::NotANumber,
        Self::DivisionByZero,
        Self::IndexOutOfRange,
        Self::BadStep,
        Self::Infinite,
        Self::TooWide,
        Self::Singular,
    ];
}

impl fmt::Display for FaultKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::NotANumber => "not a number (NaN)",
            Self::DivisionByZero => "division by zero",
            Self::IndexOutOfRange => "index out of range",
            Self::Infinite => "infinity",
            Self::TooWide => "item too wide for its stream",
            Self::Singular => "singular matrix",
            Self::BadStep => "negative or non-finite step",
        })
    }
}

/// A place where a tick can fault: the signal's path, and what would be wrong.
#[derive(Clone, Copy, Debug)]
pub struct Site(pub &'static str, pub FaultKind);

impl Site {
    /// The measured step.
    pub const STEP: Self = Self("dt", FaultKind::BadStep);

    /// The fault that happens here on `tick`.
    #[inline]
    pub const fn at(self, tick: u64) -> Fault {
        Fault { signal: self.0, tick, kind: self.1 }
    }
}

/// An item that a buffer refused, which faults the next tick: the buffer's number, and what was wrong.
#[derive(Clone, Copy, Debug)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Refusal(pub u32, pub FaultKind);

impl Refusal {
    /// The fault on `tick`, given the path of each buffer.
    #[inline]
    pub fn at(self, buffers: &[&'static str], tick: u64) -> Fault {
        Site(buffers.get(self.0 as usize).copied().unwrap_or_default(), self.1).at(tick)
    }
}

/// Whether generated code favours size over speed, as it should on a microcontroller.
///
/// To name a fault's origin, a tick needs its intermediate values. The small way keeps them on
/// every tick. The fast way computes them again after a fault, with a second copy of the code.
pub const SAVES_FLASH: bool = cfg!(target_os = "none");

/// The fault at the first of `sites` whose value in `witnesses` is NaN. Call it only if one is.
#[cold]
#[inline(never)]
pub fn first_nan<R: crate::Real>(witnesses: &[R], sites: &[Site], tick: u64) -> Fault {
    // With its length known, the optimiser would spend flash on unrolling the search.
    let witnesses = core::hint::black_box(witnesses);
    first(witnesses.iter().map(|witness| witness.is_nan()), sites, tick)
}

/// The fault at the first of `sites` whose flag in `failed` is set. Call it only if one is.
#[cold]
#[inline(never)]
pub fn first_true(failed: &[bool], sites: &[Site], tick: u64) -> Fault {
    first(failed.iter().copied(), sites, tick)
}

#[inline]
fn first(failed: impl Iterator<Item = bool>, sites: &[Site], tick: u64) -> Fault {
    let found = failed.zip(sites).find(|&(failed, _)| failed);
    found.map_or(Site::STEP, |(_, &site)| site).at(tick)
}

/// The lowest of `first` and the `ranks` whose value in `witnesses` is NaN. A rank is a check's
/// place in the order of faults.
#[cold]
#[inline(never)]
pub fn rank_of_nan<R: crate::Real>(witnesses: &[R], ranks: &[u32], first: u32) -> u32 {
    least(witnesses.iter().map(|witness| witness.is_nan()), ranks, first)
}

/// The lowest of `first` and the `ranks` whose flag in `failed` is set.
#[cold]
#[inline(never)]
pub fn rank_of_true(failed: &[bool], ranks: &[u32], first: u32) -> u32 {
    least(failed.iter().copied(), ranks, first)
}

fn least(failed: impl Iterator<Item = bool>, ranks: &[u32], first: u32) -> u32 {
    failed.zip(ranks).filter(|&(failed, _)| failed).fold(first, |first, (_, &rank)| first.min(rank))
}

/// NaN if `failed`, else 0, so that [`first_nan`] can test a condition too.
#[inline]
pub fn nan_if<R: crate::Real>(failed: bool) -> R {
    R::from_f64(if failed { f64::NAN } else { 0.0 })
}

/// The `paths` whose bit is set; bit 0 of byte 0 is the first path's.
pub fn out_of_range<const BYTES: usize>(
    bits: [u8; BYTES],
    paths: &'static [&'static str],
) -> impl Iterator<Item = &'static str> + Clone {
    let set = bits.into_iter().flat_map(|byte| (0..8).map(move |bit| byte >> bit & 1 == 1));
    set.zip(paths).filter_map(|(set, &path)| set.then_some(path))
}

/// Sets the bit of the path at `index` if `is_outside`.
#[inline]
pub fn note_outside(bits: &mut [u8], index: u32, is_outside: bool) {
    if let Some(byte) = bits.get_mut(index as usize / 8) {
        *byte |= u8::from(is_outside) << (index % 8);
    }
}
