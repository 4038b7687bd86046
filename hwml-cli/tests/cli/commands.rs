//! `check`, `expand`, the common flags, and help.

use serde_json::json;

use crate::project::{KILN, Project};

const UNUSED: &str = r#"{ "a": { "formula": "tick", "output": "log" }, "b": { "formula": "a" } }"#;

#[test]
fn a_good_model_checks_in_silence() {
    let ended = Project::new(KILN).hwml("check .");
    assert_eq!((ended.status, &*ended.out, &*ended.err), (Some(0), "", ""));
}

#[test]
fn an_error_is_located_for_people_and_for_programs() {
    let project = Project::new("{}")
        .with("rig/main.hwml.json", "{\n\"größe\": 1, \"y\": { \"formula\": \"2 * größ\" } }");
    let ended = project.hwml("check rig").fails(1, "rig/main.hwml.json:2:36");
    assert!(!ended.err.contains('\x1B'));
    let messages = project.hwml("run rig --message-format json").fails(1, "größe").messages();
    let [message] = &messages[..] else { panic!("{messages:?}") };
    let keys = ["severity", "code", "file", "line", "column", "endLine", "endColumn"]
        .map(|key| &message[key]);
    assert_eq!(json!(keys), json!(["error", "unknown-reference", "main.hwml.json", 2, 36, 2, 40]));
}

#[test]
fn flags_set_the_level_of_a_warning() {
    let project = Project::new(UNUSED);
    project.hwml("check .").fails(0, "warning[unused]");
    project.hwml("check . --strict").fails(1, "error[unused]");
    project.hwml("graph . --deny unused").fails(1, "error[unused]");
    assert_eq!(project.hwml("check . --strict --allow unused").err, "");
    project.hwml("check . --allow unusde").fails(2, "did you mean `unused`");
    project.hwml("check . --allow cycle").fails(2, "always an error");
}

#[test]
fn expand_prints_rust_and_check_finds_what_it_would() {
    let project = Project::new(KILN);
    let code = project.hwml("expand . --real f32 --no-units --expose goal").ok();
    assert!(
        code.contains("pub struct Model") && code.matches("pub goal: f32").count() == 2,
        "{code}"
    );
    let project = Project::new(r#"{ "aB": { "formula": "tick" }, "a_b": { "formula": "tick" } }"#);
    project.hwml("check .").fails(1, "name-collision");
    assert_eq!(project.hwml("expand .").fails(1, "name-collision").out, "");
}

#[test]
fn help_has_examples_and_completions_have_the_flags() {
    let project = Project::new(KILN);
    for command in
        ["--help", "check --help", "run --help", "graph --help", "expand --help", "schema --help"]
    {
        assert!(project.hwml(command).ok().contains("\nExample"), "{command}");
    }
    for shell in ["bash", "zsh", "fish", "powershell"] {
        assert!(
            project.hwml(&format!("completions {shell}")).ok().contains("keep-going"),
            "{shell}"
        );
    }
}
