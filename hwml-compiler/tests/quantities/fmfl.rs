//! FMFL files as a component's behaviour.

use hwml_compiler::Options;

use crate::project::{Outcome, project};

const MAIN: &str = r#"{"b": {"inputs": {"x": {"default": 3.0}}, "nodes": {"gain": {"value": 2.5}},
"outputs": {"y": {"type": "float"}}, "fmfl": "b.fmfl"}}"#;

fn run(fmfl: impl AsRef<[u8]>) -> Outcome {
    project(&[("main.hwml.json", MAIN.as_bytes()), ("b.fmfl", fmfl.as_ref())], Options::default())
}

#[test]
fn expressions_read_as_in_python() {
    for (expression, value) in [
        ("1 + 2 * x - 8 / 4 / 2", 6.0),
        ("-x * -2 - -1", 7.0),
        ("+x - (1 - 2)", 4.0),
        ("7 / 2", 3.5),
        ("0x_fF + 0o17 + 0B11 + 1_000 + 00", 1273.0),
        ("1. + .5 + 1e1 + 25E-2 + 1_0.0_0 + 01.5", 23.25),
        ("0xe+1", 15.0),
        ("100000000000000000000", 1e20),
        ("True + True * False", 1.0),
        ("max(abs(-x), min(1, 2, gain,), 0)", 3.0),
        ("(x +  # more below\n  gain)", 5.5),
        ("x \\\n * 2", 6.0),
    ] {
        assert_eq!(
            run(format!("equations:\n\ty = {expression}")).value("b.y"),
            value,
            "{expression}"
        );
    }
}

#[test]
fn init_runs_first_and_statements_run_in_order() {
    let outcome = run(
        "equations:\n  y = y + t + late\n  t = t * 10\n  y = y + t\n  late = 9\ninit:\n  t = gain\n  y = 100\n",
    );
    assert_eq!(outcome.value("b.y"), 127.5);
    assert_eq!(outcome.places(), ["unused b.fmfl:5:3"]);
}

#[test]
fn every_way_of_saving_the_file_reads_the_same() {
    let text = "# Gain µ\nfmfl 0.1\n\ninit: pass\nequations:  \n    größe = gain * x\n  \n# note\n    y = größe";
    let utf16: Vec<u8> =
        format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    let latin: Vec<u8> = text.chars().map(|c| c as u8).collect();
    let texts =
        [text.replace('\n', "\r\n"), text.replace('\n', "\r"), format!("\u{feff}{text}\n\n")];
    for bytes in texts.map(String::into_bytes).into_iter().chain([utf16, latin]) {
        assert_eq!(run(bytes).value("b.y"), 7.5);
    }
}

#[test]
fn each_fault_is_one_error_at_its_place() {
    let deep = format!("equations:\n  y = {}x", "(".repeat(100_000));
    for (text, expected) in [
        ("", "formula-syntax b.fmfl:1:1"),
        ("fmfl 0.2\nequations:\n  y = x ** 2", "unsupported b.fmfl:1:6"),
        ("y = x\nz = x", "formula-syntax b.fmfl:1:1"),
        ("equations\n  y = x", "formula-syntax b.fmfl:1:1"),
        ("equation:\n  y = x", "formula-syntax b.fmfl:1:1"),
        ("init:\nequations:\n  y = x", "formula-syntax b.fmfl:1:1"),
        ("equations:\ny = x", "formula-syntax b.fmfl:2:1"),
        ("equations:\n  t = x\n    y = t", "formula-syntax b.fmfl:3:5"),
        ("equations:\n  t = (x\n  y = t", "formula-syntax b.fmfl:2:8"),
        ("equations:\n  y = x; t = 1", "formula-syntax b.fmfl:2:8"),
        ("equations:\n  y += x", "formula-syntax b.fmfl:2:5"),
        ("equations:\n  y = x ** 2", "formula-syntax b.fmfl:2:9"),
        ("equations:\n  y = x if x else 0", "formula-syntax b.fmfl:2:9"),
        ("equations:\n  y = 017", "formula-syntax b.fmfl:2:7"),
        ("equations:\n  y = 1__0", "formula-syntax b.fmfl:2:7"),
        ("equations:\n  y = 2j", "formula-syntax b.fmfl:2:7"),
        ("equations:\n  y = 1e999", "formula-syntax b.fmfl:2:7"),
        ("equations:\n  y = sin(x)", "unknown-function b.fmfl:2:7"),
        ("equations:\n  y = min(x)", "type-mismatch b.fmfl:2:7"),
        ("equations:\n  y = x * dt", "unknown-reference b.fmfl:2:11"),
        ("init:\n  y = x", "schema b.fmfl:2:7"),
        ("equations:\n  gain = 1\n  y = gain", "schema b.fmfl:2:3"),
        ("equations:\n  t = y", "unknown-reference main.hwml.json:2:14"),
        (&deep, "limit b.fmfl:2:135"),
    ] {
        assert_eq!(run(text).places(), [expected], "{:.60}", text);
    }
}

#[test]
fn a_port_s_type_and_unit_are_checked_at_the_assignment() {
    for (port, code) in
        [(r#""type": "int""#, "type-mismatch"), (r#""units": "m""#, "unit-mismatch")]
    {
        let main = MAIN.replace(r#""type": "float""#, port).replace("3.0", r#"3.0, "units": "mm""#);
        let outcome = project(
            &[("main.hwml.json", &main[..]), ("b.fmfl", "equations:\n  y = x")],
            Options::default(),
        );
        assert_eq!(outcome.places(), [format!("{code} b.fmfl:2:7")]);
    }
}

#[test]
fn long_files_and_long_lines_are_not_nesting() {
    let text =
        format!("equations:\n{}  y = y{}", "  y = y + 1\n".repeat(10_000), " + 1".repeat(10_000));
    assert_eq!(run(text).value("b.y"), 20_000.0);
}
