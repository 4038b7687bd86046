//! `_tests`.

use std::sync::Arc;

use super::classify::is_sound_cell;
use super::keys::Keys;
use super::signal::Kind;
use super::{Reader, description, is_annotation};
use crate::diagnostic::{Code, Diagnostic, near_miss};
use crate::source::SourceStr;
use crate::source::document::{Content, Node};
use crate::syntax::{
    Body, CheckDecl, Demand, Operand, SignalDecl, SpreadDecl, TestDecl, split_amount,
};
use crate::unit_system::Unit;

const KEYS: &[&str] = &[
    "input",
    "duration",
    "ticks",
    "sim",
    "set",
    "vary",
    "runs",
    "measure",
    "always",
    "eventually",
    "finally",
];
/// The columns that every table of runs has.
const COLUMNS: &[&str] = &["test", "run", "passed"];
const TEST: &str = "{ \"duration\": \"2 s\", \"finally\": { \"settled\": \"abs(error) < 1\" } }";
const SPREADS: &str = "[8, 16]`, `{ \"normal\": [12, 1.5] }` or `{ \"each\": [8, 12, 16] }";

/// Whether an entry called `_tests` is the section. A cell or a module may have that name too.
pub(super) fn is_section(node: Node<'_>) -> bool {
    // `input` is also a key of cells.
    let is_test_key = |(key, _): (Node<'_>, Node<'_>)| near_miss(key.key(), &KEYS[1..]).is_some();
    let mut tests = node.entries().filter(|&(key, value)| !is_annotation(key.key(), value));
    node.is_object()
        && !is_sound_cell(node)
        && (tests.clone().any(|(_, test)| test.entries().any(is_test_key))
            || tests.all(|(_, test)| test.is_object() && test.entries().len() == 0))
}

impl Reader<'_> {
    /// The tests of a file's top level.
    pub fn tests_of(&mut self, module: Node<'_>) -> Vec<Arc<TestDecl>> {
        let section = module.get("_tests").filter(|&section| is_section(section));
        section.map(|section| self.tests(section)).unwrap_or_default()
    }

    /// The tests of a `_tests` section, but for those with errors.
    pub fn tests(&mut self, node: Node<'_>) -> Vec<Arc<TestDecl>> {
        let entries = self.entries(node, "`_tests`", &format!("{{ \"step\": {TEST} }}"));
        entries.into_iter().filter_map(|(key, value)| self.test(key, value)).collect()
    }

    /// Nothing could run the tests of a module that is written inside another.
    pub(super) fn warn_of_inner_tests(&mut self, module: Node<'_>) {
        let found =
            module.entries().find(|&(key, tests)| key.key() == "_tests" && is_section(tests));
        if let Some((key, _)) = found {
            let message = "these `_tests` never run: only a file's top level has tests";
            let warning = Diagnostic::new(Code::UnknownKey, key.span(), message);
            self.diagnostics.push(warning.help("move them there, and name signals by their paths"));
        }
    }

    fn test(&mut self, key: Node<'_>, node: Node<'_>) -> Option<Arc<TestDecl>> {
        let before = self.errors;
        let keys = self.strict_keys(node, KEYS, "a test", TEST);
        let set = self.named(&keys, "set").into_iter();
        let vary = self.named(&keys, "vary").into_iter();
        let measures = self.named(&keys, "measure").into_iter();
        let test = TestDecl {
            name: key.name(),
            span: key.span().to(node.span()),
            desc: description(node),
            duration: keys.get("duration").and_then(|node| self.duration(node)),
            ticks: self.count(&keys, "ticks"),
            input: self.string(&keys, "input", "bench.csv").map(Node::name),
            sim: keys.get("sim").map(|_| self.flag(&keys, "sim")),
            set: set
                .filter_map(|(key, node)| Some((key.source_str(), self.operand(node)?)))
                .collect(),
            vary: vary
                .filter_map(|(key, node)| Some((key.source_str(), self.spread(node)?)))
                .collect(),
            runs: self.count(&keys, "runs").unwrap_or(1),
            measures: measures.filter_map(|(key, node)| self.measure(key, node)).collect(),
            checks: Demand::ALL.into_iter().flat_map(|demand| self.checks(&keys, demand)).collect(),
        };
        if self.errors == before {
            self.require_substance(key, &test);
            self.require_distinct_columns(&test);
        }
        (self.errors == before).then(|| Arc::new(test))
    }

    fn require_substance(&mut self, key: Node<'_>, test: &TestDecl) {
        if test.checks.is_empty() && test.measures.is_empty() {
            let message = format!("the test `{}` checks and measures nothing", key.key());
            self.schema(key, message, "give it `always`, `eventually`, `finally` or `measure`");
        } else if test.duration.is_none() && test.ticks.is_none() && test.input.is_none() {
            let message = format!("the test `{}` has no length", key.key());
            self.schema(key, message, "give it a `duration`, `ticks`, or a trace as `input`");
        }
    }

    fn require_distinct_columns(&mut self, test: &TestDecl) {
        let varied = test.vary.iter().map(|(path, _)| (&*path.text, path.span));
        let measured = test.measures.iter().map(|decl| (&*decl.name.text, decl.name.span));
        let mut taken = rustc_hash::FxHashSet::from_iter(COLUMNS.iter().copied());
        for (name, span) in varied.chain(measured).filter(|&(name, _)| !taken.insert(name)) {
            let message = format!("the table of runs already has a column `{name}`");
            let help =
                "rename the measure, or put the file's stem before a varied path: `main.run`";
            self.error(Diagnostic::new(Code::Schema, span, message).help(help));
        }
    }

    fn duration(&mut self, node: Node<'_>) -> Option<f64> {
        let in_seconds = |(number, unit): (f64, &str)| {
            let from = Unit::parse(if unit.is_empty() { "s" } else { unit }).ok()?;
            Some(from.conversion_to(&Unit::parse("s").ok()?).ok()?.apply(number))
        };
        let seconds = match node.content() {
            Content::Int(seconds) => Some(seconds as f64),
            Content::Float(seconds) => Some(seconds),
            Content::Text(text) => split_amount(text).and_then(in_seconds),
            Content::Null | Content::Bool(_) | Content::Array | Content::Object => None,
        };
        let seconds = seconds.filter(|&seconds| seconds > 0.0 && seconds.is_finite());
        if seconds.is_none() {
            self.schema(node, "`duration` must be a time above zero", "write it as `\"2.5 s\"`");
        }
        seconds
    }

    fn count(&mut self, keys: &Keys<'_>, key: &str) -> Option<u64> {
        let node = keys.get(key)?;
        match node.content() {
            Content::Int(count @ 1..) => Some(count as u64),
            Content::Float(count) if count.fract() == 0.0 && (1.0..9e18).contains(&count) => {
                Some(count as u64)
            }
            _ => {
                let message = format!("`{key}` must be a whole number of at least 1");
                self.schema(node, message, format!("write it as `\"{key}\": 100`"));
                None
            }
        }
    }

    fn spread(&mut self, node: Node<'_>) -> Option<SpreadDecl> {
        if node.content() == Content::Array {
            return self.pair(node, "an interval", "[low, high]").map(SpreadDecl::Uniform);
        }
        let before = self.errors;
        let keys = node
            .is_object()
            .then(|| self.strict_keys(node, &["normal", "each"], "an entry of `vary`", SPREADS));
        match keys.map(|keys| (keys.get("normal"), keys.get("each"))) {
            Some((Some(pair), None)) => {
                self.pair(pair, "`normal`", "[mean, deviation]").map(SpreadDecl::Normal)
            }
            Some((None, Some(list))) if list.items().len() > 0 => {
                let choices = Vec::from_iter(list.items().map(|item| self.operand(item)));
                choices.into_iter().collect::<Option<_>>().map(SpreadDecl::Each)
            }
            _ if self.errors > before => None,
            _ => {
                let message = "this does not say which values to take";
                self.schema(node, message, format!("write it as `{SPREADS}`"));
                None
            }
        }
    }

    fn pair(&mut self, node: Node<'_>, what: &str, form: &str) -> Option<[Operand; 2]> {
        let Ok(pair) = <[Node<'_>; 2]>::try_from(Vec::from_iter(node.items())) else {
            let help = format!("write `{form}`; for a list of values, write `{{ \"each\": […] }}`");
            self.schema(node, format!("{what} must be a list of two numbers"), help);
            return None;
        };
        let [first, second] = pair.map(|item| self.operand(item));
        Some([first?, second?])
    }

    fn measure(&mut self, key: Node<'_>, node: Node<'_>) -> Option<Arc<SignalDecl>> {
        let (name, before) = (self.identifier(key), self.errors);
        let decl = match node.is_object() {
            true => Arc::unwrap_or_clone(self.signal(name, node, Kind::Cell)),
            false => SignalDecl::new(
                name,
                Body::Formula(self.formula(node, "a measure", "max(prev.peak, force)")?),
            ),
        };
        if matches!(key.key(), "time" | "tick" | "dt") {
            let message =
                format!("a measure called `{}` would hide the clock from the test", key.key());
            self.schema(key, message, "give it another name, such as `arrival`");
        } else if !matches!(decl.body, Body::Formula(_)) && self.errors == before {
            self.schema(node, "a measure must have a formula", "give it `\"formula\": \"…\"`");
        }
        Some(Arc::new(SignalDecl { state: true, target: None, ..decl }))
    }

    fn checks(&mut self, keys: &Keys<'_>, demand: Demand) -> Vec<CheckDecl> {
        let entries = self.named(keys, demand.name());
        let check = |(key, node): (Node<'_>, Node<'_>)| {
            let formula: SourceStr = self.formula(node, "a check", "abs(error) < 1")?;
            Some(CheckDecl { name: key.name(), demand, formula })
        };
        entries.into_iter().filter_map(check).collect()
    }
}
