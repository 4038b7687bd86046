//! The latest value of each external input, and the items pushed for the coming tick.

use crate::interpreter::Interpreter;
use crate::ports::{InputPart, Sink};
use crate::value::Value;

/// Sets an interpreter's inputs and remembers them, so that a run can record its inputs and tell
/// which still have no value. A position is an index into the parts that it was made from.
#[derive(Debug)]
pub struct HeldInputs {
    parts: Vec<InputPart>,
    /// The slot of each of `values`, kept apart from `parts` because every cell of a trace needs one.
    slots: Vec<usize>,
    values: Vec<Option<Value>>,
    /// For each position after those of `values`, what it has been given for the coming tick.
    pushed: Vec<Vec<Value>>,
}

impl HeldInputs {
    /// Starts each input at its default, as a new interpreter does.
    pub fn new(parts: &[InputPart]) -> Self {
        let held = parts.iter().map_while(|part| match part.sink {
            Sink::Slot(slot) => Some((slot, part.default)),
            Sink::Buffer { .. } => None,
        });
        let (slots, values): (Vec<_>, _) = held.unzip();
        let pushed = vec![Vec::new(); parts.len() - slots.len()];
        Self { parts: parts.to_vec(), slots, values, pushed }
    }

    /// Sets the input at `position` for the next tick and all later ones. If the position is a
    /// buffer's, the item is pushed as soon as it has all of its scalars.
    #[inline(always)]
    pub fn set(&mut self, position: usize, value: &Value, interpreter: &mut Interpreter) {
        match (self.slots.get(position), self.values.get_mut(position)) {
            (Some(&slot), Some(held)) => {
                interpreter.set(slot, value);
                *held = Some(*value);
            }
            _ => self.push(position, value, interpreter),
        }
    }

    #[cold]
    #[inline(never)]
    fn push(&mut self, position: usize, value: &Value, interpreter: &mut Interpreter) {
        let Sink::Buffer { index, positions } = self.parts[position].sink.clone() else {
            unreachable!("the inputs with slots come before the buffers");
        };
        let first = self.values.len();
        let earlier = self.pushed[position - first].len();
        self.pushed[position - first].push(*value);
        let scalars = positions.map(|at| self.pushed[at - first].get(earlier).copied());
        if let Some(item) = scalars.collect::<Option<Vec<_>>>() {
            // The model learns of a refusal, from `dropped` or as the next tick's fault.
            interpreter.push(index, &item);
        }
    }

    /// Sets several inputs, each given with its position.
    pub fn set_all(&mut self, values: &[(usize, Value)], interpreter: &mut Interpreter) {
        for (position, value) in values {
            self.set(*position, value, interpreter);
        }
    }

    /// Each input's value, or `None` if it has none yet. Buffers have none.
    #[inline]
    pub fn values(&self) -> &[Option<Value>] {
        &self.values
    }

    /// For each scalar of a buffer's item, the values since [`HeldInputs::forget_pushes`], refused
    /// ones too. Their positions follow those of [`HeldInputs::values`].
    #[inline]
    pub fn pushed(&self) -> &[Vec<Value>] {
        &self.pushed
    }

    /// Empties [`HeldInputs::pushed`]. Call it once for each tick.
    #[inline]
    pub fn forget_pushes(&mut self) {
        self.pushed.iter_mut().for_each(Vec::clear);
    }

    /// The positions of the inputs that the model needs and that have no value yet.
    pub fn missing(&self) -> impl Iterator<Item = usize> {
        (0..self.values.len())
            .filter(|&position| self.parts[position].is_needed && self.values[position].is_none())
    }
}
