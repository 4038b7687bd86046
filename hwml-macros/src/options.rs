//! The macros' arguments.

use std::num::NonZero;
use std::str::FromStr;

use darling::FromMeta;
use darling::ast::NestedMeta;
use hwml_compiler::codegen::{Config, Derive};
use hwml_compiler::diagnostic::{Code, Lints};
use hwml_compiler::profile::Profile;
use hwml_compiler::{Asked, Expose, Options};
use proc_macro2::TokenStream;
use quote::ToTokens;
use syn::parse::{Parse, ParseStream};
use syn::{ExprArray, LitStr, Path, Token};

/// `"path", name = value, …`
pub struct Arguments {
    pub path: LitStr,
    pub options: Options,
    pub config: Config,
}

#[derive(FromMeta)]
struct Written {
    units: Option<bool>,
    sim: Option<bool>,
    real: Option<LitStr>,
    int: Option<LitStr>,
    #[darling(default)]
    expose: Vec<LitStr>,
    #[darling(default)]
    requests: Vec<LitStr>,
    #[darling(default)]
    strict: bool,
    #[darling(default)]
    allow: Vec<LitStr>,
    #[darling(default)]
    deny: Vec<LitStr>,
    derive: Option<ExprArray>,
    #[darling(rename = "crate")]
    crate_path: Option<Path>,
}

/// The arguments of `hwml_test!`.
pub struct TestArguments {
    pub model: Arguments,
    pub runs: Option<u64>,
}

#[derive(FromMeta)]
struct WrittenForTests {
    runs: Option<NonZero<u64>>,
    seed: Option<u64>,
    #[darling(flatten)]
    model: Written,
}

/// The path that follows the name of `the_macro`, and the options after it.
fn path_and_options<T: FromMeta>(
    input: ParseStream<'_>,
    the_macro: &str,
) -> syn::Result<(LitStr, T)> {
    let path = input.parse().map_err(|error| {
        let message =
            format!("expected the model's path, as in `{the_macro}!(\"main.hwml.json\")`");
        syn::Error::new(error.span(), message)
    })?;
    if !input.is_empty() {
        input.parse::<Token![,]>()?;
    }
    Ok((path, T::from_list(&NestedMeta::parse_meta_list(input.parse::<TokenStream>()?)?)?))
}

impl Parse for Arguments {
    fn parse(input: ParseStream<'_>) -> syn::Result<Self> {
        path_and_options(input, "hwml_include").and_then(|(path, written)| Self::new(path, written))
    }
}

impl Parse for TestArguments {
    fn parse(input: ParseStream<'_>) -> syn::Result<Self> {
        let (path, WrittenForTests { runs, seed, model }) = path_and_options(input, "hwml_test")?;
        let mut model = Arguments::new(path, model)?;
        model.options.seed = seed;
        Ok(Self { model, runs: runs.map(NonZero::get) })
    }
}

impl Arguments {
    fn new(path: LitStr, written: Written) -> syn::Result<Self> {
        let codes = |names: &[LitStr]| {
            names.iter().map(|name| read(name, Code::lint)).collect::<syn::Result<Vec<Code>>>()
        };
        let options = Options {
            profile: Profile { real: number_type(written.real)?, int: number_type(written.int)? },
            sim: written.sim,
            expose: Expose::Paths(written.expose.iter().map(LitStr::value).collect()),
            lints: Lints {
                strict: written.strict,
                allow: codes(&written.allow)?,
                deny: codes(&written.deny)?,
                ..Lints::default()
            },
            linkages: Asked {
                requests: written.requests.iter().map(LitStr::value).collect(),
                ..Asked::default()
            },
            ..Options::default()
        };
        let mut config = Config::default();
        config.units = written.units.unwrap_or(config.units);
        if let Some(path) = written.crate_path {
            config.crate_path = spelling(&path);
        }
        for path in written.derive.iter().flat_map(|list| &list.elems) {
            let derive = Derive::parse(&spelling(path));
            config.derives.push(derive.map_err(|reason| syn::Error::new_spanned(path, reason))?);
        }
        Ok(Self { path, options, config })
    }
}

fn spelling(path: &impl ToTokens) -> String {
    path.to_token_stream().to_string().replace(' ', "")
}

fn number_type<T: FromStr<Err = String> + Default>(name: Option<LitStr>) -> syn::Result<T> {
    name.map_or_else(|| Ok(T::default()), |name| read(&name, str::parse))
}

fn read<T>(literal: &LitStr, parse: impl Fn(&str) -> Result<T, String>) -> syn::Result<T> {
    parse(&literal.value()).map_err(|reason| syn::Error::new(literal.span(), reason))
}
