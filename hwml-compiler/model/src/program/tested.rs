//! The ports that a test adds to a program.

use std::sync::Arc;

use super::{Exposed, Program};
use crate::design::{Part, SignalId};
use crate::op::Scalar;
use crate::source::Name;

impl Part {
    /// Whether it has a spread, as a scalar of a test's measure.
    pub fn is_measurable(&self) -> bool {
        self.scalar != Scalar::Text && self.choices.is_none()
    }
}

impl Program {
    /// A test's measures and checks, and the signals that its checks name.
    pub fn tested(&self) -> impl Iterator<Item = SignalId> {
        self.scenario.iter().flat_map(|test| {
            let reads = test.checks.iter().flat_map(|&check| &self.signals[check].reads);
            reads.map(|&(read, _)| read).chain(test.results())
        })
    }

    /// The slot of each hidden input of its test, with the entry of `vary` that it carries. The last
    /// has none: it takes `hwml_rt::sweep::noise_key`.
    pub fn hidden_inputs(&self) -> Vec<(usize, Option<usize>)> {
        let Some(test) = &self.scenario else { return Vec::new() };
        let carriers = test.varied.iter().enumerate();
        let carriers =
            carriers.filter_map(|(position, varied)| Some((varied.carrier?, Some(position))));
        let place = |(signal, carried)| {
            Some((self.inputs.iter().find(|input| input.signal == signal)?.slots.start, carried))
        };
        carriers.chain([(test.noise_key, None)]).filter_map(place).collect()
    }

    /// Puts what its test needs among the ports, under Rust names that no signal of the model has.
    pub fn expose_test(&mut self) {
        let hidden = self.inputs.iter().map(|input| input.signal);
        let hidden = hidden.filter(|&id| self.scenario.iter().any(|test| test.owns_input(id)));
        let (hidden, tested) = (Vec::from_iter(hidden), Vec::from_iter(self.tested()));
        for (number, &id) in hidden.iter().chain(&tested).enumerate() {
            let decl = Arc::make_mut(&mut self.signals[id].decl);
            decl.rust_name =
                Some(Name { text: format!("hwml_test_{number}").into(), span: decl.name.span });
        }
        let whole =
            |signal: SignalId| Exposed { signal, parts: 0..self.signals[signal].parts.len() };
        self.exposed = tested.into_iter().map(whole).collect();
    }

    /// The name of each number that `Subject::measure` gives. A `bool` counts as one.
    pub fn measured_numbers(&self) -> Vec<String> {
        let measures =
            self.scenario.iter().flat_map(|test| test.measures.iter().zip(&test.decl.measures));
        let numbers = measures.flat_map(|(&id, decl)| {
            let parts = self.signals[id].ty.parts().into_iter().filter(Part::is_measurable);
            parts.map(|part| format!("{}{}", decl.name.text, part.suffix))
        });
        numbers.collect()
    }
}
