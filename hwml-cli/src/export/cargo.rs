//! Builds a crate for this computer, in a temporary folder.

use std::ffi::OsString;
use std::path::PathBuf;
use std::process::{Command, Stdio};
use std::{env, fs, io};

use hwml_sim::notice::{Notice, Topic};
use tempfile::TempDir;

use super::package::Files;
use crate::console::Console;

pub struct Build<'c> {
    folder: TempDir,
    /// Cargo's name for this computer, such as `x86_64-unknown-linux-gnu`.
    pub host: String,
    console: &'c Console,
}

impl<'c> Build<'c> {
    /// Writes the crate, and makes sure that there is a cargo.
    pub fn new(files: &Files, console: &'c Console) -> Result<Self, Notice> {
        let write = || {
            let folder = TempDir::with_prefix("hwml-export-")?;
            for (path, text) in files {
                let path = folder.path().join(path);
                path.parent().map_or(Ok(()), fs::create_dir_all)?;
                fs::write(path, text)?;
            }
            Ok(folder)
        };
        let folder = write().map_err(|error: io::Error| {
            failure(format!("cannot write a temporary folder: {error}"))
        })?;
        let mut build = Self { folder, host: String::new(), console };
        let about = build.cargo(&["--version", "--verbose"])?;
        let host = about.lines().find_map(|line| line.strip_prefix("host: "));
        build.host = host.ok_or_else(|| failure("cargo does not name its host"))?.to_owned();
        Ok(build)
    }

    /// Runs the crate's program, and returns what it prints.
    pub fn run(&self) -> Result<String, Notice> {
        self.compile(&["run"])
    }

    /// Builds the crate with optimization, and returns the folder of the result.
    pub fn release(&self) -> Result<PathBuf, Notice> {
        self.compile(&["build", "--release"])?;
        Ok(self.folder.path().join("target").join(&self.host).join("release"))
    }

    fn compile(&self, command: &[&str]) -> Result<String, Notice> {
        // The user's settings may name another target or folder.
        let places = ["--target", &self.host, "--target-dir", "target"];
        self.cargo(&[command, &["--quiet", "--color", "never"], &places].concat())
    }

    fn cargo(&self, arguments: &[&str]) -> Result<String, Notice> {
        let program = env::var_os("CARGO").unwrap_or_else(|| OsString::from("cargo"));
        let mut command = Command::new(&program);
        command.args(arguments).current_dir(self.folder.path()).stdin(Stdio::null());
        let ended = command.output().map_err(|error| {
            let reason = match error.kind() {
                io::ErrorKind::NotFound => "was not found".to_owned(),
                _ => format!("does not start: {error}"),
            };
            failure(format!("`hwml export` needs cargo, and `{}` {reason}", program.display()))
                .help("install Rust from https://rustup.rs, and put its `cargo` on the PATH")
        })?;
        if ended.status.success() {
            return Ok(String::from_utf8_lossy(&ended.stdout).into_owned());
        }
        let log = String::from_utf8_lossy(&ended.stderr);
        self.console.remark(log.trim_end());
        let reason = log.lines().find_map(|line| line.strip_prefix("error")?.split_once(": "));
        let reason = reason.map_or_else(|| ended.status.to_string(), |(_, text)| text.to_owned());
        Err(failure(format!("cargo cannot build the export: {reason}")).help(concat!(
            "it needs Rust ",
            env!("CARGO_PKG_RUST_VERSION"),
            " or later, a linker, and the crates `libm` and `static_assertions` from crates.io"
        )))
    }
}

pub fn failure(message: impl Into<String>) -> Notice {
    Notice::new(Topic::BadOutput, message)
}
