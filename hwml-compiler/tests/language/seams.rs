//! What an editor needs of the compiler.

use crate::project::model;

const BROKEN: &str = "{\n  \"größe\": 2,\n  \"area\": { \"formula\": \"größe * breite\" }\n}";

#[test]
fn a_model_with_errors_keeps_its_design() {
    let compiled = model(BROKEN).0;
    assert!(compiled.program.is_none());
    let design = compiled.design.unwrap();
    let area = design.signals.last().unwrap();
    assert_eq!(Vec::from_iter(area.reads().map(|read| design.path(read))), ["größe"]);
}

#[test]
fn a_span_ends_just_past_its_last_character() {
    let compiled = model(BROKEN).0;
    let span = compiled.diagnostics[0].span;
    let (start, end) = (compiled.sources.place(span), compiled.sources.end_place(span));
    assert_eq!([start.line, start.column, end.line, end.column], [3, 33, 3, 39]);
}
