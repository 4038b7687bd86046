//! What an entry of `_tests` declares.

use std::sync::Arc;

pub use hwml_rt::sweep::Demand;

use super::{Operand, PERIOD_TOLERANCE, SignalDecl};
use crate::source::{Name, SourceStr, Span};

/// One test.
#[derive(Debug)]
pub struct TestDecl {
    /// Its key.
    pub name: Name,
    /// All of it.
    pub span: Span,
    /// `desc`.
    pub desc: Option<Arc<str>>,
    /// `duration`, in seconds.
    pub duration: Option<f64>,
    /// `ticks`.
    pub ticks: Option<u64>,
    /// `input`: a trace's path from the project root.
    pub input: Option<Name>,
    /// `sim`.
    pub sim: Option<bool>,
    /// `set`: each path and its value.
    pub set: Vec<(SourceStr, Operand)>,
    /// `vary`: each path and its values.
    pub vary: Vec<(SourceStr, SpreadDecl)>,
    /// `runs`, which is at least 1.
    pub runs: u64,
    /// `measure`: each a formula cell.
    pub measures: Vec<Arc<SignalDecl>>,
    /// `always`, `eventually` and `finally`, in that order.
    pub checks: Vec<CheckDecl>,
}

impl TestDecl {
    /// How many ticks of one period a run has, unless only its trace says so. With a `duration`, they
    /// are those whose `time` is below it.
    pub fn length(&self, hertz: f64) -> Option<u64> {
        let ticks_before =
            |seconds: f64| ((seconds * hertz - PERIOD_TOLERANCE).ceil() as u64).max(1);
        self.ticks.into_iter().chain(self.duration.map(ticks_before)).min()
    }
}

/// The values of an entry of `vary`.
#[derive(Debug)]
pub enum SpreadDecl {
    /// `[low, high]`.
    Uniform([Operand; 2]),
    /// `{ normal: [mean, deviation] }`.
    Normal([Operand; 2]),
    /// `{ each: […] }`, which is not empty.
    Each(Vec<Operand>),
}

/// Something that must be true of a run.
#[derive(Debug)]
pub struct CheckDecl {
    /// Its key.
    pub name: Name,
    /// On which ticks it must be true.
    pub demand: Demand,
    /// Its formula.
    pub formula: SourceStr,
}
