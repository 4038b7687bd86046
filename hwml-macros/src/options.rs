//! The macro's arguments.

use darling::FromMeta;
use darling::ast::NestedMeta;
use hwml_compiler::Asked;
use hwml_compiler::codegen::Config;
use hwml_compiler::diagnostic::{Code, Lints};
use hwml_compiler::profile::Profile;
use hwml_compiler::{Expose, Options};
use proc_macro2::TokenStream;
use quote::ToTokens;
use syn::parse::{Parse, ParseStream};
use syn::{LitStr, Path, Token};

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
    #[darling(rename = "crate")]
    crate_path: Option<Path>,
}

impl Parse for Arguments {
    fn parse(input: ParseStream<'_>) -> syn::Result<Self> {
        let path = input.parse().map_err(|error| {
            syn::Error::new(
                error.span(),
                "expected the model's path, as in `hwml_include!(\"main.hwml.json\")`",
            )
        })?;
        if !input.is_empty() {
            input.parse::<Token![,]>()?;
        }
        let written =
            Written::from_list(&NestedMeta::parse_meta_list(input.parse::<TokenStream>()?)?)?;

        let codes = |names: &[LitStr]| {
            names.iter().map(|name| read(name, Code::lint)).collect::<syn::Result<Vec<Code>>>()
        };
        let options = Options {
            profile: Profile {
                real: written
                    .real
                    .map(|name| read(&name, str::parse))
                    .transpose()?
                    .unwrap_or_default(),
                int: written
                    .int
                    .map(|name| read(&name, str::parse))
                    .transpose()?
                    .unwrap_or_default(),
            },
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
            config.crate_path = path.to_token_stream().to_string().replace(' ', "");
        }
        Ok(Self { path, options, config })
    }
}

fn read<T>(literal: &LitStr, parse: impl Fn(&str) -> Result<T, String>) -> syn::Result<T> {
    parse(&literal.value()).map_err(|reason| syn::Error::new(literal.span(), reason))
}
