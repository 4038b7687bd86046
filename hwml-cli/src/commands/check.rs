//! `hwml check`. It runs the code generator, so it reports every error that a build would. It
//! checks the model's tests too.

use std::path::{Path, PathBuf};

use clap::ValueHint::FilePath;
use hwml_compiler::codegen::Config;
use hwml_compiler::diagnostic::{Code, Severity};
use hwml_compiler::program::{Counterexample, Program};
use hwml_compiler::source::Sources;
use hwml_compiler::{Expose, Testing, generate};
use hwml_sim::notice::Notice;
use hwml_sim::trace::counterexample;

use crate::console::{Console, Status};
use crate::model::ModelArgs;
use crate::output::{Output, is_standard, refuse_overwrites};
use crate::run::{self, RunArgs};
use crate::suite;

pub const EXAMPLES: &str = "\
Examples:
  hwml check main.hwml.json --strict --real f32
  hwml check main.hwml.json --counterexample broken.csv --report broken.html";

#[derive(clap::Args, Debug)]
pub struct CheckArgs {
    /// Write the inputs that break the first false assertion, for `hwml run --input`
    #[arg(long, value_name = "FILE.csv", value_hint = FilePath)]
    counterexample: Option<PathBuf>,
    /// Also write a page of plots of that run
    #[arg(long, value_name = "FILE.html", value_hint = FilePath, requires = "counterexample")]
    report: Option<PathBuf>,
    #[command(flatten)]
    model: ModelArgs,
}

pub fn check(args: &CheckArgs, console: &mut Console) -> Result<(), Status> {
    let config = Config { names_only: true, ..Config::default() };
    let mut options = args.model.options(Expose::default());
    options.testing = Testing::List;
    options.lints.keeps_unproven = args.counterexample.is_some();
    let (mut compilation, _) = generate(&args.model.path, &options, &config);
    let mut unproven =
        compilation.diagnostics.iter_mut().filter(|said| said.code == Code::Unproven).peekable();
    let (Some(path), Some(_)) = (&args.counterexample, unproven.peek()) else {
        let has_tests = compilation.design.as_ref().is_some_and(|design| !design.tests.is_empty());
        // The process ends next, and freeing a large model piece by piece would only delay that.
        ModelArgs::accept(compilation, console).map(std::mem::forget)?;
        return if has_tests { suite::check(&args.model, console) } else { Ok(()) };
    };
    unproven.for_each(|said| said.severity = Severity::Error);
    console.diagnostics(&compilation.diagnostics, &compilation.sources);
    let Some(program) = &compilation.program else {
        console.note("no counterexample is written while the model has other errors");
        return Err(Status::BadModel);
    };
    let Some(run) = program.counterexamples.first() else {
        console.note("no counterexample is written, since no assertion is known to be false");
        return Err(Status::BadModel);
    };
    write(args, path, program, run, &compilation.sources)
        .map_err(|notice| console.fail(&notice))?;
    let name = &program.signals[run.assertion].path;
    console.note(&format!(
        "`hwml run --input {}` replays the run that breaks `{name}`",
        path.display()
    ));
    if let Some(report) = &args.report {
        let shown = run.signals.iter().chain(&program.outputs);
        let paths = shown.map(|&id| program.signals[id].path.clone()).collect();
        run::run(&RunArgs::for_report(args.model.clone(), path, report, paths), console)?;
    }
    Err(Status::BadModel)
}

fn write(
    args: &CheckArgs,
    path: &Path,
    program: &Program,
    run: &Counterexample,
    sources: &Sources,
) -> Result<(), Notice> {
    let report = args.report.as_deref().map(|report| ("--report", report));
    refuse_overwrites(sources, &[], [("--counterexample", path)].into_iter().chain(report))?;
    if report.is_some() && (is_standard(path) || (path.exists() && !path.is_file())) {
        let notice = Notice::bad_input("`--report` needs the counterexample in a file");
        return Err(notice.help("give `--counterexample` a name that ends in `.csv`"));
    }
    let mut output = Output::create(Some(path))?;
    counterexample::write(program, run, |bytes| output.write(bytes))?;
    output.finish()
}
