//! Which warnings the user has turned off or made errors, the compiler's and a run's.

use std::str::FromStr;

use hwml_compiler::diagnostic::{Code, Level, Lints, nearest};

use crate::notice::{Notice, Topic, Warning};

/// A warning's code. `out-of-range` is both the compiler's and a run's.
#[derive(Clone, Copy, Debug)]
pub struct Lint {
    of_compiler: Option<Code>,
    of_run: Option<Warning>,
}

impl FromStr for Lint {
    type Err = String;

    fn from_str(name: &str) -> Result<Self, String> {
        let of_run = Warning::ALL.into_iter().find(|warning| warning.code() == name);
        let of_compiler = Code::lint(name);
        if let (Err(reason), None) = (&of_compiler, of_run) {
            return Err(match nearest(name, Warning::ALL.map(Warning::code)) {
                Some(near) => format!("no warning is called `{name}`; did you mean `{near}`?"),
                None => reason.clone(),
            });
        }
        Ok(Self { of_compiler: of_compiler.ok(), of_run })
    }
}

/// The user's `strict`, `allow` and `deny`.
#[derive(Clone, Debug, Default)]
pub struct Levels {
    /// Makes every warning of the compiler an error.
    pub strict: bool,
    /// The warnings that are off.
    pub allow: Vec<Lint>,
    /// The warnings that are errors.
    pub deny: Vec<Lint>,
}

impl Levels {
    /// The part that is about the compiler's warnings.
    pub fn for_compiler(&self) -> Lints {
        let codes = |lints: &[Lint]| lints.iter().filter_map(|lint| lint.of_compiler).collect();
        Lints {
            strict: self.strict,
            allow: codes(&self.allow),
            deny: codes(&self.deny),
            ..Lints::default()
        }
    }

    /// What to do with a run's `warning`. As in the compiler, denying wins over allowing.
    fn level(&self, warning: Warning) -> Level {
        let has = |lints: &[Lint]| lints.iter().any(|lint| lint.of_run == Some(warning));
        match (has(&self.deny), has(&self.allow)) {
            (true, _) => Level::Deny,
            (false, true) => Level::Allow,
            (false, false) => Level::Warn,
        }
    }

    /// Whether a signal that leaves its `range` ends the run.
    pub fn denies_range(&self) -> bool {
        self.level(Warning::OutOfRange) == Level::Deny
    }

    /// What they make of `notice`: nothing, the warning, or an error.
    pub fn judge(&self, notice: Notice) -> Result<Option<Notice>, Notice> {
        let Topic::Warning(warning) = notice.topic else {
            return Err(notice);
        };
        match self.level(warning) {
            Level::Allow => Ok(None),
            Level::Warn => Ok(Some(notice)),
            Level::Deny => Err(Notice { topic: Topic::Denied(warning), ..notice }),
        }
    }
}
