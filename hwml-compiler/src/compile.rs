//! The stages, in order.

use std::path::Path;

use crate::diagnostic::{Diagnostic, Diagnostics, Severity};
use crate::lower::Checked;
use crate::options::Options;
use crate::program::Program;
use crate::source::Sources;
use crate::{bounds, constants, elaborate, lower, schedule, types, units};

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

impl Compilation {
    pub(crate) fn new(
        sources: Sources,
        diagnostics: Diagnostics,
        program: Option<Program>,
    ) -> Self {
        let diagnostics = diagnostics.finish();
        let is_sound = diagnostics
            .iter()
            .all(|diagnostic| diagnostic.severity != Severity::Error);
        Self {
            sources,
            diagnostics,
            program: program.filter(|_| is_sound),
        }
    }
}

/// Each stage goes on past what earlier ones reported, so that one run finds every independent error.
pub(crate) fn stages(
    entry: &Path,
    options: &Options,
    sources: &mut Sources,
    diagnostics: &mut Diagnostics,
) -> Option<Program> {
    let design = &elaborate::elaborate(entry, options.sim, sources, diagnostics)?;
    let schedule = &schedule::schedule(design, &options.expose, sources, diagnostics);
    let constants = &constants::find(design, schedule, diagnostics);
    let types = &types::infer(design, schedule, constants, diagnostics);
    let units = &units::check(design, sources, diagnostics);
    let mut program = lower::lower(
        Checked {
            design,
            schedule,
            constants,
            types,
            units,
        },
        options.profile,
        diagnostics,
    )?;
    bounds::check(&mut program, diagnostics);
    Some(program)
}
