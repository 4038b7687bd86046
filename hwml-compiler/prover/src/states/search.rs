//! Looks for a run that breaks a claim, among the states that runs really reach.
//!
//! Breadth-first search finds the shortest. Where there are too many states for that, the search
//! prefers those whose modes and regions it has seen least (Lipovetzky and Geffner, "Best-first
//! width search", 2017), and leaps from each to the next deadline.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use hwml_model::program::Stretch;
use rustc_hash::{FxHashMap, FxHashSet};

use super::choices::{Chooser, Row};
use super::leap::{Runner, State, Step};
use super::regions::{Place, Regions};
use super::system::System;
use crate::target::{Target, Witness};

/// How many runs may fail their confirmation before the search gives up.
const MOST_FAILURES: usize = 8;
/// The inputs are held only from states of a rank below this.
const HELD_RANKS: u32 = 4;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Order {
    Shortest,
    Newest,
}

/// A state, and the ticks that led to it from an earlier one.
struct Visit {
    state: State,
    parent: usize,
    row: Row,
    ticks: u64,
}

/// What the outlines so far have shown.
#[derive(Default)]
struct Novelty {
    /// The places that each two variables have had together. A variable is paired with itself too.
    pairs: FxHashSet<[(usize, Option<Place>); 2]>,
    counts: FxHashMap<Vec<Option<Place>>, u32>,
}

impl Novelty {
    /// 0 if a variable is in a new place, 1 if two are together for the first time, and else 2 plus
    /// how often the outline has been seen.
    fn rank(&mut self, outline: Vec<Option<Place>>) -> u32 {
        if let Some(count) = self.counts.get_mut(&outline) {
            *count += 1;
            return 2 + *count;
        }
        let mut rank = 2;
        for a in 0..outline.len() {
            for b in 0..=a {
                if self.pairs.insert([(a, outline[a]), (b, outline[b])]) {
                    rank = rank.min((a != b).into());
                }
            }
        }
        self.counts.insert(outline, 0);
        rank
    }
}

struct Search<'a> {
    order: Order,
    runner: Runner<'a>,
    visits: Vec<Visit>,
    seen: FxHashSet<State>,
    novelty: Novelty,
    /// The visits to go on from, each after its rank.
    waiting: BinaryHeap<Reverse<(u32, usize)>>,
}

pub(crate) fn search(
    system: &System,
    target: &Target<'_>,
    order: Order,
    budget: &mut u64,
) -> Option<Witness> {
    let regions = &Regions::of(system);
    let (mut chooser, runner) =
        (Chooser::new(system, regions), Runner::new(system, regions, *budget / 3 * 2));
    let (visits, seen, novelty, waiting) = Default::default();
    let mut search = Search { order, runner, visits, seen, novelty, waiting };
    let state = system.variables.iter().map(|variable| variable.initial).collect();
    search.add(Visit { state, parent: 0, row: chooser.first_row(), ticks: 0 });
    let mut failures = 0;
    while let Some(Reverse((rank, parent))) = search.waiting.pop() {
        let state = search.visits[parent].state.clone();
        chooser.takes_extremes = order == Order::Newest && rank == 0;
        for row in chooser.rows(&state, &search.visits[parent].row, budget) {
            let mut steps = vec![(search.runner.step(&state, &row), 1)];
            // Among many inputs, those that begin alike are taken to go on alike.
            let is_known =
                |next: &State| chooser.is_crowded() && search.seen.contains(next) && *next != state;
            if order == Order::Newest
                && rank < HELD_RANKS
                && matches!(&steps[0].0, Step::To(next) if !is_known(next))
            {
                steps.extend(search.runner.hold(&state, &row, budget));
            }
            for (step, ticks) in steps {
                let visit = |state: State| Visit { state, parent, row: row.clone(), ticks };
                match step {
                    Step::To(state) => search.add(visit(state)),
                    Step::Faults => {}
                    Step::Breaks => {
                        match target.confirm(&search.run(system, target, &visit(Vec::new()))) {
                            None => failures += 1,
                            found => return found,
                        }
                    }
                }
            }
            if !search.runner.case.pay(budget) || failures > MOST_FAILURES {
                return None;
            }
        }
    }
    None
}

impl Search<'_> {
    fn add(&mut self, visit: Visit) {
        self.runner.case.charge(8);
        if !self.seen.insert(visit.state.clone()) {
            return;
        }
        let rank = match self.order {
            Order::Shortest => 0,
            Order::Newest => {
                let outline = self.runner.outline(&visit.state);
                self.runner.case.charge(outline.len().pow(2) / 2);
                self.novelty.rank(outline)
            }
        };
        self.waiting.push(Reverse((rank, self.visits.len())));
        self.visits.push(visit);
    }

    /// The target's inputs from the first tick up to `last`.
    fn run(&self, system: &System, target: &Target<'_>, last: &Visit) -> Vec<Stretch> {
        let columns: FxHashMap<_, _> =
            system.free.iter().enumerate().filter_map(|(at, free)| Some((free.1?, at))).collect();
        let stretch = |visit: &Visit| {
            let word = |&input| match columns.get(&input) {
                Some(&at) => visit.row[at],
                None => target.nearest(input, 0.0),
            };
            Stretch { words: target.inputs.iter().map(word).collect(), ticks: visit.ticks }
        };
        let earlier = |visit: &&Visit| (visit.parent > 0).then(|| &self.visits[visit.parent]);
        let mut run: Vec<Stretch> =
            std::iter::successors(Some(last), earlier).map(stretch).collect();
        run.reverse();
        run
    }
}
