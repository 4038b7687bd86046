//! Parses the command line and runs the chosen command.

mod bounds;
mod check;
mod expand;
mod graph;
mod new;
mod schema;
mod solve;
mod table;

use std::ffi::OsString;
use std::process::ExitCode;

use clap::builder::styling::{AnsiColor, Styles};
use clap::{CommandFactory, Parser, Subcommand};
use hwml_sim::notice::Notice;

use crate::console::{Console, MessageFormat};
use crate::export::{self, Export};
use crate::output::print;
use crate::run::{self, RunArgs};
use crate::testing::{self, TestArgs};

const EXAMPLES: &str = "\
Examples:
  hwml new conveyor
  hwml check main.hwml.json
  hwml run main.hwml.json --input bench.csv --output result.csv
  hwml run main.hwml.json --sim --duration 5s --report run.html
  hwml run main.hwml.json --device /dev/ttyACM0 --record run.csv
  hwml test main.hwml.json --report tests.html
  hwml graph main.hwml.json --output model.svg

Exit status: 0 done, 1 the model has errors, 2 wrong arguments or a bad file,
3 a tick faulted or a device failed, 4 a test failed.";

const STYLES: Styles = Styles::styled()
    .header(AnsiColor::Green.on_default().bold())
    .usage(AnsiColor::Green.on_default().bold())
    .literal(AnsiColor::Cyan.on_default().bold())
    .placeholder(AnsiColor::Cyan.on_default());

/// Checks, runs and plots a JSON or YAML model of a machine
#[derive(Parser)]
#[command(name = "hwml", version, after_help = EXAMPLES, styles = STYLES)]
struct Cli {
    #[command(subcommand)]
    command: Command,
    /// How errors and warnings are written to standard error
    #[arg(
        long,
        global = true,
        value_name = "FORMAT",
        default_value = "human",
        display_order = 900
    )]
    message_format: MessageFormat,
}

#[derive(Subcommand)]
enum Command {
    /// Make a crate with a small model in it
    #[command(after_help = new::EXAMPLES)]
    New(new::NewArgs),
    /// Report a model's errors and warnings
    #[command(after_help = check::EXAMPLES)]
    Check(check::CheckArgs),
    /// Run a model on a trace, in simulation or against a device
    #[command(after_help = run::EXAMPLES)]
    Run(Box<RunArgs>),
    /// Run a model's _tests, on every core
    #[command(after_help = testing::EXAMPLES)]
    Test(Box<TestArgs>),
    /// Find the best configuration of a model's linkages
    #[command(after_help = solve::EXAMPLES)]
    Solve(solve::SolveArgs),
    /// Print the interval that each signal stays in
    #[command(after_help = bounds::EXAMPLES)]
    Bounds(bounds::BoundsArgs),
    /// Draw a model's block diagram
    #[command(after_help = graph::EXAMPLES)]
    Graph(graph::GraphArgs),
    /// Print the Rust that the macro generates
    #[command(after_help = "Example:\n  hwml expand main.hwml.json --real f32 --no-units | less")]
    Expand(expand::ExpandArgs),
    /// Make a C library or an FMU of a model
    #[command(subcommand, after_help = export::EXAMPLES)]
    Export(Box<Export>),
    /// Serve an editor, by the Language Server Protocol on standard input and output
    Lsp {
        /// Some editors pass this; it changes nothing
        #[arg(long, hide = true)]
        stdio: bool,
    },
    /// Print the JSON Schema of a model, for editors
    #[command(
        after_help = "Example:\n  hwml schema > hwml.schema.json\nThen start a model with \"$schema\": \"./hwml.schema.json\"."
    )]
    Schema,
    /// Print a shell's completion script
    #[command(
        after_help = "Example:\n  hwml completions bash > ~/.local/share/bash-completion/completions/hwml"
    )]
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
}

/// Runs the command that the process's arguments name.
pub fn main() -> ExitCode {
    ExitCode::from(run_command(std::env::args_os()))
}

/// Runs the command that `arguments` name, the first of which is the program. Returns its exit status.
pub fn run_command(arguments: impl IntoIterator<Item = OsString>) -> u8 {
    let cli = Cli::parse_from(arguments);
    let mut console = Console::new(cli.message_format);
    let ended = match &cli.command {
        Command::New(args) => new::new(args, &console),
        Command::Check(args) => check::check(args, &mut console),
        Command::Expand(args) => expand::expand(args, &console),
        Command::Export(args) => export::export(args, &console),
        Command::Run(args) => run::run(args, &mut console),
        Command::Test(args) => testing::test(args, &mut console),
        Command::Solve(args) => solve::solve(args, &console),
        Command::Bounds(args) => bounds::bounds(args, &console),
        Command::Graph(args) => graph::graph(args, &console),
        Command::Lsp { .. } => hwml_lsp::serve_stdio()
            .map_err(|error| console.fail(&Notice::bad_input(error.to_string()))),
        Command::Schema => print(&schema::schema(), &console),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(*shell, &mut Cli::command(), "hwml", &mut script);
            print(&String::from_utf8_lossy(&script), &console)
        }
    };
    ended.map_or_else(|failure| failure as u8, |()| 0)
}
