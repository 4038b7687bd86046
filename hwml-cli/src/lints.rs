//! `--strict`, `--allow` and `--deny`, for the compiler's warnings and for a run's.

use hwml_sim::lints::{Levels, Lint};

#[derive(clap::Args, Clone, Debug, Default)]
pub struct LintArgs {
    /// Make every warning of the compiler an error; a run's own need --deny
    #[arg(long)]
    strict: bool,
    /// Turn a warning off, the compiler's or a run's
    #[arg(long, value_name = "CODE", value_delimiter = ',')]
    allow: Vec<Lint>,
    /// Make a warning an error, the compiler's or a run's
    #[arg(long, value_name = "CODE", value_delimiter = ',')]
    deny: Vec<Lint>,
}

impl LintArgs {
    pub fn levels(&self) -> Levels {
        Levels { strict: self.strict, allow: self.allow.clone(), deny: self.deny.clone() }
    }
}
