//! Interns the strings of a run: each gets a number, which fits in a register and can be compared.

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

    /// Returns the number of `text`. `holders` must list every register that holds a string, since
    /// this may drop unused strings and renumber the rest.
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
