//! The crates that a new user builds first: the README's, and the one that `hwml new` makes.

use crate::workspace::Workspace;

/// Each fenced block's info string and text.
fn blocks(page: &str) -> impl Iterator<Item = (&str, &str)> {
    page.split("```").skip(1).step_by(2).filter_map(|block| block.split_once('\n'))
}

#[test]
fn the_readme_runs_and_shows_a_real_error() {
    let page = include_str!("../../README.md");
    let block = |wanted: &str| blocks(page).find(|(info, _)| info.ends_with(wanted)).unwrap().1;
    let workspace = Workspace::new("readme", 2024, "hwml", false).with_default_features();
    for file in ["main.hwml.json", "src/main.rs"] {
        workspace.write(file, block(file));
    }
    let built = workspace.cargo(&["run"]).unwrap();
    assert!(!built.stderr.contains("warning"), "{}", built.stderr);

    let in_pounds = block("main.hwml.json").replace(r#""N", "value""#, r#""lbs", "value""#);
    workspace.write("main.hwml.json", &in_pounds);
    let printed = workspace.cargo(&["build"]).unwrap_err().stderr.replace("member/", "");
    assert!(printed.contains(block("text")), "{printed}");
}

#[test]
fn a_new_crate_runs_and_passes_its_test() {
    let workspace = Workspace::new("conveyor", 2024, "hwml", false).with_default_features();
    workspace.write("main.hwml.yaml", include_str!("../../hwml-cli/template/main.hwml.yaml"));
    workspace.write("src/main.rs", include_str!("../../hwml-cli/template/main.rs"));
    let ran = workspace.cargo(&["run"]).unwrap();
    assert!(!ran.stderr.contains("warning"), "{}", ran.stderr);
    // With a loop gain of 0.8, the speed settles at 600 * 0.8 / 1.8 rpm.
    assert!(ran.stdout.ends_with("tick 200: running, 267 rpm, 3.3 V\n"), "{}", ran.stdout);
    assert!(workspace.cargo(&["test"]).unwrap().stdout.contains("jam ... ok"));
}
