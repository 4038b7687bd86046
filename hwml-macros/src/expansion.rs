//! What both macros expand to around generated code: diagnostics, and the files to watch.

use std::path::{Path, PathBuf};

use hwml_compiler::Compilation;
use hwml_compiler::diagnostic::{Severity, Style};
use proc_macro2::{Span, TokenStream};
use quote::{quote, quote_spanned};
use syn::LitStr;

/// The model is beside the crate's `Cargo.toml`, else beside the file that calls the macro.
pub fn locate(literal: &LitStr) -> PathBuf {
    let crate_root = PathBuf::from(std::env::var_os("CARGO_MANIFEST_DIR").unwrap_or_default());
    // rustc's own paths start at its working directory, which is the workspace.
    let (working, path) = (std::env::current_dir().unwrap_or_default(), literal.value());
    let in_crate = crate_root.strip_prefix(working).unwrap_or(&crate_root).join(&path);
    let beside_caller =
        literal.span().unwrap().local_file().and_then(|caller| Some(caller.parent()?.join(&path)));
    beside_caller.filter(|model| model.exists() && !in_crate.exists()).unwrap_or(in_crate)
}

/// Naming each file makes cargo rebuild when it changes.
pub fn watched<'a>(files: impl Iterator<Item = &'a Path>) -> TokenStream {
    let files =
        files.filter_map(|file| std::path::absolute(file).ok()?.to_str().map(str::to_owned));
    quote! { #(const _: &[::core::primitive::u8] = ::core::include_bytes!(#files);)* }
}

/// Generated source as tokens. rustc parses it, which is much faster than `proc_macro2` is unoptimized.
pub fn parsed(code: &str, span: Span) -> proc_macro::TokenStream {
    code.parse().unwrap_or_else(|error| {
        let message = format!("hwml wrote code that is not Rust, which is a bug in hwml: {error}");
        quote_spanned! { span=> ::core::compile_error!(#message); }.into()
    })
}

/// The model's errors and warnings as rustc's own, at the path literal.
pub fn reports(compilation: &Compilation, span: Span) -> TokenStream {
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
