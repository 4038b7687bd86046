//! `hwml expand`.

use hwml_compiler::codegen::Config;
use hwml_compiler::{Expose, generate};

use crate::console::{Console, Status};
use crate::model::ModelArgs;
use crate::output::print;

#[derive(clap::Args, Debug)]
pub struct ExpandArgs {
    /// Plain numbers at the ports, as with the macro's `units = false`
    #[arg(long)]
    no_units: bool,
    /// More signals for `Outputs`
    #[arg(long, value_name = "PATHS", value_delimiter = ',')]
    expose: Vec<String>,
    #[command(flatten)]
    model: ModelArgs,
}

pub fn expand(args: &ExpandArgs, console: &Console) -> Result<(), Status> {
    let config = Config { units: !args.no_units, ..Config::default() };
    let options = args.model.options(Expose::Paths(args.expose.clone()));
    let (compilation, code) = generate(&args.model.path, &options, &config);
    ModelArgs::accept(compilation, console)?;
    print(&code.unwrap_or_default(), console)
}
