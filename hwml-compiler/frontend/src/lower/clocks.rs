//! What each frame knows of time: its `dt` and `time`, and the step that its timers count.

use hwml_model::op::{Op, Scalar};
use hwml_model::program::{Clock, NodeId, NodeKind};
use hwml_rt::wide::NANOS;

use super::Lowering;
use super::graph::Graph;

#[derive(Clone, Copy)]
pub(super) struct FrameClock {
    pub dt: NodeId,
    pub time: NodeId,
    /// Whether `dt` and `step` come from measured steps, and so may differ from the period.
    pub is_measured: NodeId,
    /// What one run adds to a timer.
    pub step: NodeId,
    /// A timer's units in one period. It is a whole number, so that counting periods is exact.
    pub units_per_period: f64,
    pub hertz: f64,
    /// The ticks from one run to the next, unless a frame around it runs several times in a tick.
    ticks_per_run: Option<u32>,
    /// Whether a formula has read `dt`, and its period has been checked against the profile.
    pub is_period_checked: bool,
}

impl FrameClock {
    /// The clock of the whole tick. A timer's unit is a nanosecond, or as near as makes a period whole.
    pub fn of_ticks(graph: &mut Graph, hertz: f64) -> Self {
        let [dt, time] =
            [Clock::Dt, Clock::Time].map(|clock| graph.add(NodeKind::Clock(clock), Scalar::Real));
        let is_measured = graph.add(NodeKind::Clock(Clock::IsMeasured), Scalar::Bool);
        let units_per_period = (NANOS as f64 / hertz).round().clamp(1.0, 1e15);
        let mut measured = graph.unary(Op::ToNanos, dt);
        let per_second = (units_per_period * hertz).round() as i64;
        if per_second != NANOS {
            let per_second = graph.wide(per_second);
            measured = graph.binary(Op::Rescale, measured, per_second);
        }
        let period = graph.wide(units_per_period as i64);
        let step = graph.select(is_measured, measured, period);
        Self {
            dt,
            time,
            is_measured,
            step,
            units_per_period,
            hertz,
            ticks_per_run: Some(1),
            is_period_checked: false,
        }
    }

    pub fn units_per_second(&self) -> f64 {
        self.units_per_period * self.hertz
    }
}

impl Lowering<'_> {
    /// Makes `clock` that of a frame which runs once in `count` runs of the current one. Returns whether it is due.
    pub(super) fn slow_down(&mut self, clock: &mut FrameClock, count: u32) -> NodeId {
        clock.ticks_per_run = clock.ticks_per_run.map(|ticks| ticks.saturating_mul(count));
        let phase = match clock.ticks_per_run {
            Some(ticks) => self.graph.add(NodeKind::Clock(Clock::Phase(ticks)), Scalar::Int),
            None => self.count_round("phase", count),
        };
        let zero = self.graph.int(0);
        let is_due = self.graph.binary(Op::IntEq, phase, zero);

        clock.hertz /= f64::from(count);
        clock.units_per_period *= f64::from(count);
        clock.is_measured = self.gather("is_measured", Op::Or, clock.is_measured, is_due);
        (clock.dt, clock.step) = (
            self.gather("dt", Op::Add, clock.dt, is_due),
            self.gather("step", Op::WideAdd, clock.step, is_due),
        );
        is_due
    }

    /// Makes the current frame's steps its exact period, unless they are measured. A sum of
    /// periods would be rounded, and the bounds could not tell that it is constant.
    pub(super) fn prefer_period(&mut self) {
        let mut clock = self.frames[self.frame].clock;
        let (period, sum) = (self.graph.wide(clock.units_per_period as i64), clock.dt);
        clock.step = self.graph.select(clock.is_measured, clock.step, period);
        self.set_dt(&mut clock, sum);
        self.frames[self.frame].clock = clock;
    }

    /// The total of `value` by `op` since the run after `is_due` was last true.
    fn gather(&mut self, purpose: &'static str, op: Op, value: NodeId, is_due: NodeId) -> NodeId {
        let zero = self.graph.zero(op.operand());
        let cell = self.cell(purpose, zero);
        let so_far = self.recall(cell);
        let total = self.graph.binary(op, so_far, value);
        let next = self.graph.select(is_due, zero, total);
        self.keep(cell, next);
        total
    }

    /// Makes `clock` that of a frame which runs `count` times in each run of the current one. Its
    /// timers add the same step, in units that are `count` times smaller.
    pub(super) fn speed_up(&mut self, clock: &mut FrameClock, count: u32) {
        (clock.hertz, clock.ticks_per_run) = (clock.hertz * f64::from(count), None);
        let count = self.graph.real(count.into());
        let share = self.graph.binary(Op::Div, clock.dt, count);
        self.set_dt(clock, share);
    }

    fn set_dt(&mut self, clock: &mut FrameClock, measured: NodeId) {
        let period = self.graph.real(1.0 / clock.hertz);
        (clock.dt, clock.is_period_checked) =
            (self.graph.select(clock.is_measured, measured, period), false);
        self.graph.set_steady(clock.dt, period);
    }

    /// Makes `time` in the current frame that of its `run` within the tick.
    pub(super) fn move_time_on(&mut self, run: NodeId) {
        let FrameClock { dt, time, .. } = self.frames[self.frame].clock;
        let run = self.graph.unary(Op::IntToReal, run);
        let passed = self.graph.binary(Op::Mul, run, dt);
        self.frames[self.frame].clock.time = self.graph.binary(Op::Add, time, passed);
    }

    /// A count of the current frame's runs modulo `count`, which no reset touches.
    pub(super) fn count_round(&mut self, purpose: &'static str, count: u32) -> NodeId {
        let [zero, one, last] = [0, 1, i64::from(count) - 1].map(|value| self.graph.int(value));
        let cell = self.lasting_cell(purpose, zero);
        let now = self.recall(cell);
        let (has_more, following) =
            (self.graph.binary(Op::IntLt, now, last), self.graph.binary(Op::IntAdd, now, one));
        let next = self.graph.select(has_more, following, zero);
        self.keep(cell, next);
        now
    }

    pub(super) fn dt(&mut self) -> NodeId {
        if self.is_checked
            && !std::mem::replace(&mut self.frames[self.frame].clock.is_period_checked, true)
        {
            self.check_period();
        }
        self.frames[self.frame].clock.dt
    }
}
