//! Encodings, JSON and YAML.

use hwml_compiler::Options;

use crate::project::{Outcome, project};

fn file(name: &str, content: impl AsRef<[u8]>) -> Outcome {
    project(&[(name, content)], Options::default())
}

#[test]
fn every_encoding_gives_the_same_names_and_places() {
    let text = "{\n  \"größe\": 2, // €\n  \"y\": {\"formula\": \"größe * gone\",},\n}";
    let wide = |text: &str, order: fn(u16) -> [u8; 2]| {
        text.encode_utf16().flat_map(order).collect::<Vec<u8>>()
    };
    let marked = format!("\u{feff}{text}");
    for bytes in [
        text.into(),
        marked.clone().into(),
        text.replace('\n', "\r\n").into(),
        text.replace('\n', "\r").into(),
        wide(&marked, u16::to_le_bytes),
        wide(&marked, u16::to_be_bytes),
        wide(text, u16::to_le_bytes),
        text.chars().map(|c| if c == '€' { 0x80 } else { c as u8 }).collect(),
    ] {
        assert_eq!(
            file("main.hwml", &bytes).places(),
            ["unknown-reference main.hwml:3:29"],
            "{bytes:?}"
        );
    }
}

#[test]
fn broken_json_is_located() {
    for (text, place) in [
        ("", "1:1"),
        ("{\"a\": 1\n \"b\": 2}", "2:2"),
        ("{a: 1}", "1:2"),
        ("{\"a\": 'x'}", "1:7"),
        ("{\"a\": 017}", "1:8"),
        ("{\"a\": 1e999}", "1:7"),
        ("{\"a\": [1,,]}", "1:10"),
        ("{\"a\": \"open,\n \"b\": 2}", "1:7"),
        ("{\"a\": 1}}", "1:9"),
        ("{\"a\": 1", "1:8"),
    ] {
        assert_eq!(
            file("main.json", text).places(),
            [format!("syntax main.json:{place}")],
            "{text}"
        );
    }
    assert_eq!(file("main.json", "[]").codes(), ["schema"]);
}

#[test]
fn yaml_errors_point_into_every_kind_of_scalar() {
    for (formula, place) in [
        ("é + gone # note", "3:16"),
        ("\"é + \\t\\u00e9 + gone\" # \"note\"", "3:28"),
        ("'''a'' == ''b'' ? é : gone'", "3:34"),
        ("é +\n    gone", "4:5"),
        (">-\n    é +\n    é + gone", "5:9"),
        ("|\n    é +\n\n      gone\n", "6:7"),
        ("\"é + \\\n    gone\"", "4:5"),
    ] {
        for newline in ["\n", "\r\n"] {
            let text = format!("é: 1 # ü\ny:\n  formula: {formula}\n").replace('\n', newline);
            assert_eq!(
                file("main.yaml", &text).places(),
                [format!("unknown-reference main.yaml:{place}")],
                "{text}"
            );
        }
    }
}

#[test]
fn yaml_scalars_follow_the_core_schema() {
    let outcome = file(
        "main.yml",
        "---\nyes: no\nn: [0x1f, 0o17, -0x2, +3, 1e2, .5, 010]\ntop: .inf\ny: {formula: \"yes == 'no'\"}\n...\n",
    );
    assert_eq!(outcome.values("n"), [31.0, 15.0, -2.0, 3.0, 100.0, 0.5, 10.0]);
    assert_eq!((outcome.value("top"), outcome.value("y")), (f64::INFINITY, 1.0));
}

#[test]
fn merged_keys_yield_to_own_and_earlier_ones() {
    let outcome = file(
        "main.yaml",
        "a: &a {p: 1, q: 1}\nb: &b {q: 2, r: 2, s: 2}\nc:\n  s: 3\n  <<: [*a, *b]\n",
    );
    assert_eq!(["c.p", "c.q", "c.r", "c.s"].map(|path| outcome.value(path)), [1.0, 1.0, 2.0, 3.0]);
}

#[test]
fn broken_yaml_is_located() {
    for (text, wanted) in [
        ("a: 1\nb: {formula: !a}", "syntax main.yaml:2:14"),
        ("a: 1\nb:\n  formula: !a && a", "syntax main.yaml:3:12"),
        ("a: 1\nb:\n  formula: !(a || a)", "syntax main.yaml:3:12"),
        ("a: 1\nb:\n  formula: ! a", "syntax main.yaml:3:12"),
        ("a: 1\nb:\n  formula: a ? 1 : 2", "syntax main.yaml:3:18"),
        ("a: *gone", "syntax main.yaml:1:4"),
        ("a: &a {b: *a}", "syntax main.yaml:1:11"),
        ("a: {<<: 1}", "syntax main.yaml:1:5"),
        ("a: 1\n---\nb: 2", "syntax main.yaml:3:1"),
        ("a: 1\n'a': 2", "duplicate-key main.yaml:2:2"),
        ("a: .nan", "schema main.yaml:1:4"),
        ("# nothing", "schema main.yaml:1:1"),
    ] {
        assert_eq!(file("main.yaml", text).places(), [wanted], "{text}");
    }
}

#[test]
fn a_minified_file_is_shown_around_the_place() {
    let cells: String = (0..500).map(|index| format!(r#""é{index}":1,"#)).collect();
    let compilation = file("main.json", format!(r#"{{{cells}"y":{{"formula":"1+gone"}}}}"#)).0;
    let style = hwml_compiler::diagnostic::Style { color: false, root: "rig".as_ref() };
    let shown = compilation.diagnostics[0].render(&compilation.sources, style);
    assert!(
        shown.contains("rig/main.json:1:4410")
            && shown.contains("^^^^ not found")
            && shown.len() < 500,
        "{shown}"
    );
}
