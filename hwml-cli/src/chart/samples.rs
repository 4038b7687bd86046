//! The values of every run of a test, for its histograms and scatter plots.

use std::cell::OnceCell;

use hwml_rt::sweep::mix;
use hwml_sim::sweep::Rows;
use hwml_sim::{Field, Value};

use crate::rounding::counted;

/// A scatter plot shows about this many runs that passed, and as many that failed.
const MOST_POINTS: usize = 1000;

pub struct Samples {
    pub fields: Vec<Field>,
    /// For each field, each run's value. It is NaN where there is none, or no number.
    pub columns: Vec<Vec<f64>>,
    pub failed: Vec<bool>,
    shown: OnceCell<[Vec<usize>; 2]>,
}

impl Samples {
    pub fn new(fields: &[Field]) -> Self {
        Self {
            fields: fields.to_vec(),
            columns: vec![Vec::new(); fields.len()],
            failed: Vec::new(),
            shown: OnceCell::new(),
        }
    }

    pub fn add(&mut self, rows: &Rows) {
        for row in rows.iter() {
            self.failed.push(!row.causes.is_empty());
            for (column, cell) in self.columns.iter_mut().zip(row.cells) {
                column.push(cell.as_ref().map_or(f64::NAN, Value::to_f64));
            }
        }
    }

    pub fn has_values(&self, column: usize) -> bool {
        self.columns[column].iter().any(|value| value.is_finite())
    }

    /// The positions of the runs that a scatter plot shows: those that passed, and those that failed.
    /// They are picked at random, because every tenth run of a grid may lie on one line.
    pub fn shown(&self) -> &[Vec<usize>; 2] {
        let pick = |wanted: bool| {
            let all = (0..self.failed.len()).filter(|&run| self.failed[run] == wanted);
            let one_in = all.clone().count().div_ceil(MOST_POINTS) as u64;
            all.filter(|&run| (mix(0, run as u64) as u64).is_multiple_of(one_in)).collect()
        };
        self.shown.get_or_init(|| [false, true].map(pick))
    }

    /// Which runs a scatter plot shows, unless that is all.
    pub fn thinning(&self) -> Option<String> {
        let [passed, failed] = self.shown().each_ref().map(|runs| runs.len() as u64);
        let text =
            format!("a sample: {} that passed, and {failed} that failed", counted(passed, "run"));
        (passed + failed < self.failed.len() as u64).then_some(text)
    }
}
