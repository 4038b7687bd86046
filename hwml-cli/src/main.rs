//! The `hwml` command.

fn main() -> std::process::ExitCode {
    hwml_cli::main()
}
