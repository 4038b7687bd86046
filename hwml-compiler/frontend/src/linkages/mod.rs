//! Solves each `_linkages` section, and turns its expressions into constants.
//!
//! `table` makes the nodes that the runtime's search works on, `solving` runs that search, and
//! `conflict` explains a failure. In a section that takes requests at run time, the values become
//! state instead of constants.

mod conflict;
mod define;
mod dependencies;
mod live;
mod operations;
mod search;
mod solving;
mod table;

use rustc_hash::FxHashMap;

pub use live::attach;

use hwml_model::design::{Design, Linkages, SignalId};
use hwml_model::diagnostic::Diagnostics;
use hwml_model::options::Asked;
use hwml_model::program::Solved;
use hwml_model::source::Sources;

use crate::constants::Constants;
use crate::schedule::Schedule;
use define::define;
use solving::Solving;

/// Finds the constants and solves the sections, in one pass over the schedule.
///
/// The two depend on each other: a section reads constants, and its solution gives more of them.
pub fn solve_with_constants(
    design: &mut Design,
    schedule: &mut Schedule,
    asked: &Asked,
    sources: &Sources,
    diagnostics: &mut Diagnostics,
) -> (Constants, Vec<Solved>) {
    let sections = design.linkages.clone();
    let is_live = live::sections(design, &asked.requests, diagnostics);
    let (mut constants, mut solving) =
        (Constants::unknown(design), Solving::new(asked.ties, sources));
    let mut solved: Vec<Option<Solved>> = vec![None; sections.len()];
    let first_of = |(at, section): (usize, &Linkages)| Some((section.defined().next()?, at));
    let starts: FxHashMap<SignalId, usize> =
        sections.iter().enumerate().filter_map(first_of).collect();

    for id in std::mem::take(&mut schedule.order) {
        if !schedule.is_cyclic[id] {
            if let Some(&at) = starts.get(&id) {
                solved[at] =
                    solving.section(design, &sections[at], &constants, is_live[at], diagnostics);
                for holder in
                    solved[at].iter_mut().flat_map(|solved| define(design, &sections[at], solved))
                {
                    schedule.order.push(holder);
                    schedule.is_cyclic.push(false);
                }
                constants.add_states(design);
            }
            constants.add(design, id, diagnostics);
        }
        schedule.order.push(id);
    }
    // A section of plain numbers defines nothing, but the caller may have requirements on it.
    for (at, section) in
        sections.iter().enumerate().filter(|(_, section)| section.defined().next().is_none())
    {
        solved[at] = solving.section(design, section, &constants, is_live[at], diagnostics);
    }
    (constants, solved.into_iter().flatten().collect())
}
