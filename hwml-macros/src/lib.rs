//! The `hwml_include!` and `hwml_test!` macros. Use them through the `hwml` crate.

mod expansion;
mod options;
mod test_functions;
mod traces;

use proc_macro::TokenStream;

use expansion::{locate, parsed, reports, watched};
use options::{Arguments, TestArguments};

/// Compiles a model into `Model`, `Inputs`, `Outputs` and the rest, in place.
///
/// The first argument is the model's file or folder, relative to the crate's `Cargo.toml`, else to
/// the calling file. Options follow it:
///
/// - `units = false`: plain numbers at the ports, in place of `uom` quantities.
/// - `sim = true` or `false`: overrides `_config.simMode`.
/// - `real = "f32"`, `"I16F16"` or `"I32F32"`, and `int = "i32"`: narrower numbers.
/// - `expose = ["a.b"]`: more signals in `Outputs`.
/// - `requests = ["uart.baud"]`: linkages that can be solved again at run time.
/// - `strict = true`, `allow = ["code"]`, `deny = ["code"]`: what becomes of warnings.
/// - `derive = [serde::Serialize, defmt::Format]`: more derives on the ports, the types and `Model`.
/// - `crate = ::name`: where the `hwml` dependency is renamed.
#[proc_macro]
pub fn hwml_include(input: TokenStream) -> TokenStream {
    let Arguments { path, options, config } = syn::parse_macro_input!(input as Arguments);
    let (compilation, code) = hwml_compiler::generate(&locate(&path), &options, &config);
    let mut expansion = TokenStream::from(reports(&compilation, path.span()));
    expansion.extend(TokenStream::from(watched(compilation.sources.paths())));
    // Without code, rustc reports no missing name in a module that has a `compile_error!`.
    expansion.extend(code.map(|code| parsed(&code, path.span())));
    expansion
}

/// Makes a `#[test]` of each of a model's `_tests`, which runs generated code.
///
/// The runs have the values and the numbers that they have in `hwml test`. The arguments are those
/// of [`hwml_include!`], and two more:
///
/// - `runs = 100`: overrides each test's `runs`.
/// - `seed = 7`: overrides `_config.seed`.
///
/// A test with a trace as its `input` needs the cargo feature `traces`.
#[proc_macro]
pub fn hwml_test(input: TokenStream) -> TokenStream {
    test_functions::expand(&syn::parse_macro_input!(input as TestArguments)).into()
}
