//! What the bounds analysis saves: one model's tick with every run-time test, and as it is generated.
//!
//! No public option keeps the tests, so this writes both forms into a crate of their own and runs it.

use std::error::Error;
use std::fs;
use std::path::Path;
use std::process::Command;

use hwml_compiler::Options;
use hwml_compiler::codegen::Config;

fn main() -> Result<(), Box<dyn Error>> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("../..");
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("checks");
    fs::create_dir_all(folder.join("src"))?;
    for (name, keep_tests) in [("kept", true), ("dropped", false)] {
        let config = Config { units: false, keep_tests, ..Config::default() };
        let model = root.join("benches/speed/checks/stepper.hwml.yaml");
        let (compilation, code) = hwml_compiler::generate(&model, &Options::default(), &config);
        let (program, code) = (compilation.program.zip(code)).ok_or("the model has errors")?;
        println!(
            "{name:8} {} fault checks, {} range tests",
            program.checks.len(),
            program.ranges.len()
        );
        fs::write(folder.join(format!("src/{name}.rs")), code)?;
    }
    fs::write(folder.join("src/main.rs"), include_str!("timing.rs"))?;
    let dependency =
        format!("hwml = {{ path = {root:?}, default-features = false, features = [\"std\"] }}");
    let manifest = format!(
        "[package]\nname = \"checks\"\nedition = \"2024\"\n[workspace]\n[dependencies]\n{dependency}\n"
    );
    fs::write(folder.join("Cargo.toml"), manifest)?;
    fs::copy(root.join("Cargo.lock"), folder.join("Cargo.lock"))?;

    let mut cargo = Command::new(env!("CARGO"));
    cargo.args(["run", "--quiet", "--release", "--target-dir", "target"]).current_dir(&folder);
    if cargo.status()?.success() { Ok(()) } else { Err("the timing failed".into()) }
}
