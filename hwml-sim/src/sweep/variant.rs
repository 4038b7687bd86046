//! One program of a test, which serves all runs that agree in the values that are compiled in.

use std::sync::{Arc, OnceLock};

use hwml_compiler::Compilation;
use hwml_compiler::design::Scenario;
use hwml_compiler::program::Program;
use hwml_compiler::source::Sources;
use hwml_compiler::testing::Plan;
use hwml_rt::sweep::{Draws, noise_key};

use super::stimulus::Stimulus;
use super::suite::Refusal;
use crate::interpreter::Interpreter;
use crate::lanes::{Lanes, Outside};
use crate::ports::{self, Column, InputPart};
use crate::project::Project;

/// A test's program, and what running it takes.
pub struct Variant {
    /// The model with the test in it.
    pub program: Arc<Program>,
    /// The files that it was read from.
    pub sources: Sources,
    /// Its length and its trace.
    pub stimulus: Arc<Stimulus>,
    /// The scalars of its measures.
    pub measures: Vec<Column>,
    pub(super) scenario: Arc<Scenario>,
    pub(super) parts: Vec<InputPart>,
    /// The slot of each hidden input.
    own_slots: Vec<usize>,
    /// The entry of `vary` that each of those carries, unless it is the noise's key.
    carried: Vec<Option<usize>>,
    lanes: OnceLock<Option<Lanes>>,
}

impl Variant {
    /// Takes the result of [`Plan::compile`]. It shares the stimulus of a `sibling` with the same inputs.
    pub(super) fn new(
        project: &Project,
        compilation: Compilation,
        sibling: Option<&Self>,
    ) -> Result<Self, Refusal> {
        let Some(scenario) =
            compilation.program.as_ref().and_then(|program| program.scenario.clone())
        else {
            return Err(Refusal::Model(compilation.into()));
        };
        let Compilation { sources, program, .. } = compilation;
        let program = Arc::new(program.expect("it has a scenario"));
        let (inputs, parts) = ports::inputs(&program);
        let stimulus = match sibling.filter(|sibling| sibling.stimulus.fields == inputs.fields()) {
            Some(sibling) => Arc::clone(&sibling.stimulus),
            None => Arc::new(Stimulus::read(project, &program, &sources, &scenario.decl)?),
        };
        let measures =
            scenario.measures.iter().zip(&scenario.decl.measures).flat_map(|(&id, decl)| {
                let named = program.signals[id].ty.parts().into_iter();
                ports::of_signal(&program, id).zip(named).map(|(mut column, part)| {
                    column.field.path = format!("{}{}", decl.name.text, part.suffix);
                    column
                })
            });
        let (own_slots, carried) = program.hidden_inputs().into_iter().unzip();
        let measures = measures.collect();
        Ok(Self {
            program,
            sources,
            stimulus,
            measures,
            scenario,
            parts,
            own_slots,
            carried,
            lanes: OnceLock::new(),
        })
    }

    /// The word of the hidden input at `position` in `run`.
    pub(super) fn own_word(&self, plan: &Plan, draws: Draws<'_>, run: u64, position: usize) -> u64 {
        match self.carried[position] {
            Some(varied) => plan.variations[varied].word(draws.value(run, varied), plan.profile()),
            None => noise_key(run) as u64,
        }
    }

    /// An interpreter before the first tick of `run`.
    pub(super) fn interpreter(&self, plan: &Plan, draws: Draws<'_>, run: u64) -> Interpreter {
        let mut interpreter = Interpreter::new(Arc::clone(&self.program));
        for (position, &slot) in self.own_slots.iter().enumerate() {
            interpreter.set_word(slot, self.own_word(plan, draws, run, position));
        }
        interpreter
    }

    /// The program for lanes, if they can run it.
    pub(super) fn lanes(&self, denies_range: bool) -> Option<&Lanes> {
        let translate = || {
            let held = self.parts.iter().filter(|part| !part.is_item()).count();
            let outside = Outside {
                own_slots: &self.own_slots,
                has_steps: self.stimulus.has_steps(),
                denies_range,
            };
            self.stimulus.is_plain(held).then(|| Lanes::new(&self.program, outside))?
        };
        self.lanes.get_or_init(translate).as_ref()
    }
}
