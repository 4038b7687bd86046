//! Tests on random models. `models` and `controllers` write them.

mod controllers;
mod exhaustive;
mod filters;
mod models;
mod soundness;

use hwml_compiler::Options;
use hwml_model::diagnostic::Lints;
use hwml_model::profile::Profile;
use hwml_model::program::Program;
use hwml_model::source::InMemory;
use proptest::prelude::ProptestConfig;

/// The seeds of a test: `count` of them, and in proportion more with `PROPTEST_CASES`.
fn models_to_try(count: u64) -> impl Iterator<Item = u64> {
    (0..count * u64::from(ProptestConfig::default().cases) / 256).map(|seed| seed * 7919)
}

/// The program of a model whose assertions may fail, and the messages about it.
fn compile_yaml(text: &str, profile: Profile) -> (Program, Vec<String>) {
    let files = InMemory::from_iter([("main.hwml.yaml", text)]);
    let lints = Lints { keeps_unproven: true, ..Lints::default() };
    let compiled = hwml_compiler::compile_from(
        &files,
        ".".as_ref(),
        &Options { profile, lints, ..Options::default() },
    );
    let said =
        Vec::from_iter(compiled.diagnostics.into_iter().map(|diagnostic| diagnostic.message));
    (compiled.program.unwrap_or_else(|| panic!("{said:?} in\n{text}")), said)
}
