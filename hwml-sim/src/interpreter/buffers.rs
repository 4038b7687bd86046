//! Pushes to and pops from a running model's buffers, with the refusals of generated code.

use hwml_compiler::op::Scalar;
use hwml_compiler::program::{Program, SharedBuffer};
use hwml_rt::FaultKind;

use super::{Fault, Interpreter};
use crate::value::Value;
use crate::word::{kind_of, value_of};

/// Why `buffer` cannot hold `word`, which is one scalar of an item.
fn flaw(program: &Program, buffer: &SharedBuffer, scalar: Scalar, word: u64) -> Option<FaultKind> {
    if buffer.design.decl.bits.is_some_and(|bits| (word as i64) >> bits != 0) {
        return Some(FaultKind::TooWide);
    }
    let number = (scalar == Scalar::Real).then(|| program.profile.real.value(word))?;
    if number.is_nan() && !program.settings.allow_nan {
        return Some(FaultKind::NotANumber);
    }
    (number.is_infinite() && !program.settings.allow_infinity).then_some(FaultKind::Infinite)
}

impl Interpreter {
    /// Adds an item to the buffer at `buffer_index` in [`Program::buffers`]. `item` has a value of
    /// the right type for each of its scalars.
    ///
    /// Returns false if the item was not stored. A full buffer counts it in `dropped`. An item that
    /// the buffer cannot hold, such as one that is too wide, makes the next tick fault.
    pub fn push(&mut self, buffer_index: usize, item: &[Value]) -> bool {
        let words = self.words(item);
        let (program, buffer) = (&*self.program, &self.program.buffers[buffer_index]);
        let scalars = program.signals[buffer.design.item].ty.scalars();
        let mut parts = scalars.into_iter().zip(&words);
        if let Some(kind) = parts.find_map(|(scalar, &word)| flaw(program, buffer, scalar, word)) {
            self.refused.get_or_insert(Fault { signal: Some(buffer.design.put), kind });
            return false;
        }
        self.execution.push(program, buffer, &words)
    }

    /// Removes the oldest item of the buffer at `buffer_index` in [`Program::buffers`], and returns
    /// its scalars. Read the last tick's values first.
    pub fn pop(&mut self, buffer_index: usize) -> Option<Vec<Value>> {
        let (program, buffer) = (&*self.program, &self.program.buffers[buffer_index]);
        let words = self.execution.pop(program, buffer)?;
        let scalars = program.signals[buffer.design.item].ty.scalars();
        let value =
            |(word, scalar)| value_of(word, kind_of(scalar, program.profile), self.texts.all());
        Some(words.into_iter().zip(scalars).map(value).collect())
    }

    fn words(&mut self, item: &[Value]) -> Vec<u64> {
        // Tidying drops the strings that no register holds, so it must come before the item's are added.
        self.texts.tidy(&mut self.execution);
        item.iter().map(|value| self.word(value)).collect()
    }
}
