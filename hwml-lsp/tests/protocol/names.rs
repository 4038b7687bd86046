//! Hover, definitions, references, renaming and symbols.

use serde_json::{Value, json};

use crate::editor::Editor;

const MAIN: &str = "main.hwml.yaml";
const RAMP: &str = "parts/ramp.json";
const TESTS: &str = "_tests.hwml.yaml";

fn opened() -> Editor {
    let mut editor = Editor::with_project();
    editor.open(MAIN).open(RAMP).open(TESTS).open("gain.fmfl");
    editor
}

fn rename(editor: &mut Editor, file: &str, marked: &str, name: &str) -> Result<Value, String> {
    editor.ask_at("rename", file, marked, json!({ "newName": name }))
}

#[test]
fn hover_tells_type_unit_interval_rate_and_description() {
    let mut editor = opened();
    // The intervals come with the proofs.
    editor.replace(MAIN, "out == 0", "out == 1");
    editor.wait_for(MAIN, "unproven");
    let mut hover =
        |marked: &str| editor.ask_at("hover", MAIN, marked, json!({})).unwrap()["contents"].clone();
    let text = "lever: float, in mm\nstays in [0, 80]\nruns at 100 Hz\n\nPulled by *hand* <b>";
    assert_eq!(hover("half(le^ver)"), json!({ "kind": "plaintext", "value": text }));
    let slow = hover("x: slow.n^ow")["value"].to_string();
    assert!(slow.contains("slow.now: float, in mm") && slow.contains("runs at 10 Hz"), "{slow}");
    assert!(hover("prev.m^ode")["value"].to_string().contains("stays in idle | running"));
}

#[test]
fn each_kind_of_name_leads_to_its_declaration() {
    let mut editor = opened();
    for (file, marked, declared) in [
        (MAIN, "x: slow.no^w", "parts/ramp.json:4:now"),
        (MAIN, "x: sl^ow.now", "main.hwml.yaml:16:slow"),
        (MAIN, "feed[1].^now", "parts/ramp.json:4:now"),
        (MAIN, "{ t^op: 50", "parts/ramp.json:2:top"),
        (MAIN, "{ g^oal: half", "parts/ramp.json:3:goal"),
        (MAIN, "h^alf(lever)", "main.hwml.yaml:3:half"),
        (MAIN, "{ door.cl^osed: sim", "main.hwml.yaml:8:closed"),
        (MAIN, "to: runn^ing", "main.hwml.yaml:14:running"),
        (MAIN, "=> 0, dr^ive", "main.hwml.yaml:2:drive"),
        (MAIN, "type: G^ear", "main.hwml.yaml:2:Gear"),
        ("gain.fmfl", "2 * ^u", "main.hwml.yaml:24:u"),
        ("gain.fmfl", "= tw^ice", "gain.fmfl:3:twice"),
        (TESTS, "<= lev^er", "main.hwml.yaml:5:lever"),
    ] {
        let found = editor.ask_at("definition", file, marked, json!({})).unwrap();
        assert!(found.is_object(), "{marked}");
        assert_eq!(editor.show(&found), declared, "{marked}");
    }
}

#[test]
fn references_cover_all_files_and_no_mere_text() {
    let mut editor = opened();
    for with_declaration in [true, false] {
        let context = json!({ "context": { "includeDeclaration": with_declaration } });
        let found = editor.ask_at("references", MAIN, "le^ver: {", context).unwrap();
        let found =
            Vec::from_iter(found.as_array().unwrap().iter().map(|place| editor.show(place)));
        let mut wanted = vec![(TESTS, 1), (TESTS, 1), (MAIN, 5), (MAIN, 20), (MAIN, 21)];
        wanted.retain(|&(_, line)| with_declaration || line != 5);
        assert_eq!(
            found,
            Vec::from_iter(wanted.iter().map(|(file, line)| format!("{file}:{line}:lever")))
        );
    }
}

#[test]
fn a_rename_changes_every_use_and_leaves_a_sound_model() {
    for (file, marked, places) in [
        (MAIN, "le^ver: {", 5),
        (RAMP, "prev.n^ow", 6),
        (RAMP, r#""t^op": {"#, 4),
        (RAMP, "(go^al", 4),
        (MAIN, "  sl^ow:", 4),
        (MAIN, "  fe^ed:", 3),
        (MAIN, "do^or:\n", 5),
        (MAIN, "prev.cl^osed", 4),
        (MAIN, "h^alf(x)", 2),
        (MAIN, "  mo^de:", 3),
        (MAIN, "mode.runn^ing", 4),
        (MAIN, "[pa^rk", 2),
        (MAIN, "G^ear: {", 2),
        (MAIN, "gain.^y", 3),
        ("gain.fmfl", "2 * ^u", 2),
    ] {
        let mut editor = opened();
        let edit = rename(&mut editor, file, marked, "fresh").expect(marked);
        assert_eq!(editor.apply(&edit), places, "{marked}");
        for file in [MAIN, RAMP, "gain.fmfl"] {
            assert_eq!(editor.codes(file), [""; 0], "{marked}");
        }
    }
}

#[test]
fn a_rename_that_would_change_the_model_is_refused() {
    let mut editor = opened();
    for (file, marked, name, reason) in [
        (MAIN, "le^ver: {", "gear", "would have an error"),
        (MAIN, "le^ver: {", "two words", "cannot stand in a formula"),
        (MAIN, "smooth.^y", "z", "built in"),
        (MAIN, "for^mula", "z", "no name here"),
    ] {
        let refusal = rename(&mut editor, file, marked, name).unwrap_err();
        assert!(refusal.contains(reason), "{marked}: {refusal}");
    }
    // No error would come of this one: `a` would hide the outer `b`.
    editor.edit(MAIN, "b: 1\ninner: { a: 2, y: { formula: a + b, output: log } }");
    editor.edit(TESTS, "{}");
    assert!(rename(&mut editor, MAIN, "^a: 2", "b").unwrap_err().contains("is taken"));
    editor.replace(MAIN, "a + b", "a + ");
    assert!(rename(&mut editor, MAIN, "^a: 2", "c").unwrap_err().contains("syntax errors"));
}

#[test]
fn symbols_list_what_is_declared() {
    let mut editor = opened();
    let names = |symbols: Value| {
        Vec::from_iter(symbols.as_array().unwrap().iter().map(|symbol| symbol["name"].clone()))
    };
    let asked = json!({ "textDocument": editor.document(RAMP) });
    assert_eq!(
        names(editor.ask("textDocument/documentSymbol", asked).unwrap()),
        ["top", "goal", "now"]
    );
    assert_eq!(
        names(editor.ask("workspace/symbol", json!({ "query": "GEA" })).unwrap()),
        ["Gear", "gear"]
    );
}

#[test]
fn a_measure_is_listed_in_no_scope_of_the_model() {
    let mut editor = opened();
    editor.edit(TESTS, "pull: { ticks: 1, measure: { peak: lever } }");
    let mut container = |name: &str| {
        let symbols = editor.ask("workspace/symbol", json!({ "query": name })).unwrap();
        assert_eq!(symbols[0]["name"], name);
        symbols[0]["containerName"].clone()
    };
    assert_eq!([container("safe"), container("peak")], [json!("door"), Value::Null]);
}
