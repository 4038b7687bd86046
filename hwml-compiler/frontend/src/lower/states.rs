//! The values that are kept from one run of a frame to the next, and how signals are read across frames.

use hwml_model::design::{Definition, FeedKind, Role, SignalId};
use hwml_model::op::{Op, Scalar};
use hwml_model::program::{NodeId, NodeKind, State, StateId, WHOLE, outward};

use super::frames::{FrameId, FrameKind};
use super::{Lowering, Parts};
use crate::constants::Known;

/// One scalar that a frame remembers.
#[derive(Clone, Copy)]
pub(super) struct Cell {
    pub state: StateId,
    /// What a reset puts it back to; `None` if resets leave it alone.
    start: Option<NodeId>,
}

impl Lowering<'_> {
    /// A new cell of the current frame, which starts at the constant `start`.
    pub(super) fn cell(&mut self, purpose: &'static str, start: NodeId) -> Cell {
        Cell { start: Some(start), ..self.lasting_cell(purpose, start) }
    }

    /// As [`Self::cell`], for one that no reset touches.
    pub(super) fn lasting_cell(&mut self, purpose: &'static str, start: NodeId) -> Cell {
        let state = self.add_state(self.signal, 0, self.graph.ty(start));
        (self.states[state].initial, self.states[state].purpose) = (start, Some(purpose));
        Cell { state, start: None }
    }

    fn add_state(&mut self, signal: SignalId, part: usize, ty: Scalar) -> StateId {
        let read = self.graph.add(NodeKind::Prev(self.states.next_id()), ty);
        let home = self.frames[self.home_of(self.frame)].region;
        self.states.push(State {
            signal,
            part,
            read,
            initial: read,
            next: read,
            settable: None,
            purpose: None,
            home,
            ring: None,
        })
    }

    /// The nearest frame from `frame` outward that stores its states after each of its runs.
    fn home_of(&self, frame: FrameId) -> FrameId {
        self.outward(frame)
            .find(|&frame| !matches!(self.frames[frame].kind, FrameKind::Conditional { .. }))
            .unwrap_or_default()
    }

    /// What `cell` holds as the current frame begins its run, after any reset.
    pub(super) fn recall(&mut self, cell: Cell) -> NodeId {
        let stored = self.states[cell.state].read;
        match (self.frames[self.frame].kind, cell.start) {
            (FrameKind::Conditional { reset, .. }, Some(start)) => {
                self.around(self.frame, |this| {
                    let outer = this.recall(cell);
                    this.graph.select(reset, start, outer)
                })
            }
            (FrameKind::Repeated { restarts, .. }, Some(start)) => {
                self.graph.select(restarts, start, stored)
            }
            (FrameKind::Whole, _) | (_, None) => stored,
        }
    }

    /// Has `cell` keep `value` whenever the current frame runs.
    pub(super) fn keep(&mut self, cell: Cell, value: NodeId) {
        match self.frames[self.frame].kind {
            FrameKind::Conditional { runs, .. } => {
                let held = self.recall(cell);
                self.around(self.frame, |this| {
                    let either = this.graph.select(runs, value, held);
                    this.keep(cell, either);
                })
            }
            FrameKind::Repeated { .. } => self.states[cell.state].next = self.in_own_region(value),
            FrameKind::Whole => self.states[cell.state].next = value,
        }
    }

    /// `value` as it was on the current frame's run before, and at first `start`.
    pub(super) fn before(&mut self, purpose: &'static str, value: NodeId, start: NodeId) -> NodeId {
        let cell = self.cell(purpose, start);
        self.keep(cell, value);
        self.recall(cell)
    }

    /// Whether the current frame has run before, since the start or its last reset.
    pub(super) fn has_run(&mut self) -> NodeId {
        if let Some(known) = self.frames[self.frame].has_run {
            return known;
        }
        let [never, always] = [false, true].map(|value| self.graph.bool(value));
        let has_run = self.before("has_run", always, never);
        *self.frames[self.frame].has_run.insert(has_run)
    }

    /// A signal's value in this tick, as the current frame sees it.
    pub(super) fn read(&mut self, id: SignalId) -> Parts {
        let mut value = match &self.values[id] {
            _ if self.is_before_start => return self.first_value(id),
            Some(value)
                if self.frames.len() == 1 || *self.constants.of_signal(id) != Known::Varies =>
            {
                return value.clone();
            }
            Some(value) => value.clone(),
            None => return self.placeholder(self.types.of_signal(id)),
        };
        let left =
            self.outward(self.frame_of(id)).take_while(|&frame| !self.contains(frame, self.frame));
        for frame in Vec::from_iter(left) {
            value = match self.frames[frame].kind {
                FrameKind::Conditional { runs, .. }
                    if self.design.signals[id].role == Role::Assertion =>
                {
                    self.around(frame, |this| {
                        let rests = this.graph.unary(Op::Not, runs);
                        value.iter().map(|&holds| this.graph.binary(Op::Or, rests, holds)).collect()
                    })
                }
                FrameKind::Conditional { runs, .. } => {
                    let held = self.within(frame, |this| this.read_prev(id));
                    self.around(frame, |this| {
                        value
                            .iter()
                            .zip(held.iter())
                            .map(|(&now, &held)| this.graph.select(runs, now, held))
                            .collect()
                    })
                }
                FrameKind::Repeated { .. } => self.within(frame, |this| {
                    value.iter().map(|&part| this.of_last_run(part)).collect()
                }),
                FrameKind::Whole => value,
            };
        }
        value
    }

    /// A value of the current, repeated frame, for those outside it. It is a copy, so that what they
    /// compute from it is never taken for the same operation inside.
    fn of_last_run(&mut self, value: NodeId) -> NodeId {
        let region = match self.graph.nodes[value].kind {
            NodeKind::Prev(state) => self.states[state].home,
            _ => self.graph.node_regions[value],
        };
        let varies = region != WHOLE
            && outward(&self.graph.regions, region).any(|around| around == self.graph.region);
        if varies { self.graph.copy_here(value) } else { value }
    }

    /// `prev.` of a signal: what the current frame saw of it on its own run before.
    pub(super) fn read_prev(&mut self, signal: SignalId) -> Parts {
        if let Some(constant) = self.varied_prev(signal) {
            return constant;
        }
        let (own, mut reader) = (self.frame_of(signal), self.frame);
        // From a faster scope, an outside signal's `prev.` is that of the scope around it.
        let left = self.outward(self.frame).take_while(|&frame| !self.contains(frame, own));
        if let Some(repeated) = left
            .filter(|&frame| matches!(self.frames[frame].kind, FrameKind::Repeated { .. }))
            .last()
        {
            reader = self
                .outward(repeated)
                .find(|&frame| self.frames[frame].scope != self.frames[repeated].scope)
                .unwrap_or_default();
        }
        // A signal inside the reader's frame changes only when that runs, so one state serves all such readers.
        let keeper = if self.contains(reader, own) { self.home_of(reader) } else { reader };
        self.within(reader, |this| {
            if !this.previous.contains_key(&(signal, keeper)) {
                let scalars = this.types.of_signal(signal).scalars().into_iter().enumerate();
                let cells = scalars
                    .map(|(part, ty)| Cell { state: this.add_state(signal, part, ty), start: None })
                    .collect();
                this.previous.insert((signal, keeper), cells);
                this.open_states.push((signal, keeper));
            }
            this.cells_of(signal, keeper).into_iter().map(|cell| this.recall(cell)).collect()
        })
    }

    /// The cells behind a `prev.`, with their start values if the current frame can be reset.
    fn cells_of(&mut self, signal: SignalId, keeper: FrameId) -> Vec<Cell> {
        let mut cells = self.previous[&(signal, keeper)].clone();
        if self.is_resettable() {
            cells
                .iter_mut()
                .zip(self.start_of(signal).iter())
                .for_each(|(cell, &start)| cell.start = Some(start));
        }
        cells
    }

    /// Gives each `prev.` its first and its next value, now that every signal has one.
    pub(super) fn close_states(&mut self) {
        let mut closed = 0;
        while let Some(&(signal, keeper)) = self.open_states.get(closed) {
            self.enter(keeper);
            let (first, next) = (self.start_of(signal), self.read(signal));
            for (part, cell) in self.cells_of(signal, keeper).into_iter().enumerate() {
                self.states[cell.state].initial = first[part];
                self.keep(cell, next[part]);
            }
            closed += 1;
        }
        self.enter(FrameId::default());
    }

    /// What a signal's `prev.` starts at. It may be asked in the middle of another formula.
    fn start_of(&mut self, id: SignalId) -> Parts {
        let interrupted = (
            self.signal,
            self.is_checked,
            self.is_before_start,
            std::mem::take(&mut self.branches),
        );
        (self.signal, self.is_checked, self.is_before_start) = (id, false, true);
        let first = self.first_value(id);
        (self.signal, self.is_checked, self.is_before_start, self.branches) = interrupted;
        first
    }

    fn first_value(&mut self, id: SignalId) -> Parts {
        self.refuse_varied_start(id);
        let (signal, ty) = (&self.design.signals[id], self.types.of_signal(id));
        let derived = match (&signal.definition, self.types.of_nodes(id)) {
            _ if signal.role == Role::Parameter => self.values[id].clone(),
            (Definition::Feed(FeedKind::From, from), Some(nodes)) if id == self.signal => {
                Some(self.defined_by(from, nodes))
            }
            _ => None,
        };
        let derived =
            derived.filter(|parts| parts.iter().all(|&part| self.graph.word(part).is_some()));
        derived.unwrap_or_else(|| self.value_or_zero(signal.decl.value.as_ref(), ty))
    }
}
