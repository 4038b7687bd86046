//! Follows a test's checks through one run.

use hwml_compiler::codegen::MOST_READS;
use hwml_compiler::design::SignalId;
use hwml_compiler::program::Program;
use hwml_compiler::syntax::{CheckDecl, Demand};

use crate::interpreter::{Interpreter, Probe};
use crate::ports::{self, Column};

/// A check that a run did not meet.
#[derive(Clone, Debug, PartialEq)]
pub struct Miss {
    /// The check's position in its test.
    pub check: usize,
    /// The first tick on which an `always` was false, and for the others the last tick.
    pub tick: u64,
    /// What its formula read on that tick, each as `force = 812.5 N`.
    pub reads: Vec<String>,
}

struct Followed {
    demand: Demand,
    holds: Probe,
    is_met: bool,
    miss: Option<Miss>,
}

/// Follows the checks of the test that an interpreter's program was compiled for.
pub struct Judge {
    checks: Vec<Followed>,
    last_tick: u64,
}

/// The scalars that the check `id` reads. One that is read a tick late is its state.
fn reads(program: &Program, id: SignalId) -> impl Iterator<Item = Column> {
    program.signals[id].reads.iter().flat_map(move |&(signal, is_late)| {
        ports::of_signal(program, signal).enumerate().filter_map(move |(part, mut column)| {
            if is_late {
                let mut states = program.states.iter().filter(|state| state.purpose.is_none());
                column.node =
                    states.find(|state| (state.signal, state.part) == (signal, part))?.read;
                column.field.path.insert_str(0, "prev.");
            }
            Some(column)
        })
    })
}

fn miss(interpreter: &Interpreter, check: usize, tick: u64) -> Miss {
    let program = interpreter.program();
    let shown = |Column { field, node, .. }: Column| {
        let value = interpreter.read(interpreter.probe(node)?);
        let text = field.text_of(&value);
        let unit = field.unit.map(|unit| format!(" {unit}")).unwrap_or_default();
        Some(format!("{} = {text}{unit}", field.path))
    };
    let columns = program.scenario.iter().flat_map(|test| reads(program, test.checks[check]));
    Miss { check, tick, reads: columns.filter_map(shown).take(MOST_READS).collect() }
}

impl Judge {
    /// A judge before the first tick.
    pub fn new(interpreter: &Interpreter) -> Self {
        let program = interpreter.program();
        let checks =
            program.scenario.iter().flat_map(|test| test.checks.iter().zip(&test.decl.checks));
        let follow = |(&id, decl): (&SignalId, &CheckDecl)| Followed {
            demand: decl.demand,
            holds: interpreter.probe(program.signals[id].parts[0]).expect("checks are live"),
            is_met: decl.demand == Demand::Always,
            miss: None,
        };
        Self { checks: checks.map(follow).collect(), last_tick: 0 }
    }

    /// Takes note of a tick that did not fault.
    #[inline]
    pub fn observe(&mut self, tick: u64, interpreter: &Interpreter) {
        for (position, check) in self.checks.iter_mut().enumerate() {
            let holds = interpreter.word_at(check.holds) != 0;
            check.is_met = check.demand.after(Some(check.is_met), holds);
            if check.demand == Demand::Always && !holds && check.miss.is_none() {
                check.miss = Some(miss(interpreter, position, tick));
            }
        }
        self.last_tick = tick;
    }

    /// For each check, whether it is met if the run ends here.
    pub(super) fn verdicts(&self) -> impl Iterator<Item = bool> {
        self.checks.iter().map(|check| check.is_met)
    }

    /// The `always` checks that have been false so far.
    pub fn broken(&self) -> impl Iterator<Item = &Miss> {
        self.checks.iter().filter_map(|check| check.miss.as_ref())
    }

    /// The checks that are not met, now that the run has ended.
    pub fn misses(&self, interpreter: &Interpreter) -> Vec<Miss> {
        let unmet = self.checks.iter().enumerate().filter(|(_, check)| !check.is_met);
        let last = |position| miss(interpreter, position, self.last_tick);
        unmet
            .map(|(position, check)| check.miss.clone().unwrap_or_else(|| last(position)))
            .collect()
    }
}

impl Miss {
    /// What happened, in the test that `program` was compiled for.
    pub fn describe(&self, program: &Program) -> String {
        let Some(check) = program.scenario.as_ref().map(|test| &test.decl.checks[self.check])
        else {
            return String::new();
        };
        let what = format!("`{}` {} {}", check.name.text, check.demand.miss(), self.tick);
        if self.reads.is_empty() {
            what
        } else {
            format!("{what}, where {}", self.reads.join(", "))
        }
    }
}
