//! Messages as `--message-format json` prints them, one object on a line.

use hwml_compiler::diagnostic::{Diagnostic, Edit, Fix, Severity};
use hwml_compiler::source::Sources;
use hwml_sim::notice::{Notice, Place};
use serde_json::{Map, Value, json};

pub fn of_diagnostic(diagnostic: &Diagnostic, sources: &Sources) -> String {
    let Diagnostic { severity, code, message, help, span, fixes, .. } = diagnostic;
    let head = head(*severity == Severity::Error, code.name(), message, help.as_deref());
    let mut line = located(head, &Place::of(*span, sources));
    let edit = |Edit { span, text }| {
        let mut edit = located(Map::new(), &Place::of(span, sources));
        edit["text"] = text.into();
        edit
    };
    let fix = |fix: &Fix| json!({ "title": fix.title, "edits": Vec::from_iter(fix.edits(sources).into_iter().map(edit)) });
    line["fixes"] = fixes.iter().map(fix).collect();
    line.to_string()
}

pub fn of_notice(Notice { topic, message, help, place }: &Notice) -> String {
    located(head(topic.is_error(), topic.code(), message, help.as_deref()), place).to_string()
}

fn head(is_error: bool, code: &str, message: &str, help: Option<&str>) -> Map<String, Value> {
    let severity = if is_error { "error" } else { "warning" };
    let entries = [
        ("severity", json!(severity)),
        ("code", json!(code)),
        ("message", json!(message)),
        ("help", json!(help)),
    ];
    entries.into_iter().map(|(key, value)| (key.to_owned(), value)).collect()
}

fn located(mut object: Map<String, Value>, place: &Place) -> Value {
    let (end_line, end_column) = place.end.unzip();
    let entries = [
        ("file", json!(place.file)),
        ("line", json!(place.line)),
        ("column", json!(place.column)),
        ("endLine", json!(end_line)),
        ("endColumn", json!(end_column)),
    ];
    object.extend(entries.map(|(key, value)| (key.to_owned(), value)));
    Value::Object(object)
}
