//! The flags of `hwml run`.

use std::num::NonZero;
use std::path::{Path, PathBuf};

use clap::ValueHint::FilePath;
use clap::builder::{EnumValueParser, TypedValueParser};
use hwml_compiler::Expose;
use hwml_sim::trace::{DecimalMark, Format, ReadOptions, read_seconds};

use crate::interrupt::Stakes;
use crate::live::LiveArgs;
use crate::model::ModelArgs;
use crate::output::is_standard;
use crate::spool::WhenFull;

pub const EXAMPLES: &str = "\
Examples:
  hwml run main.hwml.json --input bench.csv --signals pid.error,motor.command
  hwml run main.hwml.json --input flight.csv --time 'timestamp [us]' --map 'z=height [m]'
  hwml run main.hwml.json --sim --set 'target=2 kN' --duration 5s --report run.html
  hwml run main.hwml.json --sim                 live; type `target = 300` and Enter
  hwml run main.hwml.json --sim --udp-out 9870  live, into PlotJuggler
  hwml run main.hwml.json --device /dev/ttyACM0 --record run.csv
  hwml run main.hwml.json --input run.csv       replays that run bit for bit
  hwml run main.hwml.json --test step --run 17  replays a run of a test";

#[derive(clap::Args, Clone, Debug)]
pub struct RunArgs {
    /// A log of external inputs: CSV, TSV, JSON Lines, .xlsx and more; - is standard input
    #[arg(short, long, value_name = "FILE", value_hint = FilePath, help_heading = "Input")]
    pub input: Option<PathBuf>,
    /// A constant's or a parameter's value, or an external input's where nothing else gives one
    #[arg(long, value_name = "PATH=VALUE", help_heading = "Input")]
    pub set: Vec<String>,
    /// Feed a column to an input of another name, as in 'CH1=force [N]'
    #[arg(long, value_name = "COLUMN=INPUT", requires = "input", help_heading = "Input")]
    map: Vec<String>,
    /// The input's time column, as in 'timestamp [us]'; `none` makes each row a tick
    #[arg(long, value_name = "COLUMN", requires = "input", help_heading = "Input")]
    time: Option<String>,
    /// The workbook's sheet [default: the one that names inputs]
    #[arg(long, value_name = "NAME", requires = "input", help_heading = "Input")]
    sheet: Option<String>,
    /// The input's decimal mark, where its numbers do not show it
    #[arg(long, value_name = "MARK", requires = "input", value_parser = decimal_mark(), help_heading = "Input")]
    decimal: Option<DecimalMark>,

    /// Replay a run of this test, with its values, its length and its trace
    #[arg(long, value_name = "NAME", conflicts_with_all = ["input", "set", "device", "udp_in"], help_heading = "Test")]
    pub test: Option<String>,
    /// Which run [default: 0]
    #[arg(long, value_name = "N", requires = "test", help_heading = "Test")]
    pub run: Option<u64>,
    /// The --runs that `hwml test` was given
    #[arg(long, value_name = "N", requires = "test", help_heading = "Test")]
    pub runs: Option<NonZero<u64>>,

    /// Stop after N ticks
    #[arg(long, value_name = "N", help_heading = "Length")]
    pub ticks: Option<u64>,
    /// Stop at this model time, such as 2.5s or 100ms
    #[arg(long, value_name = "TIME", value_parser = read_seconds, help_heading = "Length")]
    pub duration: Option<f64>,
    /// Go on after a tick faults; the exit status is still 3
    #[arg(long, help_heading = "Length")]
    pub keep_going: bool,

    /// The signals to show, or `all` [default: the outputs]
    #[arg(long, value_name = "PATHS", value_delimiter = ',', help_heading = "Output")]
    signals: Vec<String>,
    /// How rows are written [default: jsonl for a .jsonl file, else csv]
    #[arg(long, value_parser = format(), help_heading = "Output")]
    pub format: Option<Format>,
    /// Write the rows here, not to standard output
    #[arg(short, long, value_name = "FILE", value_hint = FilePath, help_heading = "Output")]
    pub output: Option<PathBuf>,
    /// Write a page of plots, faults, the block diagram and the signals
    #[arg(long, value_name = "FILE.html", value_hint = FilePath, help_heading = "Output")]
    pub report: Option<PathBuf>,
    /// Write the plots alone
    #[arg(long, value_name = "FILE.svg", value_hint = FilePath, help_heading = "Output")]
    pub plot: Option<PathBuf>,
    /// Save each tick's inputs and step, for --input to replay
    #[arg(long, value_name = "FILE", value_hint = FilePath, help_heading = "Output")]
    pub record: Option<PathBuf>,

    #[command(flatten)]
    pub live: LiveArgs,

    #[command(flatten)]
    pub model: ModelArgs,

    /// Whether another command has shown the model's diagnostics, and wants only the pictures.
    #[arg(skip)]
    pub is_for_pictures: bool,
}

fn decimal_mark() -> impl TypedValueParser<Value = DecimalMark> {
    #[derive(Clone, clap::ValueEnum)]
    enum Choice {
        /// 1,234.5
        Point,
        /// 1.234,5
        Comma,
    }
    EnumValueParser::new().map(|choice| match choice {
        Choice::Point => DecimalMark::Point,
        Choice::Comma => DecimalMark::Comma,
    })
}

pub fn format() -> impl TypedValueParser<Value = Format> {
    #[derive(Clone, clap::ValueEnum)]
    enum Choice {
        /// A header, then a line of comma-separated values a row
        Csv,
        /// A JSON object a row
        Jsonl,
    }
    EnumValueParser::new().map(|choice| match choice {
        Choice::Csv => Format::Csv,
        Choice::Jsonl => Format::Jsonl,
    })
}

impl RunArgs {
    /// The flags that plot `signals` on a replay of `input`, and do nothing else.
    pub fn for_report(model: ModelArgs, input: &Path, report: &Path, signals: Vec<String>) -> Self {
        #[derive(clap::Parser)]
        struct Defaults {
            #[command(flatten)]
            args: RunArgs,
        }
        let Defaults { args } = clap::Parser::parse_from(["run", "MODEL"]);
        let (input, report) = (Some(input.to_owned()), Some(report.to_owned()));
        Self { model, input, report, signals, is_for_pictures: true, ..args }
    }

    pub fn read_options(&self, is_pipe: bool) -> ReadOptions {
        ReadOptions {
            decimal: self.decimal,
            time: self.time.clone(),
            maps: self.map.clone(),
            sheet: self.sheet.clone(),
            is_pipe,
        }
    }

    pub fn has_length(&self) -> bool {
        self.ticks.is_some() || self.duration.is_some()
    }

    pub fn is_live(&self) -> bool {
        self.live.is_requested() || (self.input.is_none() && !self.has_length())
    }

    pub fn stakes(&self) -> Stakes {
        match self.live.device {
            Some(_) => Stakes::Board,
            None if self.is_live() => Stakes::Live,
            None => Stakes::Batch,
        }
    }

    /// What a full queue does: `instead_of_waiting` if the ticks must go on. `None` if the run is
    /// not live, and has no queues.
    pub fn when_full(&self, instead_of_waiting: WhenFull) -> Option<WhenFull> {
        let when_full = if self.live.has_links() { instead_of_waiting } else { WhenFull::Wait };
        self.is_live().then_some(when_full)
    }

    /// Whether standard input is free for typing, which it is unless the trace may come through it.
    pub fn reads_keyboard(&self) -> bool {
        self.input.as_ref().is_none_or(|path| !is_standard(path) && !path.starts_with("/dev"))
    }

    pub fn shows_all(&self) -> bool {
        self.signals == ["all"]
    }

    pub fn has_signals(&self) -> bool {
        !self.signals.is_empty()
    }

    pub fn expose(&self) -> Expose {
        match self.shows_all() {
            true => Expose::All,
            false => {
                Expose::Paths(self.signals.iter().map(|path| path.trim().to_owned()).collect())
            }
        }
    }

    /// The files to write, each with its flag.
    pub fn files(&self) -> impl Iterator<Item = (&str, &Path)> {
        let flags = [
            ("--output", &self.output),
            ("--record", &self.record),
            ("--report", &self.report),
            ("--plot", &self.plot),
        ];
        flags.into_iter().filter_map(|(flag, path)| Some((flag, path.as_deref()?)))
    }
}
