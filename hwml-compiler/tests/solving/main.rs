//! Linkages, bounds and assertions, from a model's text to what the compiler says of it.

mod assertions;
mod controllers;
mod intervals;
mod linkages;

use hwml_compiler::diagnostic::Diagnostic;
use hwml_compiler::program::Program;
use hwml_compiler::{Compilation, Options};

/// Compiles the first of `files`.
fn compile_files(files: &[(&str, &str)], options: &Options) -> Compilation {
    let folder = tempfile::tempdir().unwrap();
    for (name, text) in files {
        std::fs::write(folder.path().join(name), text).unwrap();
    }
    hwml_compiler::compile(&folder.path().join(files[0].0), options)
}

fn compile(yaml: &str, options: &Options) -> Compilation {
    compile_files(&[("main.hwml.yaml", yaml)], options)
}

fn program(compilation: Compilation) -> Program {
    compilation.program.unwrap_or_else(|| panic!("{:#?}", compilation.diagnostics))
}

fn codes(compilation: &Compilation) -> Vec<&'static str> {
    compilation.diagnostics.iter().map(|diagnostic| diagnostic.code.name()).collect()
}

/// The message, the labels and the help.
fn words(diagnostic: &Diagnostic) -> String {
    let others = diagnostic.others.iter().map(|(_, label)| label);
    let parts = [&diagnostic.message]
        .into_iter()
        .chain(&diagnostic.label)
        .chain(others)
        .chain(&diagnostic.help);
    parts.cloned().collect::<Vec<_>>().join("\n")
}

fn with_real(real: &str) -> Options {
    let mut options = Options::default();
    options.profile.real = real.parse().unwrap();
    options
}
