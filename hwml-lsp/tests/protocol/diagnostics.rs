//! Diagnostics, quick fixes, positions, and which files the server takes for models.

use serde_json::json;

use crate::editor::{Editor, MAIN, RAMP};

const NONE: [&str; 0] = [];

#[test]
fn an_unsaved_edit_shows_its_errors_in_every_file_and_takes_them_back() {
    let mut editor = Editor::with_project();
    assert_eq!(editor.open("parts/ramp.json").codes("main.hwml.yaml"), NONE);
    editor.replace("parts/ramp.json", r#""top": {"#, r#""most": {"#);
    assert!(editor.codes("parts/ramp.json").contains(&"unknown-reference".to_owned()));
    assert_eq!(editor.codes("main.hwml.yaml"), ["bad-param"]);
    editor.edit("parts/ramp.json", RAMP);
    assert_eq!([editor.codes("parts/ramp.json"), editor.codes("main.hwml.yaml")], [NONE, NONE]);
}

#[test]
fn an_fmfl_file_is_checked_within_its_model() {
    let mut editor = Editor::with_project();
    editor.open("gain.fmfl").replace("gain.fmfl", "2 * u", "2 * v");
    assert_eq!(editor.codes("gain.fmfl"), ["unknown-reference"]);
}

#[test]
fn closing_the_last_file_clears_the_project() {
    let mut editor = Editor::start(&[("a.hwml.yaml", "y: { formula: x }")], json!({}));
    assert_eq!(editor.open("a.hwml.yaml").codes("a.hwml.yaml"), ["unknown-reference"]);
    editor.tell("textDocument/didClose", json!({ "textDocument": editor.document("a.hwml.yaml") }));
    assert_eq!(editor.codes("a.hwml.yaml"), NONE);
}

#[test]
fn a_file_that_appears_on_disk_is_noticed() {
    let mut editor = Editor::start(&[("a.hwml.yaml", "_modules: { m: { use: part } }")], json!({}));
    assert_eq!(editor.open("a.hwml.yaml").codes("a.hwml.yaml"), ["unknown-module"]);
    editor.write("part.yaml", "k: 1");
    editor.tell("workspace/didChangeWatchedFiles", json!({ "changes": [] }));
    assert_eq!(editor.codes("a.hwml.yaml"), NONE);
}

#[test]
fn other_json_and_yaml_files_are_left_alone() {
    let mut editor = Editor::with_project();
    for name in ["package.json", "ci.yaml", "web/index.json", "parts/unused.json", "notes.txt"] {
        editor.write(name, r#"{ "y": { "formula": "nothing" }, ] "#);
        assert_eq!(editor.open(name).diagnostics(name).len(), 0, "{name}");
        assert_eq!(
            editor.ask_at("completion", name, "no^thing", json!({})),
            Ok(json!(null)),
            "{name}"
        );
    }
}

#[test]
fn a_folder_with_its_own_main_is_checked_as_the_module_that_it_is() {
    let files = [
        ("main.hwml.yaml", "pace: 2\n_modules: { m: { use: motor, config: { k: 1 } } }"),
        (
            "motor/main.hwml.yaml",
            "_params: { k: { required: true } }\ny: { formula: k * pace, output: log }",
        ),
    ];
    let mut editor = Editor::start(&files, json!({}));
    assert_eq!(editor.open(files[1].0).codes(files[1].0), NONE);
    editor.replace(files[1].0, "pace", "pase");
    assert_eq!(editor.codes(files[1].0), ["unknown-reference"]);
}

#[test]
fn proofs_and_tests_are_checked_afterwards() {
    let mut editor = Editor::with_project();
    editor.open("main.hwml.yaml").replace("main.hwml.yaml", "out == 0", "out == 1");
    assert!(
        editor.wait_for("main.hwml.yaml", "unproven")["message"]
            .as_str()
            .unwrap()
            .contains("stops")
    );
    editor.edit("main.hwml.yaml", MAIN);
    editor.open("_tests.hwml.yaml").replace("_tests.hwml.yaml", "slow.now", "slow.then");
    editor.wait_for("_tests.hwml.yaml", "unknown-reference");
    assert_eq!(editor.codes("main.hwml.yaml"), NONE);
}

#[test]
fn a_quick_fix_mends_the_error() {
    let mut editor = Editor::with_project();
    editor.open("main.hwml.yaml").replace("main.hwml.yaml", "half(lever)", "half(levr)");
    let said = editor.diagnostics("main.hwml.yaml").remove(0);
    let asked = json!({
        "textDocument": editor.document("main.hwml.yaml"),
        "range": said["range"],
        "context": { "diagnostics": [said] },
    });
    let actions = editor.ask("textDocument/codeAction", asked).unwrap();
    assert_eq!(actions[0]["title"], "Write `lever`");
    editor.apply(&actions[0]["edit"]);
    assert_eq!(editor.text("main.hwml.yaml"), MAIN);
}

#[test]
fn columns_count_what_was_agreed() {
    let model = "\u{FEFF}k: 1\r\nj: 2\ry: { desc: é🔧, formula: x, output: log }";
    for (offered, name, column) in [
        (json!([]), "utf-16", 25),
        (json!(["utf-7", "utf-8", "utf-16"]), "utf-8", 28),
        (json!(["utf-32"]), "utf-32", 24),
    ] {
        let capabilities = json!({ "general": { "positionEncodings": offered } });
        let mut editor = Editor::start(&[("a.hwml.yaml", model)], capabilities);
        assert_eq!(editor.capabilities["positionEncoding"], name);
        let at = |column: u32| json!({ "line": 2, "character": column });
        let said = editor.open("a.hwml.yaml").diagnostics("a.hwml.yaml").remove(0);
        assert_eq!(said["range"], json!({ "start": at(column), "end": at(column + 1) }), "{name}");

        editor.replace("a.hwml.yaml", "formula: x", "formula: j");
        let asked =
            json!({ "textDocument": editor.document("a.hwml.yaml"), "position": at(column) });
        assert_eq!(
            editor.ask("textDocument/definition", asked).unwrap()["range"]["start"]["line"],
            1,
            "{name}"
        );
    }
}

#[test]
fn no_message_and_no_position_stops_the_server() {
    let mut editor = Editor::with_project();
    editor.open("main.hwml.yaml").tell("textDocument/didChange", json!(7));
    assert!(editor.ask("textDocument/hover", json!({})).is_err());
    assert!(editor.ask("textDocument/unheardOf", json!({})).is_err());
    let text = "é: { formula: \"prev.é[0].'🔧 [m\" }\n  ]: 5 .\n";
    for end in (0..=text.len()).filter(|&end| text.is_char_boundary(end)) {
        editor.edit("main.hwml.yaml", &text[..end]);
        for (line, character) in [(0, 26), (0, end), (1, 99), (9, 0)] {
            for method in ["completion", "hover", "definition"] {
                let position = json!({ "line": line, "character": character });
                let asked = json!({ "textDocument": editor.document("main.hwml.yaml"), "position": position });
                editor.ask(&format!("textDocument/{method}"), asked).unwrap();
            }
        }
    }
    assert_eq!(editor.ask("shutdown", json!(null)), Ok(json!(null)));
    editor.tell("exit", json!(null));
}
