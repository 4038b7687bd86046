//! Adds up a test's rows, in memory that does not grow with their number.

use std::collections::BTreeMap;

use hwml_rt::sweep::Moments;

use super::prepared::Sweep;
use super::rows::{Cause, Rows};
use crate::value::{Field, Value};

/// A measure that has more different words than this counts the rest together.
const MOST_WORDS: usize = 32;

/// What a test's runs came to. Rows arrive in order, so it does not depend on the number of threads.
#[derive(Clone, Debug)]
pub struct Summary {
    /// How many runs have finished.
    pub runs: u64,
    /// How many of those failed.
    pub failed: u64,
    /// For each way to fail that occurred: the first such run, and how many there were.
    pub causes: BTreeMap<Cause, (u64, u64)>,
    /// Each scalar of the measures.
    pub spreads: Vec<Spread>,
}

/// The values of one measure.
#[derive(Clone, Debug)]
pub struct Spread {
    /// Which measure.
    pub field: Field,
    /// The finite numbers among them.
    pub numbers: Moments,
    /// How often each other value came up: a `bool`, a name, a string, NaN or an infinity.
    pub words: BTreeMap<String, u64>,
}

impl Spread {
    fn new(field: &Field) -> Self {
        Self { field: field.clone(), numbers: Moments::EMPTY, words: BTreeMap::new() }
    }

    fn add(&mut self, value: &Value) {
        let number = value.to_f64();
        if !self.field.kind.is_number() || !number.is_finite() {
            return match (value, self.field.name_of(value).map(str::to_owned)) {
                (_, Some(name)) => self.add_word(&name),
                (Value::Bool(flag), _) => self.add_word(if *flag { "true" } else { "false" }),
                _ => self.add_word(&value.to_string()),
            };
        }
        self.numbers.add(number);
    }

    fn add_word(&mut self, word: &str) {
        let word = if self.words.len() < MOST_WORDS || self.words.contains_key(word) {
            word
        } else {
            "…"
        };
        match self.words.get_mut(word) {
            Some(count) => *count += 1,
            None => _ = self.words.insert(word.to_owned(), 1),
        }
    }
}

impl Summary {
    /// The summary of none of the runs of `sweep`.
    pub fn new(sweep: &Sweep) -> Self {
        let spreads = sweep.fields()[sweep.varied_count()..].iter().map(Spread::new).collect();
        Self { runs: 0, failed: 0, causes: BTreeMap::new(), spreads }
    }

    /// Takes in the next rows.
    pub fn add(&mut self, rows: &Rows) {
        for row in rows.iter() {
            self.runs += 1;
            self.failed += u64::from(!row.causes.is_empty());
            for &cause in row.causes {
                self.causes.entry(cause).or_insert((row.run, 0)).1 += 1;
            }
            let measures = &row.cells[row.cells.len() - self.spreads.len()..];
            for (spread, value) in self.spreads.iter_mut().zip(measures) {
                value.iter().for_each(|value| spread.add(value));
            }
        }
    }
}
