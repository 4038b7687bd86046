//! `ModelState`: which states it has, what they are called, and whether it is kept twice.

use std::collections::BTreeMap;

use hwml_model::design::ScopeKind;
use hwml_model::program::{StateId, WHOLE};

use super::Tick;
use crate::writer::Writer;

/// A state of this many scalars does not fit in registers while a tick waits for its checks.
const FEWEST_IN_TWO_COPIES: usize = 16;

impl Tick<'_> {
    /// The states that some live node reads, rings aside.
    pub(super) fn live_states(&self) -> impl Iterator<Item = StateId> {
        self.program.states.ids().filter(|&index| {
            self.live[self.program.states[index].read] && self.program.states[index].ring.is_none()
        })
    }

    /// Where a `Model` called `model` holds each state that the application can reach, given its
    /// `place` in `ModelState`.
    pub(super) fn settable(&self, place: impl Fn(StateId) -> String) -> BTreeMap<StateId, String> {
        let copy = if self.takes_turns() { "[model.turn as usize]" } else { "" };
        let states =
            self.live_states().filter(|&index| self.program.states[index].settable.is_some());
        let rings = self.rings.iter().map(|(&index, field)| (index, format!("model.{field}")));
        states
            .map(|index| (index, format!("model.prev{copy}.{}", place(index))))
            .chain(rings)
            .collect()
    }

    /// Whether a repeated region stores `state` after each of its runs.
    pub(super) fn is_repeated(&self, state: StateId) -> bool {
        self.program.states[state].home != WHOLE
    }

    /// What a state is called, as in `slow.speed` or `alarm_timer`.
    pub(super) fn state_name(&self, index: StateId) -> String {
        let state = &self.program.states[index];
        let signal = &self.program.signals[state.signal];
        let scope = &self.program.scopes[signal.scope];
        match state.purpose {
            Some(purpose) if scope.kind == ScopeKind::Stream => format!("{}_{purpose}", scope.path),
            Some(purpose) => format!("{}_{purpose}", signal.path.replace("._schedule", "")),
            None if signal.ty.scalar().is_some()
                || self.recipes.first_values.contains_key(&index) =>
            {
                signal.path.clone()
            }
            None => format!("{}_{}", signal.path, state.part),
        }
    }

    /// Whether the model has two copies of its state; see `hwml_rt::take_turns`. A tick of one function
    /// with regions keeps one copy, so that a scope that does not run need not copy its states.
    pub fn takes_turns(&self) -> bool {
        let scalars = |index: StateId| {
            self.recipes.lengths.get(&self.program.states[index].read).copied().unwrap_or(1)
        };
        let is_large = self.live_states().map(scalars).sum::<usize>() >= FEWEST_IN_TWO_COPIES;
        !self.is_one_function() || (is_large && !self.program.has_regions())
    }

    /// `ModelState`, given each field's name, type and first value.
    pub(super) fn write_state(&self, code: &mut Writer, fields: &[(String, String, String)]) {
        code.doc("The values that `prev.` reads.");
        code.line("#[derive(Clone, Copy, Debug)]");
        code.lines(&self.generator.derive_attribute());
        code.line("struct ModelState {");
        for (name, ty, _) in fields {
            code.lines(&self.generator.with_long_arrays(&format!("{name}: {ty},")));
        }
        code.line("}");
        code.line("");
        code.line("impl ModelState {");
        code.line("const START: Self = Self {");
        for (name, _, first) in fields {
            code.lines(&format!("{name}: {first},"));
        }
        code.line("};");
        code.line("}");
        code.line("");
    }
}
