//! `hwml test`: runs a model's tests, and hands their rows to the summary, the table and the report.

mod args;
mod junit;
mod outcome;
mod pictures;
mod table;
mod text;

use std::ops::ControlFlow;
use std::sync::Arc;
use std::time::Instant;

use hwml_compiler::Expose;
use hwml_sim::Project;
use hwml_sim::notice::{Notice, listed};
use hwml_sim::sweep::{Suite, Summary, Sweep};

pub use args::{EXAMPLES, TestArgs};

use crate::chart::Samples;
use crate::console::{Console, Status};
use crate::interrupt::{self, Stakes};
use crate::output::{self, Output};
use crate::progress_bar::ProgressBar;
use crate::suite;
use outcome::{Outcome, Verdict};
use table::Table;
use text::Text;

pub fn test(args: &TestArgs, console: &mut Console) -> Result<(), Status> {
    console.lints = args.model.lints.levels();
    let suite = Suite::new(Arc::new(Project::open(
        &args.model.path,
        args.model.options(Expose::default()),
    )));
    let sweeps = suite::prepare(&args.model, &suite, &args.names, args.runs, console)?;
    let warnings = sweeps.iter().flat_map(Sweep::warnings);
    let passed = warnings.cloned().try_for_each(|warning| console.warn(warning));
    passed
        .and_then(|()| run_all(args, &suite, &sweeps, console))
        .map_err(|notice| console.fail(&notice))?
}

/// The outer error is of a file. The inner one is the tests' own result.
fn run_all(
    args: &TestArgs,
    suite: &Suite,
    sweeps: &[Sweep],
    console: &mut Console,
) -> Result<Result<(), Status>, Notice> {
    let sources = &suite.compilation.sources;
    let traces =
        suite.tests.iter().filter_map(|test| Some(sources.root.join(&*test.input.as_ref()?.text)));
    output::refuse_overwrites(sources, &Vec::from_iter(traces), args.files())?;
    // The files are opened first, so that a wrong path does not cost all the runs.
    let mut table = args
        .format()
        .map(|format| Table::new(args.output.as_deref(), format, sweeps))
        .transpose()?;
    let junit = Output::if_named(args.junit.as_deref())?;
    let report = Output::if_named(args.report.as_deref())?;
    // If Ctrl-C cannot be caught, it ends the process at once, which harms no machine.
    let _ = interrupt::catch(Stakes::Batch);

    let (started, mut outcomes) = (Instant::now(), Vec::new());
    let mut text = Text::new(args.takes_stdout());
    text.begin(sweeps.len(), console)?;
    for sweep in sweeps {
        let outcome = run_one(args, sweep, table.as_mut(), console)?;
        text.outcome(&outcome, console)?;
        for failure in &outcome.failures {
            console.notice(&console.as_user_knows(failure.clone(), sources));
        }
        outcomes.push(outcome);
    }
    text.end(&outcomes, suite.tests.len(), started.elapsed(), console)?;

    let title = args.model.title(suite.compilation.program.as_ref());
    let is_complete = outcomes.iter().all(Outcome::is_complete);
    // Each file is finished, even if an earlier one fails.
    let finished = [
        table.map(|table| table.finish(is_complete, console)),
        junit.map(|output| output.write_whole(junit::document(&title, &outcomes))),
        report.map(|output| output.write_whole(pictures::page(&title, &outcomes))),
    ];
    finished.into_iter().flatten().collect::<Result<(), _>>()?;
    Ok(match Verdict::of_all(&outcomes) {
        Verdict::Passed => Ok(()),
        Verdict::Stopped => Err(Status::Interrupted),
        Verdict::Failed => Err(Status::TestFailed),
    })
}

fn run_one<'a>(
    args: &TestArgs,
    sweep: &'a Sweep,
    mut table: Option<&mut Table>,
    console: &mut Console,
) -> Result<Outcome<'a>, Notice> {
    let (started, mut summary) = (Instant::now(), Summary::new(sweep));
    let mut samples = args.report.is_some().then(|| Samples::new(sweep.fields()));
    let is_wanted = table.as_ref().is_none_or(|table| !table.fills_terminal());
    let bar = ProgressBar::new(Some(sweep.count()), is_wanted, console);
    let needs_reader = args.junit.is_none() && args.report.is_none();
    let is_over = |table: &Option<&mut Table>| {
        interrupt::was_caught()
            || (needs_reader && table.as_ref().is_some_and(|table| table.is_closed()))
    };
    if let Some(paths) = sweep.compiled_often() {
        console.note(&format!(
            "the model is compiled for each value of {}, so this test is slower",
            listed(paths)
        ));
    }
    let mut written = Ok(());
    let runs = if is_over(&table) { 0..0 } else { 0..sweep.count() };
    sweep.run(runs, args.jobs, |rows| {
        if let Some(rows) = rows {
            summary.add(rows);
            samples.iter_mut().for_each(|samples| samples.add(rows));
            if let (Some(table), Ok(())) = (&mut table, &written) {
                written = table.add(sweep, rows);
            }
        }
        bar.show(Some(summary.runs), || {
            format!("{}: {} failed", sweep.decl().name.text, summary.failed)
        });
        if written.is_err() || is_over(&table) {
            ControlFlow::Break(())
        } else {
            ControlFlow::Continue(())
        }
    })?;
    written?;
    let failures = summary
        .causes
        .iter()
        .map(|(&cause, &(run, count))| sweep.explain(cause, run, count, interrupt::was_caught));
    Ok(Outcome { sweep, failures: failures.collect(), summary, samples, time: started.elapsed() })
}
