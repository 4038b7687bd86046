//! The stages, in order.

use std::path::Path;

use crate::diagnostic::{Diagnostic, Diagnostics, Severity, Style};
use crate::lower::Checked;
use crate::options::Options;
use crate::program::Program;
use crate::source::Sources;
use crate::{bounds, codegen, constants, elaborate, linkages, lower, schedule, types, unit_check};

/// What became of a model.
#[derive(Debug)]
pub struct Compilation {
    /// The files that were read.
    pub sources: Sources,
    /// Its errors and warnings, in the order of the files.
    pub diagnostics: Vec<Diagnostic>,
    /// The checked model, unless a diagnostic is an error.
    pub program: Option<Program>,
}

/// Reads and checks the model at `entry`, which is a file or a folder.
pub fn compile(entry: &Path, options: &Options) -> Compilation {
    let (mut sources, mut diagnostics) =
        (Sources::default(), Diagnostics::new(options.lints.clone()));
    let program = stages(entry, options, &mut sources, &mut diagnostics);
    Compilation::new(sources, diagnostics, program)
}

/// As [`compile`], and gives the model's Rust source too.
pub fn generate(
    entry: &Path,
    options: &Options,
    config: &codegen::Config,
) -> (Compilation, Option<String>) {
    let (mut sources, mut diagnostics) =
        (Sources::default(), Diagnostics::new(options.lints.clone()));
    let mut program = stages(entry, options, &mut sources, &mut diagnostics);
    if let Some(program) = program.as_mut().filter(|_| !config.names_only && !config.keep_tests) {
        bounds::finish(program);
    }
    let code = program
        .as_ref()
        .and_then(|program| codegen::generate(program, config, &mut sources, &mut diagnostics));
    let compilation = Compilation::new(sources, diagnostics, program);
    let code = code.filter(|_| compilation.program.is_some());
    (compilation, code)
}

impl Compilation {
    /// The diagnostics as text for a build log: the first hundred of each severity, then a count.
    pub fn rendered(&self, style: Style<'_>) -> impl Iterator<Item = (Severity, String)> {
        const MOST: usize = 100;
        [(Severity::Warning, "warning"), (Severity::Error, "error")].into_iter().flat_map(
            move |(severity, name)| {
                let all = self
                    .diagnostics
                    .iter()
                    .filter(move |diagnostic| diagnostic.severity == severity);
                let rest = all.clone().count().checked_sub(MOST).filter(|&rest| rest > 0);
                let rest = rest
                    .map(|rest| format!("{name}[…]: and {rest} more, which `hwml check` shows"));
                all.take(MOST)
                    .map(move |diagnostic| diagnostic.render(&self.sources, style))
                    .chain(rest)
                    .map(move |text| (severity, text))
            },
        )
    }

    fn new(sources: Sources, diagnostics: Diagnostics, program: Option<Program>) -> Self {
        let diagnostics = diagnostics.finish();
        let is_sound = diagnostics.iter().all(|diagnostic| diagnostic.severity != Severity::Error);
        Self { sources, diagnostics, program: program.filter(|_| is_sound) }
    }
}

/// Each stage goes on past what earlier ones reported, so that one run finds every independent error.
fn stages(
    entry: &Path,
    options: &Options,
    sources: &mut Sources,
    diagnostics: &mut Diagnostics,
) -> Option<Program> {
    let mut design =
        elaborate::elaborate(&crate::source::Disk, entry, options, sources, diagnostics)?;
    let solved = linkages::solve(&mut design, options, sources, diagnostics);
    let design = &design;
    let schedule = &schedule::schedule(design, &options.expose, sources, diagnostics);
    let constants = &constants::find(design, schedule, diagnostics);
    let types = &types::infer(design, schedule, constants, diagnostics);
    let units = &unit_check::check(design, sources, diagnostics);
    let mut program = lower::lower(
        Checked { design, schedule, constants, types, units },
        options.profile,
        diagnostics,
    )?;
    linkages::attach(&mut program, solved, diagnostics);
    bounds::check(&mut program, diagnostics);
    Some(program)
}
