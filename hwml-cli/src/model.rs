//! The flags that all commands with a model share, and loading that model.

use std::path::PathBuf;
use std::sync::Arc;

use clap::ValueHint;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use hwml_compiler::profile::{IntType, Profile, RealType};
use hwml_compiler::program::Program;
use hwml_compiler::source::Sources;
use hwml_compiler::syntax::LiteralKind;
use hwml_compiler::{Asked, Compilation, Expose, Options};
use hwml_sim::notice::Notice;

use crate::console::{Console, Status};
use crate::lints::LintArgs;
use crate::markup::head;

/// A model, and how to compile it.
#[derive(clap::Args, Clone, Debug)]
#[command(next_help_heading = "Model")]
pub struct ModelArgs {
    /// The model's file, or a folder with a main.* or index.*
    #[arg(value_name = "MODEL", value_hint = ValueHint::AnyPath, help_heading = None)]
    pub path: PathBuf,
    /// Feed inputs from the sim_ scopes, whatever _config.simMode says
    #[arg(long, overrides_with = "no_sim")]
    sim: bool,
    /// Turn simulation off, whatever _config.simMode says
    #[arg(long)]
    no_sim: bool,
    /// The number behind `float`
    #[arg(long, value_name = "TYPE", default_value = "f64", value_parser = real_type())]
    real: RealType,
    /// The number behind `int`
    #[arg(long, value_name = "TYPE", default_value = "i64", value_parser = int_type())]
    int: IntType,
    /// Where noise(), uniform() and a test's random values start, whatever _config.seed says
    #[arg(long, value_name = "N")]
    seed: Option<u64>,
    /// Linkage values that the application constrains at run time, as the macro's `requests`
    #[arg(long, value_name = "PATHS", value_delimiter = ',')]
    requests: Vec<String>,
    #[command(flatten)]
    pub lints: LintArgs,
}

fn real_type() -> impl TypedValueParser<Value = RealType> {
    PossibleValuesParser::new(RealType::ALL.iter().map(|real| real.name()))
        .try_map(|name| name.parse())
}

fn int_type() -> impl TypedValueParser<Value = IntType> {
    PossibleValuesParser::new(IntType::ALL.iter().map(|int| int.name()))
        .try_map(|name| name.parse())
}

/// A model without errors.
pub struct Model {
    /// What it computes.
    pub program: Arc<Program>,
    /// The files that it was read from.
    pub sources: Sources,
}

impl ModelArgs {
    /// The compiler's options.
    pub fn options(&self, expose: Expose) -> Options {
        Options {
            seed: self.seed,
            profile: Profile { real: self.real, int: self.int },
            sim: (self.sim || self.no_sim).then_some(self.sim),
            expose,
            lints: self.lints.levels().for_compiler(),
            linkages: Asked { requests: self.requests.clone(), ..Asked::default() },
            ..Options::default()
        }
    }

    /// Compiles the model and shows its diagnostics.
    pub fn load(&self, expose: Expose, console: &Console) -> Result<Model, Status> {
        Self::accept(hwml_compiler::compile(&self.path, &self.options(expose)), console)
    }

    /// Shows the diagnostics of a compilation, and gives its model if it has no errors.
    pub fn accept(compilation: Compilation, console: &Console) -> Result<Model, Status> {
        let Compilation { sources, diagnostics, program, .. } = compilation;
        console.diagnostics(&diagnostics, &sources);
        let model = Model { program: Arc::new(program.ok_or(Status::BadModel)?), sources };
        model.require_known_paths(console).map(|()| model)
    }

    /// The model's `_meta.name`, or else its path.
    pub fn title(&self, program: Option<&Program>) -> String {
        match program.and_then(|program| meta_text(program, "name")) {
            Some(name) => head(name, 200),
            None => self.path.display().to_string(),
        }
    }
}

/// The entry `key` of the model's `_meta`, if it is a string.
pub fn meta_text<'p>(program: &'p Program, key: &str) -> Option<&'p str> {
    let is_entry = |path: &str| path.strip_prefix("_meta.") == Some(key);
    let signal = program.signals.iter().find(|signal| is_entry(&signal.path))?;
    match &signal.decl.value.as_ref()?.kind {
        LiteralKind::Text(text) => Some(text),
        _ => None,
    }
}

impl Model {
    /// Fails if a signal that was asked for does not exist.
    pub fn require_known_paths(&self, console: &Console) -> Result<(), Status> {
        let program = &self.program;
        for (path, nearest) in &program.unknown_paths {
            console.notice(&Notice::unknown_signal(
                path,
                nearest.as_deref(),
                "`--signals all` prints",
            ));
        }
        if program.unknown_paths.is_empty() { Ok(()) } else { Err(Status::BadInput) }
    }
}
