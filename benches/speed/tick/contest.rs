//! Checks contestants against each other, and times them in turns.
//!
//! Ratios are what matter. Short rounds in turn, of which the best counts, keep a busy machine's
//! noise out of them as one benchmark after another would not.

use std::hint::black_box;
use std::time::{Duration, Instant};

const BUDGET: Duration = Duration::from_secs(4);

/// Runs every sample; with a list, it also adds each tick's outputs to that.
type Round<'a> = Box<dyn FnMut(Option<&mut Vec<f64>>) + 'a>;

pub struct Contest<'a> {
    ticks: usize,
    contestants: Vec<(&'static str, Round<'a>)>,
    expected: Vec<f64>,
}

impl<'a> Contest<'a> {
    pub fn of(ticks: usize) -> Self {
        Self { ticks, contestants: Vec::new(), expected: Vec::new() }
    }

    /// Adds a contestant whose `numbers` must be within `tolerance` of the first one's.
    pub fn enter<I, O>(
        &mut self,
        (name, tolerance): (&'static str, f64),
        samples: &'a [I],
        mut tick: impl FnMut(&I) -> O + 'a,
        numbers: impl Fn(O) -> Vec<f64> + 'a,
    ) {
        let mut round: Round<'a> = Box::new(move |record| match record {
            Some(record) => samples.iter().for_each(|sample| record.extend(numbers(tick(sample)))),
            None => samples.iter().for_each(|sample| _ = black_box(&tick(black_box(sample)))),
        });
        let mut found = Vec::new();
        round(Some(&mut found));
        if self.contestants.is_empty() {
            self.expected.clone_from(&found);
        }
        assert_eq!(found.len(), self.expected.len(), "{name}");
        for (found, expected) in found.iter().zip(&self.expected) {
            assert!((found - expected).abs() <= tolerance, "{name} gives {found}, not {expected}");
        }
        self.contestants.push((name, round));
    }

    /// Prints the times, and gives that of the first contestant divided by that of the second.
    pub fn run(mut self) -> f64 {
        let (mut best, start) = (vec![Duration::MAX; self.contestants.len()], Instant::now());
        while start.elapsed() < BUDGET {
            for ((_, round), best) in self.contestants.iter_mut().zip(&mut best) {
                let began = Instant::now();
                round(None);
                *best = began.elapsed().min(*best);
            }
        }
        for ((name, _), time) in self.contestants.iter().zip(&best) {
            let nanoseconds = time.as_secs_f64() * 1e9 / self.ticks as f64;
            println!(
                "  {name:<24} {nanoseconds:>9.2} ns   generated / this: {:.2}",
                best[0].div_duration_f64(*time)
            );
        }
        best[0].div_duration_f64(best[1])
    }
}

/// A wave between -1 and 1 with some roughness, different for each `channel`.
pub fn wave(tick: usize, channel: usize) -> f64 {
    let phase = tick as f64 * std::f64::consts::TAU / 256.0 + channel as f64;
    0.9 * phase.sin() + 0.1 * (37.0 * phase).cos()
}
