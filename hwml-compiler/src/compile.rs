//! Runs the stages of the compiler in order.

use std::path::Path;

use hwml_frontend::constants::Constants;
use hwml_frontend::lower::Checked;
use hwml_frontend::schedule::{Reach, Schedule};
use hwml_frontend::timing::Timing;
use hwml_frontend::types::Types;
use hwml_frontend::unit_check::Units;
use hwml_frontend::{elaborate, linkages, lower, schedule, slips, types, unit_check};

use crate::design::{Design, SignalId};
use crate::diagnostic::{Diagnostic, Diagnostics, Severity, Style};
use crate::program::{Program, Solved};
use crate::source::{Disk, Files, Sources};
use crate::{Options, bounds, codegen};

/// What became of a model.
#[derive(Debug)]
pub struct Compilation {
    /// The files that were read.
    pub sources: Sources,
    /// Its errors and warnings, in the order of the files.
    pub diagnostics: Vec<Diagnostic>,
    /// Its signals with their names resolved, even if it has errors. `None` if the entry file could
    /// not be parsed, or a size limit was passed.
    pub design: Option<Design>,
    /// The checked model, unless a diagnostic is an error.
    pub program: Option<Program>,
}

/// Reads and checks the model at `entry`, which is a file or a folder on disk.
pub fn compile(entry: &Path, options: &Options) -> Compilation {
    compile_from(&Disk, entry, options)
}

/// As [`compile`], with the project read from `files`.
pub fn compile_from(files: &dyn Files, entry: &Path, options: &Options) -> Compilation {
    Run::new(files, entry, options).finish()
}

/// As [`compile`], and gives the model's Rust source too.
pub fn generate(
    entry: &Path,
    options: &Options,
    config: &codegen::Config,
) -> (Compilation, Option<String>) {
    generate_from(&Disk, entry, options, config)
}

/// As [`generate`], with the project read from `files`.
pub fn generate_from(
    files: &dyn Files,
    entry: &Path,
    options: &Options,
    config: &codegen::Config,
) -> (Compilation, Option<String>) {
    let mut run = Run::new(files, entry, options);
    let code = run.program.as_mut().and_then(|program| {
        if !config.names_only && !config.keep_tests {
            bounds::finish(program);
        }
        codegen::generate(program, config, &mut run.sources, &mut run.diagnostics)
    });
    let compilation = run.finish();
    let code = code.filter(|_| compilation.program.is_some());
    (compilation, code)
}

impl Compilation {
    /// Those of its diagnostics that are errors.
    pub fn errors(&self) -> impl Iterator<Item = &Diagnostic> {
        self.diagnostics.iter().filter(|diagnostic| diagnostic.severity == Severity::Error)
    }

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
}

/// A compilation that can still take diagnostics.
struct Run {
    sources: Sources,
    diagnostics: Diagnostics,
    design: Option<Design>,
    program: Option<Program>,
}

impl Run {
    fn new(files: &dyn Files, entry: &Path, options: &Options) -> Self {
        let (mut sources, mut diagnostics) =
            (Sources::default(), Diagnostics::new(options.lints.clone()));
        let probe =
            |mut draft: Design, asked: &[SignalId], sources: &Sources, diagnostics: &mut _| {
                let Analysis { constants, types, .. } =
                    analyse(&mut draft, options, sources, diagnostics);
                asked
                    .iter()
                    .map(|&id| (constants.of_signal(id).clone(), types.of_signal(id).clone()))
                    .collect()
            };
        let mut design =
            elaborate::elaborate(files, entry, options, &probe, &mut sources, &mut diagnostics);
        let program =
            design.as_mut().and_then(|design| check(design, options, &sources, &mut diagnostics));
        Self { sources, diagnostics, design, program }
    }

    fn finish(self) -> Compilation {
        let Self { sources, diagnostics, design, program } = self;
        let diagnostics = diagnostics.finish(&sources);
        let is_sound = diagnostics.iter().all(|diagnostic| diagnostic.severity != Severity::Error);
        Compilation { sources, diagnostics, design, program: program.filter(|_| is_sound) }
    }
}

/// What the stages between elaboration and lowering find out.
struct Analysis {
    schedule: Schedule,
    constants: Constants,
    solved: Vec<Solved>,
    units: Units,
    timing: Timing,
    reach: Reach,
    types: Types,
}

/// Each stage runs even if earlier ones reported errors, so that one run finds every independent error.
fn analyse(
    design: &mut Design,
    options: &Options,
    sources: &Sources,
    diagnostics: &mut Diagnostics,
) -> Analysis {
    let mut schedule = schedule::schedule(design, sources, diagnostics);
    let (mut constants, solved) = linkages::solve_with_constants(
        design,
        &mut schedule,
        &options.linkages,
        sources,
        diagnostics,
    );
    let units = unit_check::check(design, &constants, sources, diagnostics);
    if units.convert_amounts(design) || units.converts_feeds() || design.has_compile_time_formulas()
    {
        constants.convert(
            design,
            &schedule.order,
            |id| units.feed(id),
            |id, node, span| units.call(id, node, span),
            diagnostics,
        );
    }
    constants.check_requirements(design, diagnostics);
    constants.fill_in_values(design, options.profile.real);
    let timing = Timing::new(design, &constants, &units, diagnostics);
    let reach = schedule::reach(design, &options.expose, diagnostics);
    let types = types::infer(design, &schedule, &constants, &timing, diagnostics);
    constants.report_uncomputed(design, |id| types.of_nodes(id).is_none(), diagnostics);
    Analysis { schedule, constants, solved, units, timing, reach, types }
}

fn check(
    design: &mut Design,
    options: &Options,
    sources: &Sources,
    diagnostics: &mut Diagnostics,
) -> Option<Program> {
    let Analysis {
        ref schedule,
        ref constants,
        solved,
        ref units,
        ref timing,
        ref reach,
        ref types,
    } = analyse(design, options, sources, diagnostics);
    slips::check(design, constants, types, sources, diagnostics);
    let checked = Checked { design, schedule, reach, constants, types, units, timing };
    let mut program = lower::lower(checked, options.profile, diagnostics)?;
    linkages::attach(&mut program, solved, diagnostics);
    if !options.skips_bounds {
        bounds::check(&mut program, design, diagnostics);
    }
    Some(program)
}
