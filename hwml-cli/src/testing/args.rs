//! The flags of `hwml test`.

use std::num::NonZero;
use std::path::{Path, PathBuf};

use clap::ValueHint::FilePath;
use hwml_sim::trace::Format;

use crate::model::ModelArgs;
use crate::output::is_standard;
use crate::run;

pub const EXAMPLES: &str = "\
Examples:
  hwml test main.hwml.json
  hwml test main.hwml.json step --runs 100000 --report step.html
  hwml test main.hwml.json --junit results.xml
  hwml test main.hwml.json step --format csv > runs.csv
  hwml run main.hwml.json --test step --run 17   replays one run";

#[derive(clap::Args, Debug)]
pub struct TestArgs {
    #[command(flatten)]
    pub model: ModelArgs,
    /// The tests to run [default: all]
    #[arg(value_name = "NAME", help_heading = None)]
    pub names: Vec<String>,

    /// How many runs each combination of `each` gets, whatever the test's `runs` says
    #[arg(long, value_name = "N", help_heading = "Runs")]
    pub runs: Option<NonZero<u64>>,
    /// How many threads make the runs; it changes no result [default: one for each core]
    #[arg(short, long, value_name = "N", help_heading = "Runs")]
    pub jobs: Option<NonZero<usize>>,

    /// Write a row for each run, and the summary to standard error
    #[arg(long, value_parser = run::format(), help_heading = "Output")]
    format: Option<Format>,
    /// Write those rows here, not to standard output
    #[arg(short, long, value_name = "FILE", value_hint = FilePath, help_heading = "Output")]
    pub output: Option<PathBuf>,
    /// Write the results as JUnit XML, which CI systems show
    #[arg(long, value_name = "FILE.xml", value_hint = FilePath, help_heading = "Output")]
    pub junit: Option<PathBuf>,
    /// Write a page of histograms, scatter plots and the first failing run
    #[arg(long, value_name = "FILE.html", value_hint = FilePath, help_heading = "Output")]
    pub report: Option<PathBuf>,
}

impl TestArgs {
    /// How rows are written, if they are.
    pub fn format(&self) -> Option<Format> {
        self.format.or(self.output.as_deref().map(Format::of))
    }

    /// The files to write, each with its flag.
    pub fn files(&self) -> impl Iterator<Item = (&str, &Path)> {
        let flags =
            [("--output", &self.output), ("--junit", &self.junit), ("--report", &self.report)];
        flags.into_iter().filter_map(|(flag, path)| Some((flag, path.as_deref()?)))
    }

    /// Whether something other than the summary goes to standard output.
    pub fn takes_stdout(&self) -> bool {
        (self.format.is_some() && self.output.is_none())
            || self.files().any(|(_, path)| is_standard(path))
    }
}
