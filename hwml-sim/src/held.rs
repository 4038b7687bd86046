//! The latest value of each external input.

use crate::interpreter::Interpreter;
use crate::ports::InputPart;
use crate::value::Value;

/// Sets an interpreter's inputs and remembers them, so that a run can record its inputs and tell
/// which still have no value. A position is an index into the parts that it was made from.
#[derive(Debug)]
pub struct HeldInputs {
    parts: Vec<InputPart>,
    values: Vec<Option<Value>>,
}

impl HeldInputs {
    /// Starts each input at its default, as a new interpreter does.
    pub fn new(parts: &[InputPart]) -> Self {
        Self { parts: parts.to_vec(), values: parts.iter().map(|part| part.default).collect() }
    }

    /// Sets the input at `position` for the next tick and all later ones.
    #[inline]
    pub fn set(&mut self, position: usize, value: &Value, interpreter: &mut Interpreter) {
        interpreter.set(self.parts[position].slot, value);
        self.values[position] = Some(*value);
    }

    /// Sets several inputs, each given with its position.
    pub fn set_all(&mut self, values: &[(usize, Value)], interpreter: &mut Interpreter) {
        for (position, value) in values {
            self.set(*position, value, interpreter);
        }
    }

    /// Each input's value, or `None` if it has none yet.
    #[inline]
    pub fn values(&self) -> &[Option<Value>] {
        &self.values
    }

    /// The positions of the inputs that the model needs and that have no value yet.
    pub fn missing(&self) -> impl Iterator<Item = usize> {
        (0..self.parts.len())
            .filter(|&position| self.parts[position].is_needed && self.values[position].is_none())
    }
}
