//! A wrapper that lets rustc take unstable options. `Workspace::expanded` builds and uses it.

use std::process::{Command, ExitCode};

fn main() -> ExitCode {
    let mut arguments = std::env::args_os().skip(1);
    let mut rustc = Command::new(arguments.next().unwrap());
    let status = rustc.args(arguments).env("RUSTC_BOOTSTRAP", "same_code").status().unwrap();
    if status.success() { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}
