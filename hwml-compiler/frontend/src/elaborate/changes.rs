//! Gives a constant, a parameter or an input another value, for a test or for `--set`.

use std::sync::Arc;

use hwml_model::design::{Definition, FeedKind, ROOT, Reference, Role, SignalId, Type};
use hwml_model::diagnostic::{Code, Diagnostic, Diagnostics};
use hwml_model::source::{SourceStr, Sources, Span, parse_document};
use hwml_model::syntax::{ExprKind, Literal, LiteralKind, Operand, Reader};
use rustc_hash::FxHashSet;

use super::Elaborator;
use super::lookup::Viewpoint;

/// These are read before any formula is.
const FIXED_SETTINGS: &[&str] = &[
    "allowInfinity",
    "allowNaN",
    "firstDt",
    "logLevel",
    "maxTickTime",
    "seed",
    "simMode",
    "tickRate",
];

/// A signal, or a part of one, that can be given a value.
pub(super) struct Target {
    pub signal: SignalId,
    pub steps: Vec<Step>,
    /// Where it is named.
    pub span: Span,
}

/// One step from a compound value to a part of it.
#[derive(PartialEq)]
pub(super) enum Step {
    Field(Arc<str>),
    Index(usize),
}

impl Target {
    /// What follows the signal's path: nothing, `[0]` or `.kp`.
    pub fn part(&self) -> String {
        let spelt = |step: &Step| match step {
            Step::Field(name) => format!(".{name}"),
            Step::Index(index) => format!("[{index}]"),
        };
        self.steps.iter().map(spelt).collect()
    }
}

/// Reads the caller's `path=value` texts. A list or an object is JSON.
pub(super) fn read(
    texts: &[String],
    sources: &mut Sources,
    diagnostics: &mut Diagnostics,
) -> Vec<(SourceStr, Operand)> {
    let change = |text: &String| {
        let (path, value) = text.split_once('=').unwrap_or((text, ""));
        let [(_, path), (file, value)] = [path.trim(), value.trim()].map(|text| {
            let file = sources.add("--set", text);
            (file, SourceStr::verbatim(text, Span::new(file, 0..text.len())))
        });
        if !value.text.starts_with(['[', '{', '"']) {
            return Some((path, Operand::Formula(value)));
        }
        let document = parse_document(sources, file, diagnostics)?;
        Some((path, Reader::new(diagnostics).operand(document.root())?))
    };
    texts.iter().filter_map(change).collect()
}

/// `whole` with `value` at the end of `steps`; `None` if it has no such part.
fn replaced(whole: Option<&Literal>, steps: &[Step], value: Literal) -> Option<Literal> {
    let Some((step, rest)) = steps.split_first() else { return Some(value) };
    let span = value.span;
    let kind = match (step, whole.map(|whole| &whole.kind)) {
        (&Step::Index(index), Some(LiteralKind::Array(items))) => {
            let mut items = items.to_vec();
            items[index] = replaced(Some(items.get(index)?), rest, value)?;
            LiteralKind::Array(items.into())
        }
        (Step::Field(name), Some(LiteralKind::Object(fields))) => {
            let mut fields = fields.to_vec();
            match fields.iter_mut().find(|(own, _)| own.text == *name) {
                Some((_, field)) => *field = replaced(Some(field), rest, value)?,
                None => fields.push((
                    hwml_model::source::Name { text: name.clone(), span },
                    replaced(None, rest, value)?,
                )),
            }
            LiteralKind::Object(fields.into())
        }
        _ => return None,
    };
    Some(Literal { kind, span })
}

impl Elaborator<'_, '_> {
    /// Makes the caller's changes, which are all to constants and parameters.
    pub(super) fn change_constants(&mut self, changes: &[(SourceStr, Operand)]) {
        for (path, value) in changes {
            let Some(target) = self.target(path) else { continue };
            if self.design.signals[target.signal].is_external {
                let message = format!("`{}` is an input, and no constant", path.text);
                self.report(ROOT, Diagnostic::new(Code::UnknownReference, path.span, message));
            } else if let Some(value) = self.value_for(&target, value) {
                self.give(&target, value);
            }
        }
    }

    /// What `path` names, if it can be given a value.
    pub(super) fn target(&mut self, path: &SourceStr) -> Option<Target> {
        let from = Viewpoint { is_feeding: true, sees_nodes: true, ..Viewpoint::of(ROOT) };
        let formula = Some(self.formula(from, path)).filter(|formula| !formula.is_broken())?;
        let (mut at, mut steps) = (formula.root(), Vec::new());
        let signal = loop {
            match &formula.nodes[at].kind {
                &ExprKind::Reference(Reference::Signal(signal)) => break Some(signal),
                ExprKind::Field(whole, name) => {
                    steps.insert(0, Step::Field(name.clone()));
                    at = *whole;
                }
                &ExprKind::Index(whole, index) => {
                    let ExprKind::Int(index @ 0..) = formula.nodes[index].kind else { break None };
                    steps.insert(0, Step::Index(index as usize));
                    at = whole;
                }
                _ => break None,
            }
        };
        let (why, help) = match signal {
            None => ("is not the path of a signal", "name a constant, a parameter or an input"),
            Some(signal) => match self.refusal(signal) {
                None => return Some(Target { signal, steps, span: path.span }),
                Some(refusal) => refusal,
            },
        };
        let message = format!("`{}` cannot be given a value: it {why}", path.text);
        self.report(ROOT, Diagnostic::new(Code::Schema, path.span, message).help(help));
        None
    }

    /// Why `id` cannot be given a value, and what to do instead.
    fn refusal(&self, id: SignalId) -> Option<(&'static str, &'static str)> {
        let signal = &self.design.signals[id];
        if signal.role == Role::Setting && FIXED_SETTINGS.contains(&signal.name()) {
            Some(("says how the model runs", "change it in the model's file"))
        } else if self.design.linkages.iter().any(|section| section.position(id).is_some()) {
            Some(("is solved by a linkage", "change one of the numbers that the linkage reads"))
        } else if signal.is_external || self.is_constant(id) {
            None
        } else if signal.decl.state {
            let help = "name a constant that it reads; its start can be one, with a `type` and `\"value\": \"start\"`";
            Some(("is computed in each tick", help))
        } else {
            let help = "name a constant, a parameter or an external input that it reads";
            Some(("is computed in each tick", help))
        }
    }

    /// Whether nothing that `id` follows from changes from tick to tick.
    fn is_constant(&self, id: SignalId) -> bool {
        let (mut pending, mut seen) = (vec![id], FxHashSet::from_iter([id]));
        while let Some(id) = pending.pop() {
            let signal = &self.design.signals[id];
            if signal.is_external {
                return false;
            }
            for node in signal.formula().into_iter().flat_map(|formula| &formula.nodes) {
                match node.kind {
                    ExprKind::Reference(Reference::Signal(read)) => {
                        pending.extend(seen.insert(read).then_some(read))
                    }
                    ExprKind::Reference(Reference::Constant(_)) => {}
                    ExprKind::Reference(_) => return false,
                    ExprKind::Call(function, _) if function.has_memory() => return false,
                    _ => {}
                }
            }
        }
        true
    }

    /// Keeps an input a `float`, whatever it is given, unless its declaration says otherwise.
    pub(super) fn pin_type(&mut self, id: SignalId) {
        let signal = &mut self.design.signals[id];
        let default = signal.decl.value.as_ref().map(|default| &default.kind);
        let is_number = matches!(default, None | Some(LiteralKind::Int(_) | LiteralKind::Float(_)));
        if signal.is_external && is_number {
            signal.declared_type.get_or_insert(Type::FLOAT);
        }
    }

    /// The whole value that `id` has in the files, if they spell it out.
    pub(super) fn written_value(&self, id: SignalId) -> Option<&Literal> {
        let signal = &self.design.signals[id];
        match &signal.definition {
            Definition::Literal(value) => Some(value),
            Definition::External | Definition::Feed(FeedKind::Simulated, _) => {
                signal.decl.value.as_ref()
            }
            Definition::Formula(_) | Definition::Feed(..) | Definition::Broken => None,
        }
    }

    pub(super) fn give(&mut self, target: &Target, value: Literal) {
        self.pin_type(target.signal);
        let no_fields = Literal { kind: LiteralKind::Object([].into()), span: value.span };
        let signal = &self.design.signals[target.signal];
        let of_type = match &signal.declared_type {
            _ if signal.formula().is_some() && !signal.is_external => None,
            Some(Type::Struct(_)) if !signal.is_external => Some(&no_fields),
            Some(Type::Array(array)) => array.default.as_ref(),
            _ => None,
        };
        let written = self.written_value(target.signal).or(of_type);
        let Some(whole) = replaced(written, &target.steps, value) else {
            let path = self.design.path(target.signal);
            let message =
                format!("the model gives `{path}` no value with a part `{}`", target.part());
            let help = "name a part that it has, or give the whole value as a list or an object";
            return self
                .report(ROOT, Diagnostic::new(Code::Schema, target.span, message).help(help));
        };
        let signal = &mut self.design.signals[target.signal];
        // A constant's `value` is also where its `prev.` starts. An input's default stays.
        if matches!(signal.definition, Definition::Literal(_))
            && !matches!(signal.role, Role::Input | Role::Parameter)
        {
            Arc::make_mut(&mut signal.decl).value = Some(whole.clone());
        }
        signal.definition = Definition::Literal(whole);
    }
}
