//! The crates that the README and the tutorial build.

use crate::workspace::Workspace;

/// Each fenced block's info string and text.
fn blocks(page: &str) -> impl Iterator<Item = (&str, &str)> {
    page.split("```").skip(1).step_by(2).filter_map(|block| block.split_once('\n'))
}

/// A crate of the page's files, each in its last version.
fn follow(name: &str, page: &str) -> Workspace {
    let workspace = Workspace::new(name, 2024, "hwml", false).with_default_features();
    for (info, text) in blocks(page) {
        if let Some((_, file)) = info.split_once("file=") {
            workspace.write(file, text);
        }
    }
    let built = workspace.cargo(&["run"]).unwrap();
    assert!(!built.stderr.contains("warning"), "{}", built.stderr);
    workspace
}

/// What `cargo build` says once `from` has become `to` in the page's last version of `file`.
fn after_edit(workspace: &Workspace, page: &str, file: &str, [from, to]: [&str; 2]) -> String {
    let (_, model) = blocks(page).filter(|(info, _)| info.ends_with(file)).last().unwrap();
    workspace.write(file, &model.replace(from, to));
    workspace.cargo(&["build"]).unwrap_err().stderr.replace("member/", "")
}

#[test]
fn the_readme_runs_and_shows_a_real_error() {
    let page = include_str!("../../README.md");
    let printed = after_edit(
        &follow("readme", page),
        page,
        "main.hwml.json",
        [r#""N", "value""#, r#""lbs", "value""#],
    );
    let (_, shown) = blocks(page).find(|&(info, _)| info == "text").unwrap();
    assert!(printed.contains(shown), "{printed}");
}

#[test]
fn the_tutorial_runs_and_its_proof_can_be_broken() {
    let page = include_str!("../../docs/tutorial.md");
    let edit = ["jammed ? 0 : kp", "prev.jammed ? 0 : kp"];
    let printed = after_edit(&follow("tutorial", page), page, "main.hwml.yaml", edit);
    assert!(printed.contains("[unproven]") && printed.contains("stopsOnJam"), "{printed}");
}
