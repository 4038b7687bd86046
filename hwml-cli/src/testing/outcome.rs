//! What became of one test.

use std::time::Duration;

use hwml_sim::notice::Notice;
use hwml_sim::sweep::{Spread, Summary, Sweep};

use crate::chart::Samples;
use crate::rounding::{counted, rounded, rounded_to};

/// From the best to the worst, so that the verdict of several tests is the greatest of theirs.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Verdict {
    Passed,
    /// No run failed, but not all were made.
    Stopped,
    Failed,
}

impl Verdict {
    pub fn of_all(outcomes: &[Outcome]) -> Self {
        outcomes.iter().map(Outcome::verdict).max().unwrap_or(Self::Passed)
    }

    /// How many of `outcomes` have this verdict.
    pub fn count(self, outcomes: &[Outcome]) -> usize {
        outcomes.iter().filter(|outcome| outcome.verdict() == self).count()
    }
}

pub struct Outcome<'a> {
    pub sweep: &'a Sweep,
    pub summary: Summary,
    /// An error for each way in which its runs failed.
    pub failures: Vec<Notice>,
    /// Every run's values, if a report is wanted.
    pub samples: Option<Samples>,
    pub time: Duration,
}

impl Outcome<'_> {
    pub fn name(&self) -> &str {
        &self.sweep.decl().name.text
    }

    pub fn verdict(&self) -> Verdict {
        match self.summary.failed {
            0 if self.is_complete() => Verdict::Passed,
            0 => Verdict::Stopped,
            _ => Verdict::Failed,
        }
    }

    /// Whether all of its runs were made.
    pub fn is_complete(&self) -> bool {
        self.summary.runs == self.sweep.count()
    }

    /// How many runs there were, and how many failed.
    pub fn tally(&self) -> String {
        let Summary { runs, failed, .. } = self.summary;
        let mut tally =
            format!("{} of {}", counted(runs, "run"), counted(self.sweep.ticks(), "tick"));
        tally.extend((failed > 0 && runs > 1).then(|| format!(", of which {failed} failed")));
        tally.extend(
            (!self.is_complete())
                .then(|| format!("; stopped with {} to go", self.sweep.count() - runs)),
        );
        tally
    }

    /// For each measure that a run gave, its name and its spread.
    pub fn spreads(&self) -> impl Iterator<Item = (&str, String)> {
        let spreads =
            self.summary.spreads.iter().map(|spread| (&*spread.field.path, describe(spread)));
        spreads.filter(|(_, text)| !text.is_empty())
    }
}

fn describe(spread: &Spread) -> String {
    let unit = spread.field.unit.as_ref().map(|unit| format!(" {unit}")).unwrap_or_default();
    let (words, spread) = (&spread.words, spread.numbers);
    let [least, greatest, mean] = [spread.least, spread.greatest, spread.mean].map(rounded);
    let numbers = match spread.count {
        0 => None,
        _ if spread.least == spread.greatest => Some(format!("{least}{unit}")),
        _ => Some(format!(
            "{least} to {greatest}{unit}, mean {mean}, deviation {}",
            rounded_to(3, spread.deviation())
        )),
    };
    let is_only = numbers.is_none() && words.len() == 1;
    let word = |(word, &count): (&String, &u64)| match is_only {
        true => word.clone(),
        false => format!("{word} in {}", counted(count, "run")),
    };
    Vec::from_iter(numbers.into_iter().chain(words.iter().map(word))).join(", ")
}
