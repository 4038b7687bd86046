//! What a caller asks of the compiler.

use crate::diagnostic::Lints;
use crate::profile::Profile;

/// The settings that the macro, the build helper and the command line share.
#[derive(Clone, Debug, Default)]
pub struct Options {
    /// The numbers to compute in.
    pub profile: Profile,
    /// Overrides `_config.simMode`.
    pub sim: Option<bool>,
    /// Overrides `_config.seed`.
    pub seed: Option<u64>,
    /// Signals to evaluate beside the outputs.
    pub expose: Expose,
    /// Which warnings are off, or errors.
    pub lints: Lints,
    /// What is asked of the linkages.
    pub linkages: Asked,
}

/// Signals that the caller wants to see.
#[derive(Clone, Debug)]
pub enum Expose {
    /// These signals, or parts of them.
    Paths(Vec<String>),
    /// Every cell, node and port, but for a simulation that is off.
    All,
}

impl Default for Expose {
    fn default() -> Self {
        Self::Paths(Vec::new())
    }
}

/// What a caller asks of the linkages.
#[derive(Clone, Debug, Default)]
pub struct Asked {
    /// The paths of values that the application will constrain at run time.
    pub requests: Vec<String>,
    /// Whether an entry file without `.hwml` in its name is one `_linkages` section.
    pub plain_file: bool,
    /// More constraints, the newest last.
    pub requirements: Vec<String>,
    /// How much to find out about the configurations that tie for best.
    pub ties: Ties,
}

/// How much to find out about the configurations that tie for best.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Ties {
    /// Nothing.
    #[default]
    Ignore,
    /// How many there are.
    Count,
    /// That, and what they are.
    List,
}
