//! The test that a model has been compiled for.

use std::sync::Arc;

use hwml_rt::sweep::Spread;

use super::SignalId;
use crate::syntax::{Literal, TestDecl};

/// The signals that a test has added to a model, and those that it has changed.
#[derive(Clone, Debug)]
pub struct Scenario {
    /// What the file says of it.
    pub decl: Arc<TestDecl>,
    /// A signal for each of its measures.
    pub measures: Vec<SignalId>,
    /// A `bool` for each of its checks.
    pub checks: Vec<SignalId>,
    /// Each entry of `vary`, but for those with an error.
    pub varied: Vec<Varied>,
    /// The signals that it sets or varies, each with the part if it names one.
    pub changed: Vec<(SignalId, String)>,
    /// Each compound input of which it gives one scalar, that part, and the signal that has its value.
    pub stand_ins: Vec<(SignalId, String, SignalId)>,
    /// The hidden input that takes `hwml_rt::sweep::noise_key`.
    pub noise_key: SignalId,
}

/// An entry of `vary`, with its numbers in the unit of what it varies.
#[derive(Clone, Debug)]
pub struct Varied {
    /// The constant, parameter or input.
    pub signal: SignalId,
    /// Which part of it: nothing, `[0]` or `.kp`.
    pub part: String,
    /// Where its values come from.
    pub spread: Spread,
    /// The whole numbers to draw from instead, should the model need an `int` there.
    pub if_whole: Option<Spread>,
    /// The values of `each`.
    pub choices: Vec<Literal>,
    /// The hidden input that gives each run its value, unless the value is compiled in.
    pub carrier: Option<SignalId>,
}

impl Scenario {
    /// The measures and the checks.
    pub fn results(&self) -> impl Iterator<Item = SignalId> + Clone {
        self.measures.iter().chain(&self.checks).copied()
    }

    /// The parts of `signal` whose value each run gives.
    pub fn carried(&self, signal: SignalId) -> impl Iterator<Item = (&str, SignalId)> {
        let own = self.varied.iter().filter(move |varied| varied.signal == signal);
        own.filter_map(|varied| Some((&*varied.part, varied.carrier?)))
    }

    /// The parts of the input `signal` that it gives a value, each with the signal that has it.
    pub fn stand_ins(&self, signal: SignalId) -> impl Iterator<Item = (&str, SignalId)> {
        let own = self.stand_ins.iter().filter(move |(input, ..)| *input == signal);
        own.map(|(_, part, stand_in)| (&**part, *stand_in))
    }

    /// Whether `signal` is one of the test's hidden inputs.
    pub fn owns_input(&self, signal: SignalId) -> bool {
        signal == self.noise_key || self.varied.iter().any(|varied| varied.carrier == Some(signal))
    }
}
