//! `delay` and `window`. A short one is a chain of states, which proofs can follow. A long one is a
//! ring, which takes the same time to advance however long it is.

use hwml_model::design::{Reference, SignalId};
use hwml_model::diagnostic::{Code, Diagnostic};
use hwml_model::op::{Op, Scalar};
use hwml_model::program::{NodeId, StateId};
use hwml_model::syntax::{ExprId, ExprKind, Function};

use super::formula::Partial;
use super::frames::FrameId;
use super::{Lowering, Parts};

/// The most earlier values that are kept in a chain of states.
const LONGEST_CHAIN: usize = 4;

/// A `delay`'s write to its ring. The argument may be lowered after the call, so this waits until the end.
pub(super) struct LateStore {
    frame: FrameId,
    argument: SignalId,
    rings: Vec<StateId>,
    position: NodeId,
}

/// What is remembered: a value that is lowered already, or the signal that is a `delay`'s argument.
enum Source {
    Value(Parts),
    Signal(SignalId),
}

impl Lowering<'_> {
    pub(super) fn history(
        &mut self,
        at: &Partial<'_>,
        id: ExprId,
        function: Function,
        arguments: &[ExprId],
    ) -> Parts {
        let (ty, span) = (&at.types[id], at.span(id));
        let Some(length) = self.timing.length(self.signal, id) else { return self.placeholder(ty) };
        let (source, ages) = match at.formula.nodes[arguments[0]].kind {
            ExprKind::Reference(Reference::Prev(argument)) if function == Function::Delay => {
                (Source::Signal(argument), length..=length)
            }
            _ => (Source::Value(self.fit_to_keep(&at.values[arguments[0]])), 1..=length - 1),
        };
        let now = match source {
            Source::Value(ref value) => self.convert_all(value, ty, span),
            Source::Signal(argument) if length == 0 => return self.undelayed(argument, at, id),
            Source::Signal(_) => Parts::default(),
        };
        let (oldest, first) = (*ages.end(), &at.values[arguments[0]]);
        let scalars: Vec<Scalar> = first.iter().map(|&part| self.graph.ty(part)).collect();
        let past = match oldest <= LONGEST_CHAIN {
            true => self.chain(source, oldest).split_off(*ages.start() - 1),
            false => self.ring_of(source, &scalars, ages.clone()),
        };
        let mut past: Vec<Parts> =
            past.iter().map(|value| self.convert_all(value, ty, span)).collect();

        // A reset leaves a ring's slots as they are, and only forgets how many are filled.
        let start = match arguments.get(2) {
            Some(&start) => Some(self.first_value_of(at, start, id)),
            None if oldest > LONGEST_CHAIN && self.is_resettable() => {
                Some(past[0].iter().map(|&part| self.graph.zero_like(part)).collect())
            }
            None => None,
        };
        if let Some(start) = start {
            let filled = self.runs_up_to(oldest);
            for (value, age) in past.iter_mut().zip(ages) {
                let age = self.graph.int(age as i64);
                let is_filled = self.graph.binary(Op::IntGe, filled, age);
                *value = value
                    .iter()
                    .zip(start.iter().cycle())
                    .map(|(&kept, &start)| self.graph.select(is_filled, kept, start))
                    .collect();
            }
        }
        now.iter().chain(past.iter().flat_map(|value| value.iter())).copied().collect()
    }

    /// A `delay` of length zero.
    fn undelayed(&mut self, argument: SignalId, at: &Partial<'_>, id: ExprId) -> Parts {
        if self.values[argument].is_none() {
            let error = Diagnostic::new(
                Code::Cycle,
                at.span(id),
                "this `delay` is on a loop, which a length of zero cannot break",
            );
            self.report(error.help("make it at least one tick long"));
        }
        let value = self.read(argument);
        self.convert_all(&value, &at.types[id], at.span(id))
    }

    /// The argument `start` of the call `id`, as it was on the frame's first run.
    fn first_value_of(&mut self, at: &Partial<'_>, start: ExprId, id: ExprId) -> Parts {
        let value = self.convert_all(&at.values[start], &at.types[id], at.span(start));
        let (value, has_run) = (self.fit_to_keep(&value), self.has_run());
        let latch = |&now: &NodeId| {
            if self.graph.word(now).is_some() {
                return now;
            }
            let zero = self.graph.zero_like(now);
            let cell = self.cell("start", zero);
            let kept = self.recall(cell);
            let first = self.graph.select(has_run, kept, now);
            self.keep(cell, first);
            first
        };
        value.iter().map(latch).collect()
    }

    /// How often the frame has run before, up to `most`.
    fn runs_up_to(&mut self, most: usize) -> NodeId {
        let [zero, one, most] = [0, 1, most as i64].map(|value| self.graph.int(value));
        let cell = self.cell("filled", zero);
        let runs = self.recall(cell);
        let more = self.graph.binary(Op::IntAdd, runs, one);
        let next = self.graph.binary(Op::IntMin, more, most);
        self.keep(cell, next);
        runs
    }

    /// The values of 1 to `length` runs ago.
    fn chain(&mut self, source: Source, length: usize) -> Vec<Parts> {
        let (mut values, mut last) = match source {
            Source::Value(value) => (Vec::new(), value),
            Source::Signal(signal) => {
                let last = self.read_prev(signal);
                (vec![last.clone()], last)
            }
        };
        while values.len() < length {
            let earlier = |&part: &NodeId| {
                let zero = self.graph.zero_like(part);
                self.before("past", part, zero)
            };
            last = last.iter().map(earlier).collect();
            values.push(last.clone());
        }
        values
    }

    /// The values of each of `ages` runs ago. The newest slot moves down, so an older value lies further up.
    fn ring_of(
        &mut self,
        source: Source,
        scalars: &[Scalar],
        ages: std::ops::RangeInclusive<usize>,
    ) -> Vec<Parts> {
        let (rings, slots) = self.rings(scalars, *ages.end());
        let [zero, one, last] = [0, 1, slots as i64 - 1].map(|value| self.graph.int(value));
        let cell = self.lasting_cell("newest", zero);
        let newest = self.recall(cell);
        let (has_room, below) = (
            self.graph.binary(Op::IntGt, newest, zero),
            self.graph.binary(Op::IntSub, newest, one),
        );
        let position = self.graph.select(has_room, below, last);
        self.keep(cell, position);
        match source {
            Source::Value(value) => self.store(&rings, position, &value),
            Source::Signal(argument) => self.late_stores.push(LateStore {
                frame: self.frame,
                argument,
                rings: rings.clone(),
                position,
            }),
        }
        let of_age = |age: usize| {
            let offset = self.graph.int(age as i64 - 1);
            let position = self.graph.binary(Op::IntAdd, newest, offset);
            self.load(&rings, position)
        };
        ages.map(of_age).collect()
    }

    pub(super) fn close_late_stores(&mut self) {
        for LateStore { frame, argument, rings, position } in std::mem::take(&mut self.late_stores)
        {
            self.enter(frame);
            let value = self.read(argument);
            self.store(&rings, position, &value);
        }
    }
}
