//! `--junit`: one test suite for the model, with a test case for each test.

use hwml_sim::notice::{Notice, Place};

use super::outcome::{Outcome, Verdict};
use crate::markup::{Escaped, put};

fn in_full(Notice { message, help, place, .. }: &Notice) -> String {
    let Place { file, line, column, .. } = &**place;
    let file = file.as_deref().unwrap_or_default();
    format!(
        "{file}:{}:{}: {message}\n{}\n",
        line.unwrap_or(1),
        column.unwrap_or(1),
        help.as_deref().unwrap_or_default()
    )
}

pub fn document(title: &str, outcomes: &[Outcome]) -> String {
    let title = Escaped(title);
    let failures = Verdict::Failed.count(outcomes);
    // A test that was stopped has not passed, and a CI system takes a skipped one for harmless.
    let errors = Verdict::Stopped.count(outcomes);
    let time: f64 = outcomes.iter().map(|outcome| outcome.time.as_secs_f64()).sum();
    let counts = format!(
        "name=\"{title}\" tests=\"{}\" failures=\"{failures}\" errors=\"{errors}\" time=\"{time:.3}\"",
        outcomes.len()
    );
    let mut xml = format!(
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites {counts}>\n  <testsuite {counts}>\n"
    );
    for outcome in outcomes {
        let (name, time) = (Escaped(outcome.name()), outcome.time.as_secs_f64());
        put!(xml, "    <testcase name=\"{name}\" classname=\"{title}\" time=\"{time:.3}\">\n");
        if let Some(first) = outcome.failures.first() {
            let all: String = outcome.failures.iter().map(in_full).collect();
            let message = Escaped(&first.message);
            put!(
                xml,
                "      <failure type=\"test-failed\" message=\"{message}\">{}</failure>\n",
                Escaped(&all)
            );
        } else if outcome.verdict() == Verdict::Stopped {
            xml += "      <error type=\"stopped\" message=\"the test was stopped before its last run\"/>\n";
        }
        let spreads: String =
            outcome.spreads().map(|(name, spread)| format!("\n{name}: {spread}")).collect();
        put!(
            xml,
            "      <system-out>{}</system-out>\n    </testcase>\n",
            Escaped(&(outcome.tally() + &spreads))
        );
    }
    xml + "  </testsuite>\n</testsuites>\n"
}
