//! Turns buffers and patterns into signals. A stream is a small scope, whose formulas are written
//! in the module around it.

use std::sync::Arc;

use hwml_model::design::{
    Buffer, Definition, FeedKind, Formula, ROOT, Reference, Role, ScopeId, ScopeKind, SignalId,
    Type,
};
use hwml_model::source::{Name, SourceStr, Span};
use hwml_model::syntax::{
    BinaryOp, BufferDecl, Entry, ExprId, ExprKind, Function, Label, Literal, LiteralKind,
    PatternDecl, SignalDecl, StepEnd,
};

use super::lookup::Viewpoint;
use super::{Elaborator, Member};

/// The `step` of a pattern that is not playing.
const IDLE: i64 = -1;

/// The declaration of a part of the stream at `span`.
fn part(name: &str, ty: Option<&str>, span: Span) -> SignalDecl {
    let named = |text: &str| Name { text: text.into(), span };
    SignalDecl { type_name: ty.map(named), ..SignalDecl::built(named(name)) }
}

/// The declaration of a part of `stream` that holds an item.
fn item_part(name: &str, stream: &SignalDecl) -> SignalDecl {
    SignalDecl {
        type_name: stream.type_name.clone(),
        unit: stream.unit.clone(),
        ..part(name, None, stream.name.span)
    }
}

fn leaf(into: &mut Formula, kind: ExprKind<Reference>, span: Span) -> ExprId {
    into.push(kind, span, span)
}

impl<'p> Elaborator<'p, '_> {
    pub(super) fn add_stream(
        &mut self,
        parent: ScopeId,
        stream: &Arc<SignalDecl>,
        entry: &'p Entry,
    ) {
        let scope = self.add_child(parent, &stream.name, ScopeKind::Stream);
        let counter = |name: &str| part(name, Some("int"), stream.name.span);
        if let Entry::Buffer(..) = entry {
            for decl in [item_part("item", stream), counter("count"), counter("dropped")] {
                self.add_member(scope, &Arc::new(decl), Role::Cell);
            }
        } else {
            self.names[scope].result = Some(self.add_signal(scope, stream, Role::Result));
            let value = Some(Literal { kind: LiteralKind::Int(IDLE), span: stream.name.span });
            self.add_member(scope, &Arc::new(SignalDecl { value, ..counter("step") }), Role::Cell);
        }
        self.streams.push((scope, entry));
    }

    pub(super) fn define_streams(&mut self) {
        for (scope, entry) in std::mem::take(&mut self.streams) {
            match entry {
                Entry::Buffer(stream, buffer) => _ = self.define_buffer(scope, stream, buffer),
                Entry::Pattern(stream, pattern) => {
                    _ = self.define_pattern(scope, stream.name.span, pattern)
                }
                Entry::Cell(_)
                | Entry::Component(..)
                | Entry::Module(..)
                | Entry::Use(..)
                | Entry::Machine(..) => {}
            }
        }
    }

    fn stream_part(&self, scope: ScopeId, name: &str) -> Option<SignalId> {
        match self.names[scope].members.get(name)? {
            Member::Signal(id) => Some(*id),
            Member::Scope(_) => None,
        }
    }

    fn around(&self, stream: ScopeId) -> ScopeId {
        self.design.scopes[stream].parent.unwrap_or(ROOT)
    }

    fn define_buffer(
        &mut self,
        scope: ScopeId,
        stream: &Arc<SignalDecl>,
        buffer: &BufferDecl,
    ) -> Option<()> {
        let (from, span, item) =
            (Viewpoint::of(self.around(scope)), stream.name.span, self.stream_part(scope, "item")?);
        let items = Definition::Formula(self.formula(from, buffer.items.as_ref()?));
        let capacity = self.add_helper(scope, part("items", None, span), items);
        let mut condition = |name: &str, text: &Option<SourceStr>, otherwise: bool| {
            let formula =
                text.as_ref().map_or(Formula::leaf(ExprKind::Bool(otherwise), span), |text| {
                    self.formula(from, text)
                });
            self.add_helper(
                scope,
                part(name, Some("bool"), span),
                Definition::Feed(FeedKind::Computed, formula),
            )
        };
        let (when, take) = (
            condition("when", &buffer.when, buffer.put.is_some()),
            condition("take", &buffer.take, false),
        );
        let value = match &buffer.put {
            Some(text) => self.formula(from, text),
            None => {
                self.design.signals[item].declared_type.get_or_insert(Type::FLOAT);
                Formula::leaf(ExprKind::Reference(Reference::Signal(item)), span)
            }
        };
        let put = self.add_helper(
            scope,
            SignalDecl { bits: stream.bits, ..item_part("put", stream) },
            Definition::Formula(value),
        );
        self.design.signals[put].conditions.push(when);

        // Each signal is as the tick began, so it reads the helpers as `prev.` does.
        for (name, function) in [
            ("item", Function::BufferItem),
            ("count", Function::BufferCount),
            ("dropped", Function::BufferDropped),
        ] {
            let mut formula = Formula::default();
            let reads = [
                Reference::Prev(put),
                Reference::Prev(when),
                Reference::Prev(take),
                Reference::Signal(capacity),
            ];
            let arguments = reads.map(|read| leaf(&mut formula, ExprKind::Reference(read), span));
            leaf(&mut formula, ExprKind::Call(function, arguments.into()), span);
            let id = self.stream_part(scope, name)?;
            self.design.signals[id].definition = Definition::Formula(formula);
        }
        let (is_pushed, is_popped) = (buffer.put.is_none(), buffer.take.is_none());
        self.design.buffers.push(Buffer {
            scope,
            decl: stream.clone(),
            item,
            capacity,
            put,
            when,
            take,
            is_pushed,
            is_popped,
        });
        Some(())
    }

    /// A pattern is three signals: whether it moves on, the step that it is then at, and that step's item.
    fn define_pattern(&mut self, scope: ScopeId, span: Span, pattern: &PatternDecl) -> Option<()> {
        let (outer, step, item) =
            (self.around(scope), self.stream_part(scope, "step")?, self.names[scope].result?);
        let last = pattern.steps.len().checked_sub(1)?;

        let moves_on = self.by_step(Reference::Prev(step), pattern, span, |this, at, into| {
            match pattern.steps.get(at).map(|step| &step.end) {
                Some(StepEnd::Tick) | None => leaf(into, ExprKind::Bool(true), span),
                Some(StepEnd::For(text)) => {
                    let length = this.append(outer, text, into);
                    leaf(into, ExprKind::Call(Function::For, vec![length]), text.span)
                }
                Some(StepEnd::Until(text)) => this.append(outer, text, into),
            }
        });
        let moves_on = self.add_helper(
            scope,
            part("moves_on", Some("bool"), span),
            Definition::Feed(FeedKind::Computed, moves_on),
        );

        let mut next = Formula::default();
        let moves = leaf(&mut next, ExprKind::Reference(Reference::Signal(moves_on)), span);
        let following = self.following_step(outer, step, last, pattern, &mut next);
        let stays = leaf(&mut next, ExprKind::Reference(Reference::Prev(step)), span);
        leaf(&mut next, ExprKind::Conditional(moves, following, stays), span);
        self.design.signals[step].definition = Definition::Formula(next);

        let value = self.by_step(Reference::Signal(step), pattern, span, |this, at, into| {
            match (pattern.steps.get(at), &pattern.idle) {
                (Some(step), _) => this.append(outer, &step.item, into),
                (None, Some(idle)) => this.append(outer, idle, into),
                // `false` is the zero that fits every type of number.
                (None, None) if pattern.start.is_some() => leaf(into, ExprKind::Bool(false), span),
                // It is never idle, so any item will do that has the right type.
                (None, None) => leaf(into, ExprKind::Reference(Reference::Prev(item)), span),
            }
        });
        self.design.signals[item].definition = Definition::Formula(value);
        Some(())
    }

    /// Adds `0 <= prev.step < last ? prev.step + 1 : start ? 0 : -1`.
    fn following_step(
        &mut self,
        outer: ScopeId,
        step: SignalId,
        last: usize,
        pattern: &PatternDecl,
        into: &mut Formula,
    ) -> ExprId {
        let span = self.design.signals[step].span();
        let with_step = |into: &mut Formula, op: BinaryOp, number: i64| {
            let [step, number] =
                [ExprKind::Reference(Reference::Prev(step)), ExprKind::Int(number)]
                    .map(|kind| leaf(into, kind, span));
            leaf(into, ExprKind::Binary(op, step, number), span)
        };
        let [is_playing, has_more] = [(BinaryOp::Ge, 0), (BinaryOp::Lt, last as i64)]
            .map(|(op, number)| with_step(into, op, number));
        let mut conditions =
            vec![leaf(into, ExprKind::Binary(BinaryOp::And, is_playing, has_more), span)];
        let mut values = vec![with_step(into, BinaryOp::Add, 1)];
        conditions.extend(pattern.start.as_ref().map(|start| self.append(outer, start, into)));
        values.push(leaf(into, ExprKind::Int(0), span));
        values.extend(pattern.start.as_ref().map(|_| leaf(into, ExprKind::Int(IDLE), span)));
        into.push_choices(&conditions, &values, span, span)
    }

    /// A `match` on `step`. `arm` adds the value for each step, and then the one for a pattern that is idle.
    fn by_step(
        &mut self,
        step: Reference,
        pattern: &PatternDecl,
        span: Span,
        mut arm: impl FnMut(&mut Self, usize, &mut Formula) -> ExprId,
    ) -> Formula {
        let labels = (0..pattern.steps.len() as i64).map(Label::Int).chain([Label::Rest]);
        let arms: Arc<Vec<_>> = Arc::new(labels.map(|label| vec![(label, span)]).collect());
        let mut formula = Formula::default();
        let subject = leaf(&mut formula, ExprKind::Reference(step), span);
        let one = |at: usize| {
            (
                leaf(&mut formula, ExprKind::Case(subject, arms.clone(), at), span),
                arm(self, at, &mut formula),
            )
        };
        let (cases, values): (Vec<ExprId>, Vec<ExprId>) = (0..arms.len()).map(one).unzip();
        formula.push_choices(&cases, &values, span, span);
        formula
    }
}
