//! Which warnings are off, on, or errors.

use super::code::{Code, DefaultLevel};

/// How a code is treated.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Level {
    /// Not shown.
    Allow,
    /// Shown as a warning.
    Warn,
    /// An error.
    Deny,
}

/// The lint settings of the macro, the build helper or the command line.
#[derive(Clone, Debug, Default)]
pub struct Lints {
    /// Denies every warning that is on and not allowed by name.
    pub strict: bool,
    /// Codes to turn off.
    pub allow: Vec<Code>,
    /// Codes to make errors. A code in both lists is denied.
    pub deny: Vec<Code>,
    /// Makes `unproven` a warning, so that a counterexample can be replayed. No build may set this.
    pub keeps_unproven: bool,
    /// The model's own `_config.lints`, which the compiler fills in.
    pub model: Vec<(Code, Level)>,
}

impl Lints {
    pub(super) fn level(&self, code: Code) -> Level {
        let in_model = self.model.iter().find(|(named, _)| *named == code).map(|&(_, level)| level);
        let level = match (code.default_level(), in_model) {
            _ if code == Code::Unproven && self.keeps_unproven => return Level::Warn,
            (DefaultLevel::Error, _) => Level::Deny,
            _ if self.deny.contains(&code) => Level::Deny,
            _ if self.allow.contains(&code) => Level::Allow,
            (_, Some(level)) => level,
            (DefaultLevel::Deny, None) => Level::Deny,
            (DefaultLevel::Warn, None) => Level::Warn,
            (DefaultLevel::Allow, None) => Level::Allow,
        };
        if self.strict && level == Level::Warn { Level::Deny } else { level }
    }
}
