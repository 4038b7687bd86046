//! Copies a parsed formula with its names resolved. On the way it expands comprehensions, `len()`,
//! calls of `_functions`, and paths into the instances of a `count`.

use hwml_model::design::{Formula, Role, Type};
use hwml_model::diagnostic::{Code, Diagnostic};
use hwml_model::sorting::Sorting;
use hwml_model::source::{MAX_DEPTH, MAX_SIGNALS, SourceStr, Span};
use hwml_model::syntax::{Expr, ExprId, ExprKind, Form, Function, Path, parse_formula};
use rustc_hash::{FxHashMap, FxHashSet};

use super::Elaborator;
use super::lookup::Viewpoint;
use super::place::{Given, Place};

pub(super) type Parsed<'t> = Expr<Path<'t>>;

/// The work on one formula.
pub(super) struct Expansion<'e, 'p, 'd> {
    pub elaborator: &'e mut Elaborator<'p, 'd>,
    /// Where the formula itself stands.
    pub home: Viewpoint,
    /// Whether each part is copied just once, to see what it names, and no signal is added.
    pub is_outline: bool,
    pub reports: Vec<Diagnostic>,
    /// The errors for instances that do not exist. They count only if their branch can be taken.
    pub missing_instances: Vec<Diagnostic>,
}

impl<'e, 'p, 'd> Expansion<'e, 'p, 'd> {
    pub fn new(elaborator: &'e mut Elaborator<'p, 'd>, home: Viewpoint, is_outline: bool) -> Self {
        Self { elaborator, home, is_outline, reports: Vec::new(), missing_instances: Vec::new() }
    }

    pub fn formula(mut self, place: Place<'_>, text: &SourceStr) -> (Formula, Vec<Diagnostic>) {
        let parsed =
            parse_formula(text, &self.elaborator.oracle(place.from.scope), &mut self.reports);
        let mut formula = Formula::default();
        if parsed.nodes.ids().all(|id| !self.is_expanded(&parsed, id, &place)) {
            parsed.copy_into(&mut formula, |path, span, into| {
                self.elaborator.push_reference(&place, path, span, into, &mut self.reports)
            });
            return (formula, self.reports);
        }
        let was_spent = self.is_spent();
        self.copy(&parsed, parsed.root(), &place, &mut formula);
        if self.is_spent() {
            self.reports.extend((!was_spent).then(|| too_large(text.span)));
            formula = Formula::leaf(ExprKind::Broken, text.span);
        } else if !self.missing_instances.is_empty() {
            formula = self.without_dead_branches(formula);
        }
        (formula, self.reports)
    }

    /// Whether the node `id` is more than a copy of its operands.
    fn is_expanded(&self, parsed: &Parsed<'_>, id: ExprId, place: &Place<'_>) -> bool {
        match &parsed.nodes[id].kind {
            ExprKind::Call(function, _) => function.form() == Form::Expanded,
            ExprKind::Reference(path) => self.instances_at(path, place).is_some(),
            _ => false,
        }
    }

    /// Whether the model's expansions have passed the limit.
    pub fn is_spent(&self) -> bool {
        self.elaborator.expanded > MAX_SIGNALS
    }

    pub fn spend(&mut self, nodes: usize) {
        self.elaborator.expanded = self.elaborator.expanded.saturating_add(nodes as u64);
    }

    /// The part of `parsed` under `root`, as a formula of its own.
    pub fn part(&mut self, parsed: &Parsed<'_>, root: ExprId, place: &Place<'_>) -> Formula {
        let mut formula = Formula::default();
        self.copy(parsed, root, place, &mut formula);
        formula
    }

    /// Adds the part of `parsed` under `root` to `into`.
    pub fn copy(
        &mut self,
        parsed: &Parsed<'_>,
        root: ExprId,
        place: &Place<'_>,
        into: &mut Formula,
    ) -> ExprId {
        let (ids, chains) = self.to_copy(parsed, root, place);
        let mut moved: FxHashMap<ExprId, ExprId> = FxHashMap::default();
        for id in ids {
            let node = &parsed.nodes[id];
            let (span, mark) = (place.span(node.span), place.span(node.mark));
            if self.is_spent() {
                return into.push(ExprKind::Broken, span, mark);
            }
            let made = match &node.kind {
                _ if chains.contains(&id) => self.instance_signals(parsed, id, place, into),
                ExprKind::Call(function, arguments) if function.form() == Form::Expanded => {
                    self.call(parsed, (id, *function, arguments), place, into)
                }
                kind => {
                    let before = into.nodes.len();
                    let made = match kind.with_operands(|operand| moved[&operand]) {
                        Ok(kind) => into.push(kind, span, mark),
                        Err(path) => self.elaborator.push_reference(
                            place,
                            path,
                            node.mark,
                            into,
                            &mut self.reports,
                        ),
                    };
                    self.spend(if place.depth > 0 { into.nodes.len() - before } else { 0 });
                    Some(made)
                }
            };
            let made = made.unwrap_or_else(|| into.push(ExprKind::Broken, span, mark));
            into.nodes[made].span = span;
            moved.insert(id, made);
        }
        moved[&root]
    }

    /// The nodes under `root` in order, short of the operands of those that are expanded. Also gives
    /// the ones among them that end a path into the instances of a `count`.
    fn to_copy(
        &self,
        parsed: &Parsed<'_>,
        root: ExprId,
        place: &Place<'_>,
    ) -> (Vec<ExprId>, FxHashSet<ExprId>) {
        let (mut ids, mut chains) = (FxHashSet::default(), FxHashSet::default());
        let mut pending = vec![(root, true)];
        while let Some((id, ends_path)) = pending.pop() {
            if !ids.insert(id) {
                continue;
            }
            if ends_path
                && parsed
                    .reference_under(id)
                    .is_some_and(|path| self.instances_at(path, place).is_some())
            {
                chains.insert(id);
                continue;
            }
            match parsed.nodes[id].kind {
                ExprKind::Call(function, _) if function.form() == Form::Expanded => {}
                ExprKind::Field(whole, _) => pending.push((whole, false)),
                ExprKind::Index(whole, index) => pending.extend([(whole, false), (index, true)]),
                ref kind => pending.extend(kind.operands().map(|operand| (operand, true))),
            }
        }
        let mut ids = Vec::from_iter(ids);
        ids.order();
        (ids, chains)
    }

    fn call(
        &mut self,
        parsed: &Parsed<'_>,
        (id, function, arguments): (ExprId, Function, &[ExprId]),
        place: &Place<'_>,
        into: &mut Formula,
    ) -> Option<ExprId> {
        let node = &parsed.nodes[id];
        let (span, mark) = (place.span(node.span), place.span(node.mark));
        if place.depth >= MAX_DEPTH {
            let message =
                format!("calls and comprehensions nest more than {MAX_DEPTH} levels deep");
            return self.fail(
                Diagnostic::new(Code::Limit, mark, message).help("give a part a cell of its own"),
            );
        }
        let place = &Place { depth: place.depth + 1, ..place.clone() };
        let kind = match function {
            Function::Own => return self.own_call(parsed, arguments, span, place, into),
            Function::Comprehension => {
                ExprKind::Array(self.comprehension(parsed, arguments, place, into)?)
            }
            _ if self.is_outline => {
                ExprKind::Array(vec![self.copy(parsed, arguments[0], place, into)])
            }
            _ => {
                let array = self.part(parsed, arguments[0], place);
                ExprKind::Int(self.length(array)? as i64)
            }
        };
        Some(into.push(kind, span, mark))
    }

    pub fn fail<T>(&mut self, error: Diagnostic) -> Option<T> {
        self.reports.push(error);
        None
    }

    fn length(&mut self, array: Formula) -> Option<usize> {
        let (span, named) =
            (array.span(), array.only_reference().and_then(|reference| reference.signal()));
        match self.elaborator.type_of(self.home.scope, array) {
            Type::Array(array) => Some(array.length),
            Type::Broken => None,
            other => {
                let signals = &self.elaborator.design.signals;
                let error = match named
                    .map(|id| &signals[id])
                    .filter(|signal| signal.role == Role::Parameter)
                {
                    Some(parameter) => {
                        let message = format!(
                            "the parameter `{}` has a scalar where it needs an array",
                            parameter.name()
                        );
                        Diagnostic::new(Code::BadParam, parameter.value_span(), message)
                            .also(span, "its length is read here")
                    }
                    None => Diagnostic::new(
                        Code::TypeMismatch,
                        span,
                        format!("`len` needs an array, and has `{other}`"),
                    ),
                };
                self.fail(
                    error.help("`[a, b]` is a vector, and `[[a, b], [c, d]]` a matrix of two rows"),
                )
            }
        }
    }

    /// The elements of `[element for name in from..to]`.
    fn comprehension(
        &mut self,
        parsed: &Parsed<'_>,
        arguments: &[ExprId],
        place: &Place<'_>,
        into: &mut Formula,
    ) -> Option<Vec<ExprId>> {
        let &[element, name, from, to] = arguments else { return None };
        let mut inner = place.clone();
        inner.names.push((parsed.reference_under(name)?.segments[0].name, Given::Anything));
        if self.is_outline {
            let parts = [(from, place), (to, place), (element, &inner)];
            return Some(parts.map(|(part, place)| self.copy(parsed, part, place, into)).into());
        }
        let range = place.span(parsed.nodes[from].span.to(parsed.nodes[to].span));
        let [from, to] = [from, to].map(|end| self.end_of_range(parsed, end, place));
        let (from, to) = from.zip(to)?;
        if from >= to {
            let error = Diagnostic::new(
                Code::TypeMismatch,
                range,
                format!("`{from}..{to}` is empty, and an array cannot be"),
            );
            return self
                .fail(error.help("the second number is left out, so `0..3` gives 0, 1 and 2"));
        }
        // Each element costs at least this, so a huge range is refused before it is begun.
        self.spend(to.abs_diff(from) as usize);
        let mut elements = Vec::new();
        for counter in from..to {
            if self.is_spent() {
                return None;
            }
            inner.names.last_mut()?.1 = Given::Number(counter);
            let before = self.reports.len();
            elements.push(self.copy(parsed, element, &inner, into));
            if self.reports[before..].iter().any(|report| report.code.is_always_error()) {
                return None;
            }
        }
        Some(elements)
    }

    fn end_of_range(&mut self, parsed: &Parsed<'_>, end: ExprId, place: &Place<'_>) -> Option<i64> {
        let formula = self.part(parsed, end, place);
        let span = formula.span();
        let known = self.elaborator.value_of(self.home.scope, formula);
        known.whole().or_else(|| {
            let (message, help) = known.count("the end of a range", 0).err()?;
            self.fail(Diagnostic::new(Code::TypeMismatch, span, message).help(help))
        })
    }
}

fn too_large(span: Span) -> Diagnostic {
    Diagnostic::new(Code::Limit, span, "the model's formulas expand to more than 1,000,000 terms")
        .label("the limit is passed in here")
        .help("work on whole arrays in place of a comprehension, and give a long argument a cell of its own")
}
