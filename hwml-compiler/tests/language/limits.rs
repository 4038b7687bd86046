//! What is too large is refused, and what is only long works on a small stack.

use hwml_compiler::Options;

use crate::project::{model, project};

fn formula(text: &str) -> crate::project::Outcome {
    model(&format!(r#"{{"x": {{"input": "user", "type": "int"}}, "y": {{"formula": "{text}"}}}}"#))
}

#[test]
fn nesting_stops_at_128_levels() {
    for (depth, wanted) in [(128, &[][..]), (129, &["limit"]), (100_000, &["limit"])] {
        for (open, close) in [("(", ")"), ("abs(", ")"), ("x ? ", " : 0")] {
            assert_eq!(
                formula(&format!("{}x{}", open.repeat(depth), close.repeat(depth))).codes(),
                wanted,
                "{open} {depth}"
            );
        }
        let nested = format!("{}1{}", r#"{"m": "#.repeat(depth), "}".repeat(depth));
        for name in ["main.json", "main.yaml"] {
            assert_eq!(
                project(&[(name, &nested)], Options::default()).codes(),
                wanted,
                "{name} {depth}"
            );
        }
    }
}

#[test]
fn chains_are_not_nesting() {
    for link in ["x + ", "x > 1 && ", "1.0 ** ", "x == 1 ? 7 // x : ", "x/", "x, ", "-", "!"] {
        assert_eq!(formula(&format!("{}x", link.repeat(10_000))).codes(), [""; 0], "{link}");
    }
    let cells: String = (0..20_000)
        .map(|index| format!(r#""c{index}": {{"formula": "c{} + 1"}},"#, index + 1))
        .collect();
    assert_eq!(model(&format!(r#"{{{cells} "c20000": 0}}"#)).value("c0"), 20_000.0);
    assert_eq!(model(&format!(r#"{{{cells} "c20000": {{"formula": "c0"}}}}"#)).codes(), ["cycle"]);
}

#[test]
fn modules_that_double_or_nest_too_deeply_are_refused() {
    for (levels, uses, wanted) in [(60, 2, &["limit"][..]), (128, 1, &[]), (129, 1, &["limit"])] {
        let level = |level: usize| {
            let uses: Vec<String> = (0..uses)
                .map(|index| format!(r#""u{index}": {{"use": "l{}"}}"#, level + 1))
                .collect();
            (
                if level == 0 { "main.json".to_owned() } else { format!("l{level}.json") },
                format!(r#"{{"_modules": {{{}}}}}"#, uses.join(", ")),
            )
        };
        let files: Vec<(String, String)> =
            (0..levels).map(level).chain([(format!("l{levels}.json"), "{}".to_owned())]).collect();
        let files: Vec<(&str, &String)> =
            files.iter().map(|(name, text)| (name.as_str(), text)).collect();
        assert_eq!(project(&files, Options::default()).codes(), wanted, "{levels}");
    }
}

#[test]
fn aliases_and_arrays_count_as_signals() {
    for (levels, open, key, close) in
        [(7, "{", "k#: ", "}"), (40, "{", "k#: ", "}"), (7, "[", "", "]")]
    {
        let level = |level: usize| {
            let value = level.checked_sub(1).map_or("1".to_owned(), |below| format!("*l{below}"));
            let items: Vec<String> =
                (0..8).map(|index| key.replace('#', &index.to_string()) + &value).collect();
            format!("l{level}: &l{level} {open}{}{close}\n", items.join(", "))
        };
        assert_eq!(
            project(
                &[("main.yaml", (0..levels).map(level).collect::<String>())],
                Options::default()
            )
            .codes(),
            ["limit"]
        );
    }
    let rows = r#""_types": {"Row": {"array": "int", "length": 600000}}, "a": {"input": "user", "type": "Row"}"#;
    assert_eq!(model(&format!(r#"{{{rows}, "b": {{"formula": "a"}}}}"#)).codes(), ["limit"]);
    assert_eq!(
        model(r#"{"_types": {"Row": {"array": "int", "length": 1e30}}}"#).codes(),
        ["limit"]
    );
}

#[test]
fn the_tables_of_instances_count_before_any_is_made() {
    let uses: Vec<String> =
        (0..1001).map(|index| format!(r#""u{index}": {{"use": "table"}}"#)).collect();
    let files = [
        ("main.json", format!(r#"{{"_modules": {{{}}}}}"#, uses.join(","))),
        ("table.json", format!(r#"{{"t": {:?}}}"#, [0; 1000])),
    ];
    assert!(project(&files, Options::default()).places()[0].starts_with("limit main.json"));
}

#[test]
fn a_file_over_64_mib_is_not_read() {
    let file = tempfile::NamedTempFile::new().unwrap();
    file.as_file().set_len((64 << 20) + 1).unwrap();
    assert_eq!(
        hwml_compiler::compile(file.path(), &Options::default()).diagnostics[0].code.name(),
        "limit"
    );
}
