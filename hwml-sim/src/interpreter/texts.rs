//! Numbers the strings of a run, so that a register can hold one and `==` can compare words.

use std::collections::HashMap;

use hwml_rt::Text;

use super::register::Register;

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

    /// The word of `text`. This may renumber the strings in `holders`, which are all that hold one.
    pub fn word(&mut self, text: &Text, holders: &[Register], registers: &mut [u64]) -> u64 {
        if self.all.len() > self.constants + 2 * holders.len() + SLACK {
            let mut kept = Self::new(&self.all[..self.constants]);
            for &holder in holders {
                let word = &mut registers[holder as usize];
                *word = kept.add(&self.all[*word as usize]);
            }
            *self = kept;
        }
        self.add(text)
    }

    fn add(&mut self, text: &Text) -> u64 {
        *self.words.entry(*text).or_insert_with(|| {
            self.all.push(*text);
            self.all.len() as u64 - 1
        })
    }
}
