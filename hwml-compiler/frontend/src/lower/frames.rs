//! Lowers `_schedule`. A *frame* is the whole tick, a scope that does not always run, or a scope
//! that runs several times. A scope may be the last two, one inside the other.
//!
//! Signals are computed inside their frame. A value that leaves a conditional frame becomes
//! `runs ? value : held`, so the program stays plain data flow, which the bounds can follow.

use hwml_model::design::{ROOT, ScopeId, ScopeSchedule, SignalId};
use hwml_model::ids::id;
use hwml_model::op::{Op, Scalar};
use hwml_model::program::{NodeId, Region, RegionId, RegionKind, WHOLE, decisive};

use super::Lowering;
use super::clocks::FrameClock;
use super::graph::Graph;
use crate::timing::Pace;

id! {
    /// A position in `Lowering::frames`. The first is the whole tick.
    pub(super) struct FrameId;
}

pub(super) struct Frame {
    pub parent: Option<FrameId>,
    pub scope: ScopeId,
    /// Where its operations go.
    pub region: RegionId,
    pub kind: FrameKind,
    pub clock: FrameClock,
    /// Whether it has run since the start or the last reset, once something has asked.
    pub has_run: Option<NodeId>,
    /// For a repeated frame, the witnesses of the checks inside it.
    witnesses: Vec<NodeId>,
}

#[derive(Clone, Copy)]
pub(super) enum FrameKind {
    Whole,
    /// Both are `bool`s of the frame around it.
    Conditional {
        runs: NodeId,
        reset: NodeId,
    },
    /// `restarts` is true on the first run after a frame around it has been reset.
    Repeated {
        is_first_run: NodeId,
        restarts: NodeId,
    },
}

impl Frame {
    pub fn root(graph: &mut Graph, tick_rate: f64) -> Self {
        let clock = FrameClock::of_ticks(graph, tick_rate);
        Self {
            parent: None,
            scope: ROOT,
            region: WHOLE,
            kind: FrameKind::Whole,
            clock,
            has_run: None,
            witnesses: Vec::new(),
        }
    }
}

impl Lowering<'_> {
    pub(super) fn enter(&mut self, frame: FrameId) {
        (self.frame, self.graph.region) = (frame, self.frames[frame].region);
    }

    /// Does `work` in `frame`, and then returns to the current one.
    pub(super) fn within<T>(&mut self, frame: FrameId, work: impl FnOnce(&mut Self) -> T) -> T {
        let current = self.frame;
        self.enter(frame);
        let result = work(self);
        self.enter(current);
        result
    }

    /// As [`Self::within`], in the frame around `frame`.
    pub(super) fn around<T>(&mut self, frame: FrameId, work: impl FnOnce(&mut Self) -> T) -> T {
        self.within(self.frames[frame].parent.unwrap_or_default(), work)
    }

    /// A frame and those around it, innermost first.
    pub(super) fn outward(&self, frame: FrameId) -> impl Iterator<Item = FrameId> + Clone {
        std::iter::successors(Some(frame), |&frame| self.frames[frame].parent)
    }

    pub(super) fn contains(&self, outer: FrameId, inner: FrameId) -> bool {
        self.outward(inner).any(|frame| frame == outer)
    }

    /// The frame that computes a signal. Parameters and literals belong to none but the whole tick.
    pub(super) fn frame_of(&self, id: SignalId) -> FrameId {
        let signal = &self.design.signals[id];
        let mut scopes =
            self.design.schedules_around(signal.scope).filter(|_| !signal.conditions.is_empty());
        scopes.find_map(|(scope, _)| self.scope_frames.get(&scope).copied()).unwrap_or_default()
    }

    /// Whether the current frame, or one around it, does not always run.
    pub(super) fn is_conditional(&self) -> bool {
        self.outward(self.frame).any(|frame| matches!(self.frames[frame].kind, FrameKind::Conditional { runs, .. } if self.graph.word(runs) != Some(1)))
    }

    /// Whether the current frame, or one around it, can be reset.
    pub(super) fn is_resettable(&self) -> bool {
        self.outward(self.frame).any(|frame| matches!(self.frames[frame].kind, FrameKind::Conditional { reset, .. } if self.graph.word(reset) != Some(0)))
    }

    /// Makes the frames of `scope` inside the current frame, now that its schedule's signals are lowered.
    pub(super) fn open_frames(&mut self, scope: ScopeId) {
        let (ScopeSchedule { when, reset, .. }, pace) =
            (self.design.schedules[&scope], self.timing.rates[scope].pace);
        let [mut runs, reset] =
            [(when, true), (reset, false)].map(|(signal, otherwise)| match signal {
                Some(signal) => self.read(signal)[0],
                None => self.graph.bool(otherwise),
            });
        let mut clock = self.frames[self.frame].clock;
        if let Pace::Slower(count) = pace {
            let is_due = self.slow_down(&mut clock, count);
            runs = self.graph.binary(Op::And, is_due, runs);
        }
        if self.graph.word(runs) != Some(1) || self.graph.word(reset) != Some(0) {
            let region = self.graph.word(runs).is_none().then_some(RegionKind::When(runs));
            self.push_frame(scope, region, FrameKind::Conditional { runs, reset }, clock);
        }
        match pace {
            Pace::Same => {}
            Pace::Slower(_) => self.prefer_period(),
            Pace::Faster(count) => self.open_repeated(scope, count, clock),
        }
        self.scope_frames.insert(scope, self.frame);
    }

    fn open_repeated(&mut self, scope: ScopeId, count: u32, mut clock: FrameClock) {
        let [never, always] = [false, true].map(|value| self.graph.bool(value));
        let mut was_reset = never;
        if self.is_resettable() {
            let flag = self.cell("was_reset", always);
            self.states[flag.state].initial = never;
            was_reset = self.recall(flag);
            self.keep(flag, never);
        }
        self.speed_up(&mut clock, count);
        let kind = FrameKind::Repeated { is_first_run: never, restarts: never };
        self.push_frame(scope, Some(RegionKind::Repeat { count, stop: never }), kind, clock);

        let (run, zero) = (self.count_round("run", count), self.graph.int(0));
        let is_first_run = self.graph.binary(Op::IntEq, run, zero);
        let restarts = self.graph.binary(Op::And, was_reset, is_first_run);
        self.frames[self.frame].kind = FrameKind::Repeated { is_first_run, restarts };
        self.move_time_on(run);
    }

    /// Adds a frame inside the current one, and enters it.
    fn push_frame(
        &mut self,
        scope: ScopeId,
        region: Option<RegionKind>,
        kind: FrameKind,
        clock: FrameClock,
    ) {
        let outer = self.graph.region;
        let region = region.map_or(outer, |kind| {
            self.graph.regions.push(Region { scope, parent: Some(outer), kind })
        });
        let frame = self.frames.push(Frame {
            parent: Some(self.frame),
            scope,
            region,
            kind,
            clock,
            has_run: None,
            witnesses: Vec::new(),
        });
        self.enter(frame);
    }

    /// The witness of a check in the current frame, as the whole tick sees it: a frame that does not run cannot fault.
    pub(super) fn witness_outside(&mut self, mut witness: NodeId) -> NodeId {
        for frame in Vec::from_iter(self.outward(self.frame)) {
            match self.frames[frame].kind {
                FrameKind::Conditional { runs, .. } => witness = self.only_if(frame, runs, witness),
                FrameKind::Repeated { .. } => self.frames[frame].witnesses.push(witness),
                FrameKind::Whole => {}
            }
        }
        witness
    }

    /// Whether a `bool` of the current frame is true on any of its runs in this tick.
    pub(super) fn on_any_run(&mut self, mut value: NodeId) -> NodeId {
        for frame in Vec::from_iter(self.outward(self.frame)) {
            value = match self.frames[frame].kind {
                FrameKind::Conditional { runs, .. } => self.only_if(frame, runs, value),
                FrameKind::Repeated { is_first_run, .. } => self.within(frame, |this| {
                    let never = this.graph.bool(false);
                    let so_far = this.cell("outside", never);
                    let earlier =
                        this.graph.select(is_first_run, never, this.states[so_far.state].read);
                    let any = this.graph.binary(Op::Or, earlier, value);
                    this.keep(so_far, any);
                    any
                }),
                FrameKind::Whole => value,
            }
        }
        value
    }

    /// `value` of the conditional `frame` if that `runs`, and else zero or false.
    fn only_if(&mut self, frame: FrameId, runs: NodeId, value: NodeId) -> NodeId {
        self.around(frame, |this| match this.graph.ty(value) {
            Scalar::Bool => this.graph.binary(Op::And, runs, value),
            ty => {
                let zero = this.graph.zero(ty);
                this.graph.select(runs, value, zero)
            }
        })
    }

    /// Tells each repeated region when to stop.
    pub(super) fn close_frames(&mut self) {
        for frame in self
            .frames
            .ids()
            .filter(|&frame| !self.frames[frame].witnesses.is_empty())
            .collect::<Vec<_>>()
        {
            self.enter(frame);
            let witnesses = decisive(&self.graph.nodes, &self.frames[frame].witnesses, |_| true);
            let tests =
                Vec::from_iter(witnesses.into_iter().map(|witness| self.graph.fails(witness)));
            let failed = self.graph.join(Op::Or, &tests);
            let failed = self.in_own_region(failed);
            if let RegionKind::Repeat { stop, .. } =
                &mut self.graph.regions[self.frames[frame].region].kind
            {
                *stop = failed;
            }
        }
        self.enter(FrameId::default());
    }

    /// `value`, as a node of the current region itself.
    pub(super) fn in_own_region(&mut self, value: NodeId) -> NodeId {
        if self.graph.node_regions[value] == self.graph.region {
            value
        } else {
            self.graph.copy_here(value)
        }
    }
}
