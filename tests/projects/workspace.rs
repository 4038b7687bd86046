//! A cargo workspace with one member, which depends on this checkout.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::{Mutex, MutexGuard, PoisonError};

const CHECKOUT: &str = env!("CARGO_MANIFEST_DIR");

/// All share one target folder, so that the dependencies are built once.
static TARGET: Mutex<()> = Mutex::new(());

pub struct Workspace {
    root: PathBuf,
    _turn: MutexGuard<'static, ()>,
}

#[derive(Debug)]
pub struct Printed {
    pub stdout: String,
    pub stderr: String,
}

impl Workspace {
    /// `dependency` is what the member calls `hwml`.
    pub fn new(name: &str, edition: u32, dependency: &str, has_build_script: bool) -> Self {
        let _turn = TARGET.lock().unwrap_or_else(PoisonError::into_inner);
        let workspace = Self {
            root: Path::new(env!("CARGO_TARGET_TMPDIR")).join("projects").join(name),
            _turn,
        };
        let _ = std::fs::remove_dir_all(&workspace.root);
        let mut manifest = format!(
            "[package]\nname = {name:?}\nedition = \"{edition}\"\n\
             [dependencies]\n{dependency} = {{ package = \"hwml\", path = {CHECKOUT:?}, default-features = false }}\n"
        );
        if has_build_script {
            manifest += &format!(
                "[build-dependencies]\nhwml-build = {{ path = {:?} }}\n",
                Path::new(CHECKOUT).join("build-support")
            );
        }
        workspace.write("Cargo.toml", &manifest);
        workspace.write(
            "../Cargo.toml",
            "[workspace]\nmembers = [\"member\"]\nresolver = \"2\"\n[profile.dev]\ndebug = false\n",
        );
        workspace.write("../Cargo.lock", include_str!("../../Cargo.lock"));
        workspace
    }

    /// The same, with hwml's default features.
    pub fn with_default_features(self) -> Self {
        let manifest = std::fs::read_to_string(self.root.join("member/Cargo.toml")).unwrap();
        self.write("Cargo.toml", &manifest.replace(", default-features = false", ""));
        self
    }

    /// Writes a file of the member.
    pub fn write(&self, file: &str, text: &str) {
        let path = self.root.join("member").join(file);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(path, text).unwrap();
    }

    fn command(&self) -> Command {
        let mut cargo = Command::new(env!("CARGO"));
        cargo.current_dir(&self.root).env("CARGO_TARGET_DIR", self.root.with_file_name("target"));
        cargo
            .env("CARGO_NET_OFFLINE", "true")
            .env("CARGO_TERM_COLOR", "never")
            .env("CARGO_TERM_QUIET", "false");
        cargo
    }

    pub fn cargo(&self, arguments: &[&str]) -> Result<Printed, Printed> {
        run(self.command().args(arguments))
    }

    /// The member's source with every macro expanded.
    pub fn expanded(&self) -> String {
        let arguments =
            ["rustc", "--package=same-code", "--profile=check", "--", "-Zunpretty=expanded"];
        run(self.command().args(arguments).env("RUSTC_BOOTSTRAP", "same_code")).unwrap().stdout
    }
}

fn run(command: &mut Command) -> Result<Printed, Printed> {
    let output = command.output().unwrap();
    let [stdout, stderr] =
        [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    if output.status.success() {
        Ok(Printed { stdout, stderr })
    } else {
        Err(Printed { stdout, stderr })
    }
}
