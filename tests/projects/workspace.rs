//! A cargo workspace with one member, which depends on this checkout.

use std::env::consts::EXE_EXTENSION;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::{Mutex, MutexGuard, PoisonError};

const CHECKOUT: &str = env!("CARGO_MANIFEST_DIR");

/// Dependencies get the settings that they have in `ui-tests`, or cargo would build them again.
const ROOT_MANIFEST: &str = r#"
[workspace]
members = ["member"]
resolver = "2"

[profile.dev]
debug = false
package."*".incremental = false
"#;

/// The workspaces share one target folder, and take turns in it.
static TARGET: Mutex<()> = Mutex::new(());

/// The folder in which trybuild builds for `ui-tests`, so that both use one build of the macro.
fn target_folder() -> PathBuf {
    Path::new(env!("CARGO_TARGET_TMPDIR")).with_file_name("tests").join("trybuild")
}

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
        workspace.write("../Cargo.toml", ROOT_MANIFEST);
        workspace.write("../Cargo.lock", include_str!("../../Cargo.lock"));
        workspace
    }

    /// The same, with hwml's default features.
    pub fn with_default_features(self) -> Self {
        self.with_manifest_edit(", default-features = false", "")
    }

    /// The same, with one more line of dependencies. Its crate must be among this checkout's, since cargo runs offline.
    pub fn with_dependency(self, line: &str) -> Self {
        self.with_manifest_edit("[dependencies]", &format!("[dependencies]\n{line}"))
    }

    fn with_manifest_edit(self, from: &str, to: &str) -> Self {
        let manifest = std::fs::read_to_string(self.root.join("member/Cargo.toml")).unwrap();
        self.write("Cargo.toml", &manifest.replace(from, to));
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
        cargo.current_dir(&self.root).env("CARGO_TARGET_DIR", target_folder());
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
        // Only the member may see `RUSTC_BOOTSTRAP`: a change in it rebuilds most dependencies.
        self.write("src/bin/unstable.rs", include_str!("unstable.rs"));
        self.cargo(&["build", "--bin=unstable"]).unwrap();
        let wrapper = target_folder().join("debug/unstable").with_extension(EXE_EXTENSION);
        let arguments = ["rustc", "--package=same-code", "--lib", "--", "-Zunpretty=expanded"];
        run(self.command().args(arguments).env("RUSTC_WORKSPACE_WRAPPER", wrapper)).unwrap().stdout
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
