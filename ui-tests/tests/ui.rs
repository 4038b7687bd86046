//! Pins what `cargo build` prints. After a change of wording, run with `TRYBUILD=overwrite`, and
//! read the difference.

use hwml_compiler::diagnostic::Code;

#[test]
fn messages_are_as_pinned() {
    trybuild::TestCases::new().compile_fail("cases/*.rs");
}

#[test]
fn every_code_has_a_case_and_a_section() {
    for name in Code::ALL.iter().map(|code| code.name()) {
        let pinned = std::fs::read_to_string(format!("cases/{name}.stderr")).unwrap_or_default();
        assert!(pinned.contains(&format!("[{name}] ")), "cases/{name}.rs must show `{name}`");
        let manual = include_str!("../../docs/diagnostics.md");
        assert!(
            manual.contains(&format!("### `{name}`")),
            "docs/diagnostics.md must explain `{name}`"
        );
    }
}
