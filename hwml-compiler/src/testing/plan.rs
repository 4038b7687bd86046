//! What each run of a test is given, and how to compile the model for it.

use std::path::PathBuf;
use std::sync::Arc;

use hwml_rt::sweep::{Drawn, Draws, Spread, Variable};

use crate::compile::{Compilation, compile_from};
use crate::profile::Profile;
use crate::source::{Files, Sources};
use crate::syntax::{Literal, LiteralKind, TestDecl};
use crate::{Expose, Given, Options, Testing, Trial};

/// A test that has been checked.
#[derive(Debug)]
pub struct Plan {
    /// What the file says of it.
    pub decl: Arc<TestDecl>,
    /// For each entry of `vary`, where its values come from.
    pub variables: Vec<Variable>,
    /// For each entry of `vary`, how its values reach the model.
    pub variations: Vec<Variation>,
    /// The caller's seed, or else the model's.
    pub seed: u64,
    pub(super) entry: PathBuf,
    pub(super) options: Options,
    /// Whether the caller turned simulation on or off, whatever the test says.
    pub(super) callers_sim: Option<bool>,
}

/// How the values of an entry of `vary` reach the model.
#[derive(Debug)]
pub struct Variation {
    /// The values of `each`.
    pub choices: Vec<Literal>,
    /// Whether they are inputs of the program. If not, it is compiled for each.
    pub is_data: bool,
}

impl Variation {
    /// A value of `each`, as a message or a table shows it.
    pub fn spelt(&self, choice: usize, sources: &Sources) -> String {
        let Literal { kind, span } = &self.choices[choice];
        match kind {
            LiteralKind::Bool(flag) => flag.to_string(),
            LiteralKind::Int(number) => number.to_string(),
            LiteralKind::Float(number) => format!("{number:?}"),
            LiteralKind::Text(text) => text.to_string(),
            LiteralKind::Array(_) | LiteralKind::Object(_) => {
                Vec::from_iter(sources.text(*span).split_whitespace()).join(" ")
            }
        }
    }

    /// A value as the hidden input takes it; 0 for one that is no number and no `bool`.
    pub fn word(&self, value: Drawn, profile: Profile) -> u64 {
        match value {
            Drawn::Real(number) => profile.real.word(number),
            Drawn::Whole(number) => profile.int.word(number),
            Drawn::Choice(position) => match self.choices[position].kind {
                LiteralKind::Bool(flag) => flag.into(),
                LiteralKind::Int(number) => profile.int.word(number),
                LiteralKind::Float(number) => profile.real.word(number),
                LiteralKind::Text(_) | LiteralKind::Array(_) | LiteralKind::Object(_) => 0,
            },
        }
    }
}

impl Plan {
    /// The numbers that it computes in.
    pub fn profile(&self) -> Profile {
        self.options.profile
    }

    /// The test's runs, with `runs_each` in place of its `runs` if that is given.
    pub fn draws(&self, runs_each: Option<u64>) -> Draws<'_> {
        let runs_each = runs_each.unwrap_or(self.decl.runs);
        Draws { variables: &self.variables, seed: self.seed, runs_each }
    }

    /// What the runs that can share a program with `run` have in common.
    pub fn variant(&self, draws: Draws<'_>, run: u64) -> Vec<u64> {
        let compiled_in = self.variations.iter().enumerate().filter(|(_, how)| !how.is_data);
        compiled_in.map(|(position, _)| draws.value(run, position).key()).collect()
    }

    /// Compiles the program for `run`, and for every other run of its [`Plan::variant`].
    pub fn compile(
        &self,
        files: &dyn Files,
        draws: Draws<'_>,
        run: u64,
        expose: Expose,
    ) -> Compilation {
        let typical = self.typical_values();
        let given = |(position, how): (usize, &Variation)| Given {
            value: if how.is_data { typical[position] } else { draws.value(run, position) },
            is_data: how.is_data,
        };
        self.compile_given(files, self.variations.iter().enumerate().map(given).collect(), expose)
    }

    /// Compiles a program with values that are known to compile. If all values are data, it serves
    /// every run.
    pub fn compile_typical(&self, files: &dyn Files) -> Compilation {
        let typical = self.typical_values().into_iter().zip(&self.variations);
        let given = typical.map(|(value, how)| Given { value, is_data: how.is_data });
        self.compile_given(files, given.collect(), Expose::default())
    }

    pub(super) fn compile_given(
        &self,
        files: &dyn Files,
        values: Vec<Given>,
        expose: Expose,
    ) -> Compilation {
        let testing = Testing::Run(Trial { name: self.decl.name.text.clone(), values });
        compile_from(files, &self.entry, &Options { testing, expose, ..self.options.clone() })
    }

    /// A value of each variable that stands for all. A uniform one is no round number, because a
    /// model that takes 2.0 may refuse 2.37.
    pub(super) fn typical_values(&self) -> Vec<Drawn> {
        const GOLDEN: f64 = 0.618_033_988_749_894_9;
        let typical = |variable: &Variable| match variable.spread {
            Spread::Uniform(low, high) => Drawn::Real((1.0 - GOLDEN) * low + GOLDEN * high),
            Spread::Normal(mean, deviation) => Drawn::Real(mean + GOLDEN * deviation / 10.0),
            Spread::Whole(low, _) => Drawn::Whole(low),
            Spread::Each(_) => Drawn::Choice(0),
        };
        self.variables.iter().map(typical).collect()
    }
}
