//! `hwml graph`.

use std::path::PathBuf;

use clap::ValueHint;
use hwml_compiler::Expose;

use crate::console::{Console, Status};
use crate::diagram::Diagram;
use crate::model::ModelArgs;
use crate::output::{self, Output};

pub const EXAMPLES: &str = "\
Examples:
  hwml graph main.hwml.json --output model.svg
  hwml graph main.hwml.json --sim --format mermaid
  hwml graph main.hwml.json --machine mode --output mode.svg
  hwml graph main.hwml.json | dot -Tpdf > model.pdf";

#[derive(Clone, Copy, Debug, clap::ValueEnum)]
enum Format {
    /// For Graphviz
    Dot,
    /// For Markdown pages
    Mermaid,
    /// A picture; needs no other program
    Svg,
}

#[derive(clap::Args, Debug)]
pub struct GraphArgs {
    /// The diagram's language [default: svg for a .svg file, mermaid for .mmd, else dot]
    #[arg(long)]
    format: Option<Format>,
    /// Draw this state machine, not the whole model
    #[arg(long, value_name = "PATH")]
    machine: Option<String>,
    /// Write the diagram here, not to standard output
    #[arg(short, long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    output: Option<PathBuf>,
    #[command(flatten)]
    model: ModelArgs,
}

pub fn graph(args: &GraphArgs, console: &Console) -> Result<(), Status> {
    let model = args.model.load(Expose::default(), console)?;
    let path = args.output.as_deref();
    let by_name = match path.and_then(|path| path.extension()?.to_str()) {
        Some("svg") => Format::Svg,
        Some("mmd" | "mermaid") => Format::Mermaid,
        _ => Format::Dot,
    };
    let write = || {
        output::refuse_overwrites(&model.sources, &[], path.map(|path| ("--output", path)))?;
        let diagram = match &args.machine {
            Some(machine) => Diagram::of_machine(&model.program, machine)?,
            None => Diagram::new(&model.program),
        };
        let text = match args.format.unwrap_or(by_name) {
            Format::Dot => diagram.dot(),
            Format::Mermaid => diagram.mermaid(),
            Format::Svg => diagram.svg()?,
        };
        Output::create(path)?.write_whole(text)
    };
    write().map_err(|notice| console.fail(&notice))
}
