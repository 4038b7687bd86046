//! What a runner writes to the `log` crate.

use std::collections::HashSet;
use std::fmt;
use std::time::Duration;

use log::{Level, LevelFilter};

use crate::{Driven, Visit};

pub(super) struct Journal {
    /// The model's `logLevel`.
    filter: LevelFilter,
    max_tick_time: Option<Duration>,
    /// The signals that were out of range in the tick before, and a spare set for this one.
    outside: [HashSet<&'static str>; 2],
    tick: u64,
}

impl Journal {
    pub fn new<M: Driven>() -> Self {
        Self {
            filter: M::LOG_LEVEL.and_then(|level| level.parse().ok()).unwrap_or(LevelFilter::Info),
            max_tick_time: M::MAX_TICK_TIME
                .and_then(|seconds| Duration::try_from_secs_f64(seconds).ok()),
            outside: Default::default(),
            tick: 0,
        }
    }

    pub fn write(&self, level: Level, message: fmt::Arguments<'_>) {
        if level <= self.filter {
            log::log!(target: "hwml", level, "{message}");
        }
    }

    /// Logs a tick's `log` outputs, signals that left their range, and whether it `took` too long.
    pub fn tick<M: Driven>(&mut self, tick: u64, model: &M, outputs: &M::Outputs, took: Duration) {
        self.tick = tick;
        if let Some(limit) = self.max_tick_time.filter(|&limit| took > limit) {
            self.write(
                Level::Warn,
                format_args!("tick {tick} took {took:?}, more than maxTickTime, {limit:?}"),
            );
        }
        self.outside.swap(0, 1);
        self.outside[1].clear();
        for path in model.out_of_range() {
            self.outside[1].insert(path);
            if !self.outside[0].contains(path) {
                self.write(Level::Warn, format_args!("tick {tick}: `{path}` is out of range"));
            }
        }
        M::log(outputs, self);
    }
}

impl Visit for Journal {
    fn value(&mut self, path: &'static str, value: impl fmt::Debug, unit: &'static str) {
        let space = if unit.is_empty() { "" } else { " " };
        self.write(
            Level::Info,
            format_args!("tick {}: {path} = {value:?}{space}{unit}", self.tick),
        );
    }
}
