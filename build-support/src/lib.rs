//! Compiles an hwml model from `build.rs`, to the same code as `hwml::hwml_include!` gives.
//!
//! Unlike the macro it leaves the code in a file that you can read, and it notices a
//! `_config.hwml.json` or `_types.hwml.json` that appears later in a model's own folder.
//!
//! ```no_run
//! // build.rs
//! fn main() -> Result<(), hwml_build::Error> {
//!     hwml_build::compile("model/main.hwml.json")?;
//!     Ok(())
//! }
//! ```
//!
//! The crate, which also depends on `hwml`, then has
//! `mod rig { include!(concat!(env!("OUT_DIR"), "/main.rs")); }`.

mod error;

use std::path::{Path, PathBuf};
use std::str::FromStr;

use hwml_compiler::codegen::{Config, Derive, is_path};
use hwml_compiler::diagnostic::{Code, Lints, Severity, Style};
use hwml_compiler::profile::Profile;
use hwml_compiler::{Asked, Compilation, Expose, Options};

pub use error::Error;

/// Compiles `model` with the default options. See [`Builder::compile`].
///
/// # Errors
/// If the model has errors, or the code cannot be written.
pub fn compile(model: impl AsRef<Path>) -> Result<PathBuf, Error> {
    Builder::new(model).compile()
}

/// A compilation with options, which are those of the macro.
#[derive(Clone, Debug)]
#[must_use]
pub struct Builder {
    model: PathBuf,
    out_file: Option<PathBuf>,
    config: Config,
    sim: Option<bool>,
    real: Option<String>,
    int: Option<String>,
    expose: Vec<String>,
    requests: Vec<String>,
    strict: bool,
    allow: Vec<String>,
    deny: Vec<String>,
    derives: Vec<String>,
}

impl Builder {
    /// For the model file or folder `model`, relative to the crate's `Cargo.toml`.
    pub fn new(model: impl AsRef<Path>) -> Self {
        let (out_file, config, sim, real, int, expose, requests, strict, allow, deny) =
            Default::default();
        Self {
            model: model.as_ref().to_owned(),
            out_file,
            config,
            sim,
            real,
            int,
            expose,
            requests,
            strict,
            allow,
            deny,
            derives: Vec::new(),
        }
    }

    /// Whether ports are `uom` quantities, as they are by default, or plain numbers.
    pub fn units(mut self, units: bool) -> Self {
        self.config.units = units;
        self
    }

    /// Overrides the model's `_config.simMode`.
    pub fn sim(self, sim: bool) -> Self {
        Self { sim: Some(sim), ..self }
    }

    /// The number behind `float`: `f64`, `f32`, `I16F16` or `I32F32`.
    pub fn real(self, real: impl Into<String>) -> Self {
        Self { real: Some(real.into()), ..self }
    }

    /// The number behind `int`: `i64` or `i32`.
    pub fn int(self, int: impl Into<String>) -> Self {
        Self { int: Some(int.into()), ..self }
    }

    /// Adds signals to `Outputs`.
    pub fn expose(mut self, paths: impl IntoIterator<Item = impl Into<String>>) -> Self {
        self.expose.extend(paths.into_iter().map(Into::into));
        self
    }

    /// Lets the application constrain these linkage values, and those solved with them, at run time.
    pub fn requests(mut self, paths: impl IntoIterator<Item = impl Into<String>>) -> Self {
        self.requests.extend(paths.into_iter().map(Into::into));
        self
    }

    /// Whether every warning that is not allowed by name is an error.
    pub fn strict(self, strict: bool) -> Self {
        Self { strict, ..self }
    }

    /// Turns warnings off, by their codes.
    pub fn allow(mut self, codes: impl IntoIterator<Item = impl Into<String>>) -> Self {
        self.allow.extend(codes.into_iter().map(Into::into));
        self
    }

    /// Makes warnings errors, by their codes.
    pub fn deny(mut self, codes: impl IntoIterator<Item = impl Into<String>>) -> Self {
        self.deny.extend(codes.into_iter().map(Into::into));
        self
    }

    /// Adds derives to the ports, the model's types and `Model`, by paths such as `serde::Serialize`.
    pub fn derive(mut self, paths: impl IntoIterator<Item = impl Into<String>>) -> Self {
        self.derives.extend(paths.into_iter().map(Into::into));
        self
    }

    /// The path of the `hwml` crate where it is renamed, such as `::models`.
    pub fn crate_path(mut self, path: impl Into<String>) -> Self {
        self.config.crate_path = path.into();
        self
    }

    /// Where the code goes, relative to `OUT_DIR`. By default `main.hwml.json` gives `main.rs`.
    pub fn out_file(self, path: impl AsRef<Path>) -> Self {
        Self { out_file: Some(path.as_ref().to_owned()), ..self }
    }

    /// Writes the code, and gives its file. Tells cargo what to watch, and the model's warnings.
    ///
    /// # Errors
    /// If an option is wrong, the model has errors, or the code cannot be written.
    pub fn compile(&self) -> Result<PathBuf, Error> {
        let (compilation, code) =
            hwml_compiler::generate(&self.model, &self.options()?, &self.config()?);
        let out_dir = std::env::var_os("OUT_DIR").map(PathBuf::from);
        for path in watched(&compilation, out_dir.as_deref()) {
            println!("cargo::rerun-if-changed={}", path.display());
        }
        let mut errors = Vec::new();
        for (severity, text) in
            compilation.rendered(Style { color: false, root: &compilation.sources.root })
        {
            match severity {
                Severity::Error => errors.push(text),
                Severity::Warning => {
                    text.lines().for_each(|line| println!("cargo::warning={line}"))
                }
            }
        }
        let (Some(code), Some(program)) = (code, &compilation.program) else {
            return Err(Error::new(format!(
                "the model does not compile\n\n{}\n",
                errors.join("\n\n")
            )));
        };

        let name = self.out_file.clone().unwrap_or_else(|| format!("{}.rs", program.stem).into());
        let file = match out_dir {
            Some(out_dir) => out_dir.join(name),
            None if name.is_absolute() => name,
            None => {
                return Err(Error::new(
                    "`OUT_DIR` is not set: call this from build.rs, or give `out_file` an absolute path",
                ));
            }
        };
        let written = file
            .parent()
            .map_or(Ok(()), std::fs::create_dir_all)
            .and_then(|()| std::fs::write(&file, code));
        written.map_err(|error| Error::new(format!("cannot write {}: {error}", file.display())))?;
        Ok(file)
    }

    fn config(&self) -> Result<Config, Error> {
        let path = &self.config.crate_path;
        if !is_path(path) {
            return Err(Error::new(format!("`{path}` is not the path of a crate")));
        }
        let derives = self.derives.iter().map(|path| Derive::parse(path).map_err(Error::new));
        Ok(Config { derives: derives.collect::<Result<_, _>>()?, ..self.config.clone() })
    }

    fn options(&self) -> Result<Options, Error> {
        let codes = |names: &[String]| {
            names
                .iter()
                .map(|name| Code::lint(name))
                .collect::<Result<Vec<Code>, String>>()
                .map_err(Error::new)
        };
        Ok(Options {
            profile: Profile { real: number_type(&self.real)?, int: number_type(&self.int)? },
            sim: self.sim,
            expose: Expose::Paths(self.expose.clone()),
            linkages: Asked { requests: self.requests.clone(), ..Asked::default() },
            lints: Lints {
                strict: self.strict,
                allow: codes(&self.allow)?,
                deny: codes(&self.deny)?,
                ..Lints::default()
            },
            ..Options::default()
        })
    }
}

fn number_type<T: FromStr<Err = String> + Default>(name: &Option<String>) -> Result<T, Error> {
    name.as_ref().map_or_else(|| Ok(T::default()), |name| name.parse().map_err(Error::new))
}

/// Every file that was read, and the model's folder, in which a file may appear that loads by itself.
fn watched<'a>(
    compilation: &'a Compilation,
    out_dir: Option<&Path>,
) -> impl Iterator<Item = &'a Path> {
    let root = compilation.sources.root.as_path();
    // Cargo watches all that is in a folder, so one that holds a crate or its build would never rest.
    let holds_build = out_dir.is_some_and(|out_dir| is_inside(out_dir, root));
    let is_own_folder = root.is_dir() && !root.join("Cargo.toml").exists() && !holds_build;
    compilation.sources.paths().chain(is_own_folder.then_some(root))
}

/// Both sides are made canonical: that follows links, and on Windows puts `\\?\` before each.
fn is_inside(path: &Path, folder: &Path) -> bool {
    // An empty path is the current folder, but cannot be made canonical by itself.
    let real = |path: &Path| path.join(".").canonicalize();
    real(path).is_ok_and(|path| real(folder).is_ok_and(|folder| path.starts_with(folder)))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_folder_is_known_however_it_is_spelled() {
        let root = Path::new(env!("CARGO_MANIFEST_DIR"));
        assert!(is_inside(&root.join("src"), root));
        assert!(is_inside(&root.join("src"), Path::new("")));
        assert!(is_inside(&root.join("tests/../src"), Path::new("src")));
        assert!(!is_inside(&root.join("src/../tests"), Path::new("src")));
    }
}
