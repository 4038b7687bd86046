//! What a caller asks of the compiler.

use crate::diagnostic::Lints;
use crate::linkages::Asked;
use crate::profile::Profile;

/// The settings that the macro, the build helper and the command line share.
#[derive(Clone, Debug, Default)]
pub struct Options {
    /// The numbers to compute in.
    pub profile: Profile,
    /// Overrides `_config.simMode`.
    pub sim: Option<bool>,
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
