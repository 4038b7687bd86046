//! Spells the command that replays a run of a test.

use hwml_rt::sweep::Spread;

use super::Plan;
use crate::profile::Profile;

/// Quotes `text` so that it can be pasted into a shell as one argument.
pub fn shell_word(text: &str) -> String {
    format!("'{}'", text.replace('\'', r"'\''"))
}

/// As [`shell_word`], without quotes where none are needed.
fn shell_argument(text: &str) -> String {
    let is_plain = |c: char| c.is_ascii_alphanumeric() || "_-./,".contains(c);
    if !text.is_empty() && text.chars().all(is_plain) { text.to_owned() } else { shell_word(text) }
}

impl Plan {
    /// Whether a run's values depend on how many runs each combination has.
    pub fn has_choices(&self) -> bool {
        self.variables.iter().any(|variable| matches!(variable.spread, Spread::Each(2..)))
    }

    /// The command that replays a run: what stands before the run's number, and what follows it.
    /// `runs_each` is the caller's, if it overrides the test's.
    pub fn replay(&self, runs_each: Option<u64>) -> [String; 2] {
        let (Profile { real, int }, usual) = (self.options.profile, Profile::default());
        let requests = &self.options.linkages.requests;
        let flags = [
            runs_each.filter(|_| self.has_choices()).map(|runs| format!("--runs {runs}")),
            self.options.seed.map(|seed| format!("--seed {seed}")),
            self.callers_sim.map(|sim| if sim { "--sim" } else { "--no-sim" }.to_owned()),
            (real != usual.real).then(|| format!("--real {}", real.name())),
            (int != usual.int).then(|| format!("--int {}", int.name())),
            (!requests.is_empty())
                .then(|| format!("--requests {}", shell_argument(&requests.join(",")))),
        ];
        let allowed =
            self.options.lints.allow.iter().map(|code| format!("--allow {}", code.name()));
        let [model, name] =
            [&*self.entry.to_string_lossy(), &self.decl.name.text].map(shell_argument);
        let flags = flags.into_iter().flatten().chain(allowed).map(|flag| format!(" {flag}"));
        let gap = if name.starts_with('-') { '=' } else { ' ' };
        [format!("hwml run {model} --test{gap}{name} --run "), flags.collect()]
    }
}
