//! `hwml export`: the generated Rust inside a wrapper, for C or for other simulators.
//!
//! The part of each wrapper that is the same for all models is in `hwml-cli/wrappers`. The modules
//! here write the `bindings` that join it to one model's ports.

mod c;
mod cargo;
mod fmu;
mod folder;
mod interface;
mod package;

use std::path::PathBuf;

use clap::ValueHint;
use hwml_compiler::codegen::Config;
use hwml_compiler::{Expose, generate};
use hwml_sim::notice::{Notice, quoted};

use crate::console::{Console, Status};
use crate::model::{Model, ModelArgs};

pub const EXAMPLES: &str = "\
Examples:
  hwml export c main.hwml.json --name press --real f32 --int i32 --output press
  hwml export fmu main.hwml.json --output press.fmu

Both need cargo.";

#[derive(clap::Subcommand, Debug)]
pub enum Export {
    /// Write a C header, and a crate that builds the static library behind it
    C {
        /// The folder for the header and the crate
        #[arg(short, long, value_name = "DIR", value_hint = ValueHint::DirPath)]
        output: PathBuf,
        /// What the header, the library and each C name begin with [default: the entry file's stem]
        #[arg(long)]
        name: Option<String>,
        #[command(flatten)]
        subject: Subject,
    },
    /// Build an FMU for FMI 3.0 co-simulation on this platform
    Fmu {
        /// The FMU, such as press.fmu
        #[arg(short, long, value_name = "FILE", value_hint = ValueHint::FilePath)]
        output: PathBuf,
        #[command(flatten)]
        subject: Subject,
    },
}

#[derive(clap::Args, Debug)]
pub struct Subject {
    /// More signals for the outputs
    #[arg(long, value_name = "PATHS", value_delimiter = ',')]
    expose: Vec<String>,
    #[command(flatten)]
    model: ModelArgs,
}

pub fn export(args: &Export, console: &Console) -> Result<(), Status> {
    match args {
        Export::C { output, name, subject } => {
            let (model, code) = subject.generate(console)?;
            c::export(&model, &code, name.as_deref(), output, console)
        }
        Export::Fmu { output, subject } => {
            let (model, code) = subject.generate(console)?;
            fmu::export(&model, &code, output, console).map_err(|notice| console.fail(&notice))
        }
    }
}

impl Subject {
    /// The model, and its Rust with plain numbers at the ports.
    fn generate(&self, console: &Console) -> Result<(Model, String), Status> {
        let options = self.model.options(Expose::Paths(self.expose.clone()));
        if !options.linkages.requests.is_empty() {
            let notice = Notice::bad_input("an exported model cannot take requests at run time");
            return Err(console.fail(&notice.help("leave `--requests` out")));
        }
        let config =
            Config { units: false, crate_path: "crate::hwml".to_owned(), ..Config::default() };
        let (compilation, code) = generate(&self.model.path, &options, &config);
        let model = ModelArgs::accept(compilation, console)?;
        if let Some(text) = model.program.texts.iter().find(|text| text.as_str().contains('\0')) {
            let message = format!(
                "the model's string {} holds a zero byte, which would end it early in C",
                quoted(text.as_str())
            );
            console.notice(&Notice::bad_input(message));
            return Err(Status::BadModel);
        }
        Ok((model, code.ok_or(Status::BadModel)?))
    }
}
