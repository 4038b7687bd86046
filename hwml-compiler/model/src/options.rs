//! What a caller asks of the compiler.

use std::sync::Arc;

use hwml_rt::sweep::Drawn;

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
    /// Other values for constants and parameters, each as `path=value`.
    pub set: Vec<String>,
    /// What becomes of `_tests`.
    pub testing: Testing,
    /// Leaves out the proofs and the warnings that rest on bounds. It is for a model that has had
    /// them, and is compiled again only to be simulated.
    pub skips_bounds: bool,
    /// Fills in `Design::name_index`, for an editor.
    pub indexes_names: bool,
}

/// What becomes of `_tests`. The module `testing` chooses among these.
#[derive(Clone, Debug, Default)]
pub enum Testing {
    /// They are not read.
    #[default]
    Off,
    /// They are read, and change nothing.
    List,
    /// One of them becomes part of the model.
    Run(Trial),
}

/// A test, and the values to compile it with.
#[derive(Clone, Debug)]
pub struct Trial {
    /// The test's name.
    pub name: Arc<str>,
    /// A value for each entry of `vary`. With none, the model keeps its own.
    pub values: Vec<Given>,
}

/// The value of an entry of `vary`.
#[derive(Clone, Copy, Debug)]
pub struct Given {
    /// The value.
    pub value: Drawn,
    /// Whether it only stands for the values that runs will give through a hidden input.
    pub is_data: bool,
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
