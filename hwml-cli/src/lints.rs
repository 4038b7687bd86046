//! `--strict`, `--allow` and `--deny`, for the compiler's warnings and for a run's.

use hwml_compiler::diagnostic::{Code, Level, Lints, nearest};
use hwml_sim::notice::Warning;

/// A warning's code. `out-of-range` is both the compiler's and a run's.
#[derive(Clone, Copy, Debug)]
struct Lint {
    of_compiler: Option<Code>,
    of_run: Option<Warning>,
}

fn lint(name: &str) -> Result<Lint, String> {
    let of_run = Warning::ALL.into_iter().find(|warning| warning.code() == name);
    let of_compiler = Code::lint(name);
    if let (Err(reason), None) = (&of_compiler, of_run) {
        return Err(match nearest(name, Warning::ALL.map(Warning::code)) {
            Some(near) => format!("no warning is called `{name}`; did you mean `{near}`?"),
            None => reason.clone(),
        });
    }
    Ok(Lint { of_compiler: of_compiler.ok(), of_run })
}

#[derive(clap::Args, Clone, Debug, Default)]
pub struct LintArgs {
    /// Make every warning of the compiler an error; a run's own need --deny
    #[arg(long)]
    strict: bool,
    /// Turn a warning off, the compiler's or a run's
    #[arg(long, value_name = "CODE", value_delimiter = ',', value_parser = lint)]
    allow: Vec<Lint>,
    /// Make a warning an error, the compiler's or a run's
    #[arg(long, value_name = "CODE", value_delimiter = ',', value_parser = lint)]
    deny: Vec<Lint>,
}

impl LintArgs {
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
    pub fn level(&self, warning: Warning) -> Level {
        let has = |lints: &[Lint]| lints.iter().any(|lint| lint.of_run == Some(warning));
        match (has(&self.deny), has(&self.allow)) {
            (true, _) => Level::Deny,
            (false, true) => Level::Allow,
            (false, false) => Level::Warn,
        }
    }
}
