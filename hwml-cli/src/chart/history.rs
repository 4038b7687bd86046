//! A run's values in constant memory.
//!
//! Ticks fall into buckets that keep each signal's lowest and highest value, so no spike is lost.
//! When the buckets run out, neighbours merge and each holds twice as many ticks.

use std::collections::BTreeSet;

use hwml_sim::ports::Column;
use hwml_sim::{Kind, Value};

/// More lines than this cannot be told apart.
pub const MOST_PLOTTED: usize = 64;
/// How many buckets all series may have together, which limits the size of a report.
const BUCKET_BUDGET: usize = 110_000;

/// The lowest and the highest of some finite values, in the order in which they came.
#[derive(Clone, Copy, Debug)]
pub struct Extremes<T>(pub Option<[(f64, T); 2]>);

impl<T: Copy> Extremes<T> {
    /// Makes `value` the lowest or the highest if it is, and keeps `tag` with it.
    #[inline]
    pub fn widen(&mut self, value: f64, tag: T) {
        let new = (value, tag);
        match &mut self.0 {
            _ if !value.is_finite() => {}
            None => self.0 = Some([new; 2]),
            Some(pair) => {
                let [low, high] = if pair[0].0 <= pair[1].0 { *pair } else { [pair[1], pair[0]] };
                if value > high.0 {
                    *pair = [low, new];
                } else if value < low.0 {
                    *pair = [high, new];
                } else if low.0 == high.0 {
                    pair[1] = new;
                }
            }
        }
    }
}

/// One signal's row in the report's table.
#[derive(Clone, Copy, Debug)]
pub struct Summary {
    pub low: f64,
    pub high: f64,
    pub last: Option<Value>,
}

pub struct History {
    pub columns: Vec<Column>,
    pub summaries: Vec<Summary>,
    /// The columns that have a series. Two more series follow: [`History::faults`] and [`History::excursions`].
    pub plotted: Vec<usize>,
    /// Whether more columns would have had a series, if there were room.
    pub is_cut_short: bool,
    pub ticks: u64,
    ticks_a_bucket: u64,
    most_buckets: usize,
    /// Each bucket's first and last time.
    times: Vec<[f64; 2]>,
    /// One for each bucket and series, bucket by bucket.
    extremes: Vec<Extremes<()>>,
    /// The series that are enums. A brief state need not be the lowest or the highest of its bucket.
    enums: Vec<usize>,
    /// `(series, position, bucket)` for each value that an enum had in a bucket.
    visits: BTreeSet<(usize, usize, usize)>,
}

impl History {
    /// Keeps a series for each column that is no string and `is_wanted`, and a summary for all.
    pub fn new(columns: Vec<Column>, is_wanted: impl Fn(&Column) -> bool) -> Self {
        let mut plottable = (0..columns.len())
            .filter(|&at| columns[at].field.kind != Kind::Text && is_wanted(&columns[at]));
        let plotted: Vec<_> = plottable.by_ref().take(MOST_PLOTTED).collect();
        let is_enum = |&series: &usize| columns[plotted[series]].field.kind == Kind::Enum;
        Self {
            is_cut_short: plottable.next().is_some(),
            enums: (0..plotted.len()).filter(is_enum).collect(),
            visits: BTreeSet::new(),
            summaries: vec![Summary { low: f64::NAN, high: f64::NAN, last: None }; columns.len()],
            columns,
            most_buckets: (BUCKET_BUDGET / (plotted.len() + 3)) & !1,
            plotted,
            ticks: 0,
            ticks_a_bucket: 1,
            times: Vec::new(),
            extremes: Vec::new(),
        }
    }

    /// The series that is 1 on ticks that faulted.
    pub fn faults(&self) -> usize {
        self.plotted.len()
    }

    /// The series that is 1 on ticks with a signal out of its range.
    pub fn excursions(&self) -> usize {
        self.plotted.len() + 1
    }

    pub fn series_count(&self) -> usize {
        self.plotted.len() + 2
    }

    pub fn column(&self, series: usize) -> &Column {
        &self.columns[self.plotted[series]]
    }

    /// Adds a tick; one that faulted has no `values`.
    pub fn push(&mut self, time: f64, values: Option<&[Value]>, is_outside: bool) {
        let count = self.series_count();
        if self.ticks == self.times.len() as u64 * self.ticks_a_bucket {
            if self.times.len() == self.most_buckets {
                self.halve();
            }
            self.times.push([time; 2]);
            self.extremes.resize(self.times.len() * count, Extremes(None));
        }
        self.ticks += 1;
        let bucket = self.times.len() - 1;
        self.times[bucket][1] = time;
        let plotted = self
            .plotted
            .iter()
            .map(|&column| values.map_or(f64::NAN, |values| values[column].to_f64()));
        let flags = [values.is_none(), is_outside].map(f64::from);
        for (extremes, value) in
            self.extremes[bucket * count..].iter_mut().zip(plotted.chain(flags))
        {
            extremes.widen(value, ());
        }
        for &series in &self.enums {
            let position = values.map(|values| values[self.plotted[series]].to_f64() as usize);
            self.visits.extend(position.map(|position| (series, position, bucket)));
        }
        for (summary, value) in self.summaries.iter_mut().zip(values.unwrap_or_default()) {
            let number = value.to_f64();
            *summary = Summary {
                low: summary.low.min(number),
                high: summary.high.max(number),
                last: Some(*value),
            };
        }
    }

    fn halve(&mut self) {
        let count = self.series_count();
        self.times = self.times.chunks_exact(2).map(|pair| [pair[0][0], pair[1][1]]).collect();
        let merged = self.extremes.chunks_exact(2 * count).flat_map(|pair| {
            pair.iter().zip(&pair[count..]).map(|(&(mut first), second)| {
                second.0.into_iter().flatten().for_each(|(value, ())| first.widen(value, ()));
                first
            })
        });
        self.extremes = merged.collect();
        self.visits =
            self.visits.iter().map(|&(series, at, bucket)| (series, at, bucket / 2)).collect();
        self.ticks_a_bucket *= 2;
    }

    /// How many ticks a bucket holds, or `None` while every tick still has its own point.
    pub fn thinning(&self) -> Option<u64> {
        Some(self.ticks_a_bucket).filter(|&ticks| ticks > 2)
    }

    fn points_a_bucket(&self) -> usize {
        self.ticks_a_bucket.min(2) as usize
    }

    /// The time of each point.
    pub fn times(&self) -> impl Iterator<Item = f64> {
        self.times.iter().flat_map(|ends| ends.iter().copied().take(self.points_a_bucket()))
    }

    /// The value of `series` at each point; NaN where it has none that is finite.
    pub fn values(&self, series: usize) -> impl Iterator<Item = f64> {
        let buckets = self.extremes.iter().skip(series).step_by(self.series_count());
        buckets.flat_map(|extremes| {
            let pair = extremes.0.map_or([f64::NAN; 2], |pair| pair.map(|(value, ())| value));
            pair.into_iter().take(self.points_a_bucket())
        })
    }

    /// The first and last time of each bucket in which the enum `series` was at `position`, but
    /// whose [`History::values`] do not show that.
    pub fn hidden_visits(&self, series: usize, position: usize) -> impl Iterator<Item = [f64; 2]> {
        let visits = self.visits.range((series, position, 0)..(series, position + 1, 0));
        visits.filter_map(move |&(.., bucket)| {
            let shown = self.extremes[bucket * self.series_count() + series].0?;
            shown.iter().all(|&(value, ())| value != position as f64).then(|| self.times[bucket])
        })
    }

    /// The times that the plots span; never empty.
    pub fn span(&self) -> [f64; 2] {
        let end = self.times.last().map_or(0.0, |ends| ends[1]);
        [0.0, if end > 1e-290 { end.min(1e300) } else { 1.0 }]
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use hwml_sim::Field;

    #[test]
    fn a_long_run_keeps_its_spikes_in_order_and_in_few_points() {
        let field = Field { path: "x".to_owned(), kind: Kind::F64, unit: None, choices: None };
        let mut history = History::new(
            vec![Column { field, signal: Default::default(), node: Default::default() }],
            |_| true,
        );
        for tick in 0..300_000 {
            let value = match tick {
                123_457 => 9.0,
                123_458 => -7.0,
                _ => 0.0,
            };
            history.push(
                f64::from(tick),
                (tick != 200_001).then_some(&[Value::Double(value)]),
                false,
            );
        }
        let nonzero = |series| {
            history
                .times()
                .zip(history.values(series))
                .filter(|point| point.1 != 0.0)
                .collect::<Vec<_>>()
        };
        assert_eq!(history.thinning(), Some(16));
        assert_eq!(nonzero(0), [(123_456.0, 9.0), (123_471.0, -7.0)]);
        assert_eq!(nonzero(history.faults()), [(200_015.0, 1.0)]);
    }
}
