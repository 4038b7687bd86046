//! The `hwml_include!` macro. Use it through the `hwml` crate.

mod options;

use std::path::{Path, PathBuf};

use hwml_compiler::Compilation;
use hwml_compiler::diagnostic::{Severity, Style};
use proc_macro::TokenStream;
use proc_macro2::Span;
use quote::{quote, quote_spanned};

use options::Arguments;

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
/// - `crate = ::name`: where the `hwml` dependency is renamed.
#[proc_macro]
pub fn hwml_include(input: TokenStream) -> TokenStream {
    let Arguments { path, options, config } = syn::parse_macro_input!(input as Arguments);
    let crate_root = PathBuf::from(std::env::var_os("CARGO_MANIFEST_DIR").unwrap_or_default());
    let entry = locate(&crate_root, Path::new(&path.value()), path.span());
    let (compilation, code) = hwml_compiler::generate(&entry, &options, &config);

    let mut expansion = TokenStream::from(reports(&compilation, path.span()));
    // Naming each file makes cargo rebuild when it changes.
    let files = compilation
        .sources
        .paths()
        .filter_map(|file| std::path::absolute(file).ok()?.to_str().map(str::to_owned));
    expansion.extend(TokenStream::from(
        quote! { #(const _: &[::core::primitive::u8] = ::core::include_bytes!(#files);)* },
    ));
    match code.as_deref().map(str::parse::<TokenStream>) {
        Some(Ok(code)) => expansion.extend(code),
        Some(Err(error)) => {
            let message =
                format!("hwml wrote code that is not Rust, which is a bug in hwml: {error}");
            expansion.extend(TokenStream::from(
                quote_spanned! { path.span()=> ::core::compile_error!(#message); },
            ));
        }
        // rustc reports no missing name in a module that has a `compile_error!`.
        None => {}
    }
    expansion
}

/// The model is beside the crate's `Cargo.toml`, else beside the file that calls the macro.
fn locate(crate_root: &Path, path: &Path, span: Span) -> PathBuf {
    // rustc's own paths start at its working directory, which is the workspace.
    let working = std::env::current_dir().unwrap_or_default();
    let in_crate = crate_root.strip_prefix(working).unwrap_or(crate_root).join(path);
    let beside_caller =
        span.unwrap().local_file().and_then(|caller| Some(caller.parent()?.join(path)));
    beside_caller.filter(|model| model.exists() && !in_crate.exists()).unwrap_or(in_crate)
}

/// The model's errors and warnings as rustc's own, at the path literal.
fn reports(compilation: &Compilation, span: Span) -> proc_macro2::TokenStream {
    let style = Style { color: false, root: &compilation.sources.root };
    let report = |(severity, text): (Severity, String)| {
        // rustc writes the severity itself.
        let text = text
            .strip_prefix("error")
            .or(text.strip_prefix("warning"))
            .unwrap_or(&text)
            .replacen("]: ", "] ", 1);
        match severity {
            Severity::Error => quote_spanned! { span=> ::core::compile_error!(#text); },
            // Deprecation is the one warning that a macro can raise on stable Rust.
            Severity::Warning => quote_spanned! { span=>
                const _: () = {
                    #[deprecated(note = #text)]
                    const MODEL_WARNING: () = ();
                    MODEL_WARNING
                };
            },
        }
    };
    compilation.rendered(style).map(report).collect()
}
