//! The examples of the first release still build unchanged, and print the same.
//!
//! `tests/released` has their files as they were at commit 5638ff4, and in each `printed.txt` what
//! that commit printed. Never edit them.

use std::fs;
use std::path::Path;

use crate::workspace::Workspace;

const RELEASED: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/released");

/// Copies all of `folder` to the member's folder `to`.
fn copy(workspace: &Workspace, folder: &Path, to: &str) {
    for path in folder.read_dir().unwrap().map(|entry| entry.unwrap().path()) {
        let to = format!("{to}/{}", path.file_name().unwrap().display());
        if path.is_dir() {
            copy(workspace, &path, &to);
        } else {
            workspace.write(&to, &fs::read_to_string(path).unwrap());
        }
    }
}

/// Puts the example in the member's folder `to`, and runs it with `arguments` for cargo.
fn prints_the_same(workspace: &Workspace, example: &str, to: &str, arguments: &[&str]) {
    let folder = Path::new(RELEASED).join(example);
    copy(workspace, &folder, to);
    let expected = fs::read_to_string(folder.join("printed.txt")).unwrap();
    assert_eq!(workspace.cargo(arguments).unwrap().stdout, expected, "{example}");
}

#[test]
fn the_examples_of_the_macro() {
    let workspace = Workspace::new("released", 2024, "hwml", false).with_default_features();
    for name in ["arm", "clocks", "press", "rover"] {
        prints_the_same(&workspace, name, &format!("examples/{name}"), &["run", "--example", name]);
    }
}

#[test]
fn the_example_of_a_build_script() {
    let workspace = Workspace::new("thermostat", 2024, "hwml", true).with_default_features();
    prints_the_same(&workspace, "build-script", ".", &["run"]);
}

#[test]
fn the_firmware_on_the_host() {
    let workspace =
        Workspace::new("firmware", 2024, "hwml", false).with_dependency(r#"embedded-hal = "1""#);
    prints_the_same(&workspace, "firmware", ".", &["run"]);
}
