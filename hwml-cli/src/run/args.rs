//! The flags of `hwml run`.

use std::net::SocketAddr;
use std::path::{Path, PathBuf};

use clap::ValueHint::FilePath;
use hwml_compiler::Expose;

use crate::commands::model::ModelArgs;
use crate::live::udp;
use crate::trace::{DecimalMark, Format, read_seconds};

pub const EXAMPLES: &str = "\
Examples:
  hwml run main.hwml.json --input bench.csv --signals pid.error,motor.command
  hwml run main.hwml.json --sim --set 'target=2 kN' --duration 5s --report run.html
  hwml run main.hwml.json --sim                 live; type `target = 300` and Enter
  hwml run main.hwml.json --sim --udp-out 9870  live, into PlotJuggler
  hwml run main.hwml.json --device /dev/ttyACM0 --record run.csv
  hwml run main.hwml.json --input run.csv       replays that run bit for bit";

#[derive(clap::Args, Debug)]
pub struct RunArgs {
    /// CSV, TSV or JSON Lines of external inputs; - is standard input
    #[arg(short, long, value_name = "FILE", value_hint = FilePath, help_heading = "Input")]
    pub input: Option<PathBuf>,
    /// An external input's value where nothing else gives one
    #[arg(long, value_name = "PATH=VALUE", help_heading = "Input")]
    pub set: Vec<String>,
    /// The input's decimal mark, where its numbers do not show it
    #[arg(long, value_name = "MARK", requires = "input", help_heading = "Input")]
    pub decimal: Option<DecimalMark>,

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
    #[arg(long, help_heading = "Output")]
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

    /// Tick at the model's rate; implied by a device, UDP, or no input and no length
    #[arg(long, help_heading = "Live")]
    realtime: bool,
    /// Exchange the hardware ports with a board on this serial port
    #[arg(long, value_name = "PORT", value_hint = FilePath, help_heading = "Live")]
    pub device: Option<String>,
    /// The serial port's speed
    #[arg(long, value_name = "N", default_value_t = 115_200, requires = "device", value_parser = clap::value_parser!(u32).range(1..), help_heading = "Live")]
    pub baud: u32,
    /// How long the board may take to answer
    #[arg(long, value_name = "TIME", default_value = "500ms", requires = "device", value_parser = read_seconds, help_heading = "Live")]
    pub timeout: f64,
    /// Take network inputs from JSON datagrams; a bare port means loopback
    #[arg(long, value_name = "ADDR", value_parser = udp::address, help_heading = "Live")]
    pub udp_in: Option<SocketAddr>,
    /// Send network outputs as a JSON datagram a tick; a bare port means loopback
    #[arg(long, value_name = "ADDR", value_parser = udp::address, help_heading = "Live")]
    pub udp_out: Option<SocketAddr>,

    #[command(flatten)]
    pub model: ModelArgs,
}

impl RunArgs {
    pub fn has_length(&self) -> bool {
        self.ticks.is_some() || self.duration.is_some()
    }

    pub fn is_live(&self) -> bool {
        let is_connected = self.device.is_some() || self.udp_in.is_some() || self.udp_out.is_some();
        self.realtime || is_connected || (self.input.is_none() && !self.has_length())
    }

    pub fn has_signals(&self) -> bool {
        !self.signals.is_empty()
    }

    pub fn expose(&self) -> Expose {
        match &self.signals[..] {
            [only] if only == "all" => Expose::All,
            paths => Expose::Paths(paths.iter().map(|path| path.trim().to_owned()).collect()),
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
