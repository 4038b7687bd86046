//! Works out how often each scope runs, and how many of its runs each `delay`, `window` and buffer holds.
//!
//! It comes after the unit check, since a rate or a length may be written in any unit, and before
//! the types, since a `window` is an array of its length.

mod blocks;
mod lengths;
mod rates;

use hwml_model::design::{Design, ScopeId, SignalId};
use hwml_model::diagnostic::Diagnostics;
use hwml_model::ids::IdVec;
use hwml_model::syntax::ExprId;
use rustc_hash::FxHashMap;

use crate::constants::Constants;
use crate::unit_check::Units;

pub use rates::{Pace, Rate};

/// The rates and the lengths of a design.
#[derive(Debug)]
pub struct Timing {
    /// Each scope's rate.
    pub rates: IdVec<ScopeId, Rate>,
    lengths: FxHashMap<(SignalId, ExprId), usize>,
    capacities: FxHashMap<ScopeId, usize>,
}

impl Timing {
    /// Finds the rates and the lengths, and reports those that are not valid.
    pub fn new(
        design: &Design,
        constants: &Constants,
        units: &Units,
        diagnostics: &mut Diagnostics,
    ) -> Self {
        let rates = rates::of_scopes(design, constants, diagnostics);
        blocks::check(design, &rates, diagnostics);
        Self {
            lengths: lengths::of_calls(design, constants, units, &rates, diagnostics),
            capacities: lengths::of_buffers(design, constants, diagnostics),
            rates,
        }
    }

    /// The length, in runs, of the `delay` or `window` that is the node `call`, unless it has been reported.
    pub fn length(&self, signal: SignalId, call: ExprId) -> Option<usize> {
        self.lengths.get(&(signal, call)).copied()
    }

    /// How many items the buffer with this scope holds, unless that has been reported.
    pub fn capacity(&self, buffer: ScopeId) -> Option<usize> {
        self.capacities.get(&buffer).copied()
    }
}
