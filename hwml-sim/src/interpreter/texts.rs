//! Interns the strings of a run: each gets a number, which fits in a register and can be compared.

use std::collections::HashMap;

use hwml_compiler::execution::Execution;
use hwml_rt::Text;

/// How many strings may pile up before those that no register holds are dropped.
const SLACK: usize = 1024;

pub struct Texts {
    all: Vec<Text>,
    words: HashMap<Text, u64>,
    constants: usize,
}

impl Texts {
    pub fn new(constants: &[Text]) -> Self {
        let words = constants.iter().copied().zip(0..).collect();
        Self { all: constants.to_vec(), words, constants: constants.len() }
    }

    #[inline]
    pub fn all(&self) -> &[Text] {
        &self.all
    }

    /// Drops unused strings once many have piled up, and renumbers those that `execution` holds.
    pub fn tidy(&mut self, execution: &mut Execution) {
        if self.all.len() > self.constants + 2 * execution.text_count() + SLACK {
            let mut kept = Self::new(&self.all[..self.constants]);
            execution.renumber_texts(|word| kept.word(&self.all[word as usize]));
            *self = kept;
        }
    }

    /// The number of `text`.
    pub fn word(&mut self, text: &Text) -> u64 {
        *self.words.entry(*text).or_insert_with(|| {
            self.all.push(*text);
            self.all.len() as u64 - 1
        })
    }
}
