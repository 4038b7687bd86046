//! Paths into the instances of a `count`: `cell[3].ok` is one signal, and `cell.ok` the array of all.
//!
//! A constant number leads straight to its instance. So `cell[index - 1].y` reads no other instance,
//! and a chain of them is no cycle.

use hwml_model::design::{Formula, Reference, ScopeId};
use hwml_model::diagnostic::{Code, Diagnostic};
use hwml_model::source::Span;
use hwml_model::syntax::{BinaryOp, ExprId, ExprKind, Path, Segment};

use super::Member;
use super::expand::{Expansion, Parsed};
use super::lookup::Miss;
use super::place::{Place, copy};
use crate::constants::Known;

/// What follows the name of the instances.
enum Step<'t> {
    Name(Segment<'t>),
    /// With its value, if that is constant.
    Index(Formula, Known, Span),
}

/// One such path.
struct Route<'a> {
    steps: Vec<Step<'a>>,
    is_prev: bool,
    /// All of it, in the text.
    span: Span,
    place: &'a Place<'a>,
}

impl Expansion<'_, '_, '_> {
    /// The instances that `path` leads to, and how many of its segments do that.
    pub fn instances_at(&self, path: &Path<'_>, place: &Place<'_>) -> Option<(ScopeId, usize)> {
        if !self.elaborator.has_counts || place.given(path).is_some() {
            return None;
        }
        match self.elaborator.lookup(place.from, path) {
            Err(Miss::Instances(group, used)) => Some((group, used)),
            _ => None,
        }
    }

    /// Adds the signals of the path that ends at the node `end`.
    pub fn instance_signals(
        &mut self,
        parsed: &Parsed<'_>,
        end: ExprId,
        place: &Place<'_>,
        into: &mut Formula,
    ) -> Option<ExprId> {
        let (mut steps, mut at) = (Vec::new(), end);
        let path = loop {
            let node = &parsed.nodes[at];
            at = match &node.kind {
                ExprKind::Field(whole, name) => {
                    steps.push(Step::Name(Segment { name, span: node.mark, after_slash: false }));
                    *whole
                }
                ExprKind::Index(whole, index) => {
                    let index = self.part(parsed, *index, place);
                    let known = match self.is_outline {
                        true => Known::Varies,
                        false => self.elaborator.value_of(self.home.scope, index.clone()),
                    };
                    steps.push(Step::Index(index, known, place.span(node.mark)));
                    *whole
                }
                _ => break parsed.reference_under(at)?,
            };
        };
        let (group, used) = self.instances_at(path, place)?;
        steps.extend(path.segments[used..].iter().rev().copied().map(Step::Name));
        steps.reverse();
        let route = Route { steps, is_prev: path.is_prev, span: parsed.nodes[end].span, place };
        let (signals, used) = self.follow(&route, group, 0, into)?;
        Some(route.steps[used..].iter().fold(signals, |whole, step| route.apply(step, whole, into)))
    }

    /// Adds what the steps from `at` on name in `scope`. Also gives the first step that is left.
    fn follow(
        &mut self,
        route: &Route<'_>,
        scope: ScopeId,
        at: usize,
        into: &mut Formula,
    ) -> Option<(ExprId, usize)> {
        let (count, span) =
            (self.elaborator.names[scope].instances.len(), route.place.span(route.span));
        let instance = |this: &Self, index: usize| this.elaborator.names[scope].instances[index];
        let index = match route.steps.get(at) {
            _ if count == 0 => return self.follow_names(route, scope, at, into),
            Some(Step::Index(_, Known::Broken, _)) => return None,
            Some(Step::Index(_, known, _)) if known.whole().is_some() => {
                let number = known.whole()?;
                if let Some(index) = usize::try_from(number).ok().filter(|&index| index < count) {
                    return self.follow(route, instance(self, index), at + 1, into);
                }
                let message = format!(
                    "there is no `{}[{number}]`",
                    self.elaborator.design.scopes[scope].path
                );
                let error = Diagnostic::new(Code::UnknownReference, span, message);
                self.missing_instances
                    .push(error.help(format!("the instances go from 0 to {}", count - 1)));
                return Some((into.push(ExprKind::Broken, span, span), route.steps.len()));
            }
            Some(index @ Step::Index(..)) => Some(index),
            Some(Step::Name(_)) | None => None,
        };
        let (mut elements, mut rest) = (Vec::new(), at);
        for number in 0..if self.is_outline { 1 } else { count } {
            let element;
            (element, rest) = self.follow(
                route,
                instance(self, number),
                at + usize::from(index.is_some()),
                into,
            )?;
            elements.push(element);
        }
        let all = into.push(ExprKind::Array(elements), span, span);
        Some((index.map_or(all, |index| route.apply(index, all, into)), rest))
    }

    /// As [`Self::follow`], in one instance.
    fn follow_names(
        &mut self,
        route: &Route<'_>,
        scope: ScopeId,
        at: usize,
        into: &mut Formula,
    ) -> Option<(ExprId, usize)> {
        self.spend(1);
        let name = |step: &Step<'_>| matches!(step, Step::Name(_));
        let steps =
            &route.steps[at..at + route.steps[at..].iter().take_while(|step| name(step)).count()];
        let own = Segment {
            name: &self.elaborator.design.scopes[scope].path,
            span: route.span,
            after_slash: false,
        };
        let mut path = Path { is_prev: route.is_prev, ups: 0, segments: vec![own] };
        path.segments.extend(steps.iter().filter_map(|step| match step {
            Step::Name(segment) => Some(*segment),
            Step::Index(..) => None,
        }));
        let from = route.place.from;
        let outcome = self.elaborator.walk(Member::Scope(scope), 1, &path.segments, from);
        self.elaborator.mention_outcome(&path.segments, 1, outcome);
        let miss = match outcome {
            _ if self.is_spent() => return None,
            Ok((reference @ Reference::Signal(id), used))
                if self.elaborator.is_in_reach(from.scope, reference) =>
            {
                let span = route.place.span(route.span);
                let reference = if route.is_prev { Reference::Prev(id) } else { reference };
                let signal = into.push(ExprKind::Reference(reference), span, span);
                let part = steps[used - 1..]
                    .iter()
                    .fold(signal, |whole, step| route.apply(step, whole, into));
                return Some((part, at + steps.len()));
            }
            Ok(_) => Miss::Isolated,
            Err(Miss::Instances(group, used)) => {
                return self.follow(route, group, at + used - 1, into);
            }
            Err(miss) => miss,
        };
        let error = self.elaborator.explain(miss, from.scope, &path, route.span)?;
        self.fail(error)
    }

    /// `formula` without the branches that name a missing instance and that a constant condition rules
    /// out, as in `index == 0 ? x : cell[index - 1].y`. Any other missing instance is reported.
    pub fn without_dead_branches(&mut self, mut formula: Formula) -> Formula {
        let mut is_broken = formula.nodes.parallel(false);
        for id in formula.nodes.ids() {
            let kind = formula.nodes[id].kind.clone();
            is_broken[id] = matches!(kind, ExprKind::Broken)
                || kind.operands().any(|operand| is_broken[operand]);
            let condition = match kind {
                ExprKind::Conditional(condition, ..)
                | ExprKind::Binary(BinaryOp::And | BinaryOp::Or, condition, _)
                    if is_broken[id] && !is_broken[condition] =>
                {
                    condition
                }
                _ => continue,
            };
            let known = self.elaborator.value_of(self.home.scope, formula.subtree(condition));
            match (kind, known.number().map(|number| number != 0.0)) {
                (ExprKind::Conditional(_, a, b), Some(holds)) => {
                    let taken = if holds { a } else { b };
                    (formula.nodes[id], is_broken[id]) =
                        (formula.nodes[taken].clone(), is_broken[taken]);
                }
                (ExprKind::Binary(op, ..), Some(holds)) if holds == (op == BinaryOp::Or) => {
                    (formula.nodes[id].kind, is_broken[id]) = (ExprKind::Bool(holds), false);
                }
                _ => {}
            }
        }
        let formula = formula.subtree(formula.root());
        let is_left = |error: &Diagnostic| {
            formula
                .nodes
                .iter()
                .any(|node| matches!(node.kind, ExprKind::Broken) && node.mark == error.span)
        };
        self.missing_instances.dedup_by_key(|error| error.span);
        self.reports.extend(self.missing_instances.drain(..).filter(is_left));
        formula
    }
}

impl Route<'_> {
    /// Adds the field or the element of `whole` that `step` names.
    fn apply(&self, step: &Step<'_>, whole: ExprId, into: &mut Formula) -> ExprId {
        let (kind, mark) = match step {
            Step::Name(field) => {
                (ExprKind::Field(whole, field.name.into()), self.place.span(field.span))
            }
            Step::Index(index, _, mark) => (ExprKind::Index(whole, copy(index, into)), *mark),
        };
        into.push(kind, self.place.span(self.span), mark)
    }
}
