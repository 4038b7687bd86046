//! The solution of a `_linkages` section.

use hwml_rt::linkage::{Goal, Node, Number};

use crate::design::SignalId;

/// A solved section.
#[derive(Clone, Debug)]
pub struct Solved {
    /// Its numbers and expressions, in document order.
    pub values: Vec<SolvedValue>,
    /// Its weak constraints that are not met, the most important first.
    pub misses: Vec<Miss>,
    /// How many configurations tie for best, if that was asked.
    pub solutions: Option<u128>,
    /// Each of those, the chosen one first, if that was asked: a number for each value that varies.
    pub configurations: Vec<Vec<Number>>,
    /// What generated code needs to solve it again, if it takes requests.
    pub live: Option<Live>,
}

/// One named number of a solved section.
#[derive(Clone, Debug)]
pub struct SolvedValue {
    /// Its signal.
    pub signal: SignalId,
    /// Its value in the best configuration.
    pub value: Number,
    /// Its node in the table, if it depends on a variable.
    pub node: Option<u32>,
    /// The state that formulas read it from, if it can change at run time.
    pub holder: Option<SignalId>,
}

/// A weak constraint that the best configuration does not meet.
#[derive(Clone, Debug)]
pub struct Miss {
    /// The value in whose expression it stands; none for a requirement of the caller.
    pub signal: Option<SignalId>,
    /// How it is written.
    pub text: String,
    /// What its left side came to.
    pub value: Number,
    /// What its right side came to.
    pub target: Number,
}

/// The tables of a section that is solved again at run time.
#[derive(Clone, Debug)]
pub struct Live {
    /// The nodes.
    pub nodes: Vec<Node>,
    /// The weak constraints.
    pub goals: Vec<Goal>,
    /// The length of stack that a search needs.
    pub stack: usize,
    /// The least and the greatest value of each node under any requests, if it has a value.
    pub limits: Vec<Option<(Number, Number)>>,
}

impl Miss {
    /// The error as a percentage of the target, unless that is zero.
    pub fn percent(&self) -> Option<f64> {
        let (value, target) = (self.value.to_f64(), self.target.to_f64());
        Some((value - target) / target.abs() * 100.0).filter(|percent| percent.is_finite())
    }

    /// As in `misses 115200 by +0.16%`.
    pub fn describe(&self) -> String {
        let by = match self.percent() {
            Some(percent) if percent.abs() < 0.001 => format!("{percent:+.1e}%"),
            Some(percent) => format!("{percent:+.3}%"),
            None => format!("{:+}", self.value.to_f64() - self.target.to_f64()),
        };
        format!("misses {} by {by}", self.target)
    }
}
