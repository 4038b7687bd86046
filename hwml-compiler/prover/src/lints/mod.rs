//! The warnings that rest on intervals.
//!
//! A false alarm teaches people to ignore warnings, so each of these speaks only when finite bounds
//! show the trouble. Each first looks for candidates, and a model without any costs no analysis.

mod clock;
mod context;
mod first_tick;
mod infinity;
mod nan;
mod overflow;
mod ranges;
mod stall;

use hwml_model::design::Design;
use hwml_model::diagnostic::{Code, Diagnostics};
use hwml_model::program::Program;

use super::numbers::Numbers;
use context::Lints;

type Lint = fn(&Lints<'_>, &mut Diagnostics);

const ALL: &[(Code, Lint)] = &[
    (Code::OutOfRange, ranges::check),
    (Code::PossibleNan, nan::check),
    (Code::PossibleInfinity, infinity::check),
    (Code::FirstTick, first_tick::check),
    (Code::Saturates, overflow::check),
    (Code::Saturates, clock::check),
    (Code::Imprecise, stall::check),
];

pub(super) fn check(program: &Program, design: &Design, diagnostics: &mut Diagnostics) {
    let lints = Lints {
        program,
        design,
        numbers: Numbers::of(program.profile),
        live: program.live_nodes(),
    };
    for (code, lint) in ALL {
        if diagnostics.is_on(*code) {
            lint(&lints, diagnostics);
        }
    }
}
