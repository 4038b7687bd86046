//! The thread that makes the slow checks: proofs, warnings that rest on bounds, and tests.

use std::collections::{BTreeMap, HashMap};
use std::path::PathBuf;
use std::time::Duration;

use crossbeam_channel::{Receiver, Sender};
use hwml_compiler::bounds::Bounds;
use hwml_compiler::codegen::Config;
use hwml_compiler::design::SignalId;
use hwml_compiler::program::{IntervalText, Program};
use hwml_compiler::{Options, generate_from};
use ls_types::Uri;

use crate::analysis::Analysis;
use crate::documents::Documents;
use crate::findings::Finding;
use crate::positions::Encoding;

/// The checks begin once there has been no edit for this long.
const PAUSE: Duration = Duration::from_millis(200);
/// As much as a main thread has, which the compiler's limits on nesting count on.
const STACK_BYTES: usize = 8 << 20;
/// The most scalars of one signal that get an interval.
const MOST_PARTS: usize = 8;

/// The interval of each of a signal's first scalars.
pub type Intervals = HashMap<SignalId, Vec<Option<IntervalText>>>;

pub struct Job {
    pub entry: PathBuf,
    /// Which edit it is for.
    pub revision: u64,
    pub documents: Documents,
}

pub struct Outcome {
    pub job: Job,
    pub findings: Vec<Finding>,
    pub intervals: Intervals,
}

/// The thread ends when its sender is dropped.
pub fn start(encoding: Encoding) -> std::io::Result<(Sender<Job>, Receiver<Outcome>)> {
    let (jobs, waiting) = crossbeam_channel::unbounded::<Job>();
    let (done, outcomes) = crossbeam_channel::unbounded();
    std::thread::Builder::new().stack_size(STACK_BYTES).spawn(move || {
        while let Ok(first) = waiting.recv() {
            let later = std::iter::from_fn(|| waiting.recv_timeout(PAUSE).ok());
            let jobs = std::iter::once(first).chain(later).map(|job| (job.entry.clone(), job));
            let mut newest = BTreeMap::new();
            newest.extend(jobs);
            for outcome in newest.into_values().filter_map(|job| check(job, encoding)) {
                _ = done.send(outcome);
            }
        }
    })?;
    Ok((jobs, outcomes))
}

/// Finds the diagnostics that `hwml check` would show.
fn check(job: Job, encoding: Encoding) -> Option<Outcome> {
    let options = Options { skips_bounds: false, ..Analysis::options() };
    let config = Config { names_only: true, ..Config::default() };
    let (compilation, _) = generate_from(&job.documents, &job.entry, &options, &config);
    let (analysis, uri) =
        (Analysis::of(&job.entry, &job.documents, compilation), Uri::from_file_path(&job.entry)?);
    // The model's own errors would come again with each test.
    let count = if analysis.compilation.program.is_some() { usize::MAX } else { 1 };
    let findings =
        analysis.compilations().take(count).flat_map(|each| Finding::all(each, &uri, encoding));
    let findings = findings.collect();

    // An unproven assertion leaves no program. The intervals help most then, so compile without proofs.
    let program = analysis.compilation.program;
    let program = program.or_else(|| Analysis::new(&job.entry, &job.documents).compilation.program);
    Some(Outcome { job, findings, intervals: program.as_ref().map(intervals).unwrap_or_default() })
}

fn intervals(program: &Program) -> Intervals {
    let shown =
        program.signals.entries().map(|(id, signal)| (id, signal.parts.iter().take(MOST_PARTS)));
    let bounds = Bounds::derive(program, shown.clone().flat_map(|(_, parts)| parts.copied()));
    shown.map(|(id, parts)| (id, parts.map(|&part| bounds.at_fixed_rate(part)).collect())).collect()
}
