//! Timers. Each counts its frame's steps in a 64-bit integer, so it is exact in every profile.

use hwml_model::diagnostic::{Code, Diagnostic};
use hwml_model::op::{Op, Scalar};
use hwml_model::profile::RealType;
use hwml_model::program::NodeId;
use hwml_model::syntax::{BinaryOp, ExprId, PERIOD_TOLERANCE};

use super::calculator::Operand;
use super::formula::Partial;
use super::states::Cell;
use super::{Lowering, Parts};
use crate::arithmetic::Calculator;
use crate::constants::Known;

/// How long a machine has been in its state, or a pattern at its step: as a time, and in runs. Each
/// is a cell and its value now.
pub(super) struct Age {
    time: (Cell, NodeId),
    runs: (Cell, NodeId),
}

impl Lowering<'_> {
    /// A timer that starts at `start`, and its value after this run's step.
    fn timer(&mut self, start: i64) -> (Cell, NodeId) {
        let start = self.graph.wide(start);
        let cell = self.cell("timer", start);
        let before = self.recall(cell);
        (cell, self.graph.binary(Op::WideAdd, before, self.frames[self.frame].clock.step))
    }

    /// The time for which `goes_on` has been true, counted from the last run on which it was not.
    fn time_while(&mut self, goes_on: NodeId, start: i64) -> NodeId {
        let ((cell, later), zero) = (self.timer(start), self.graph.wide(0));
        let time = self.graph.select(goes_on, later, zero);
        self.keep(cell, time);
        time
    }

    /// The seconds since `restarts` was last true, or else since the first run.
    pub(super) fn elapsed(&mut self, restarts: NodeId) -> NodeId {
        let (stays, has_run) = (self.graph.unary(Op::Not, restarts), self.has_run());
        let goes_on = self.graph.binary(Op::And, has_run, stays);
        let (time, second) = (self.time_while(goes_on, 0), self.units_in(1.0));
        self.graph.binary(Op::Ratio, time, second)
    }

    pub(super) fn held(&mut self, at: &Partial<'_>, id: ExprId, arguments: &[ExprId]) -> NodeId {
        let (now, before) = self.condition(at, arguments[0]);
        let goes_on = self.graph.binary(Op::And, now, before);
        let time = self.time_while(goes_on, 0);
        let is_long = self.reaches(time, at, id, arguments[1]);
        self.graph.binary(Op::And, now, is_long)
    }

    pub(super) fn recently(
        &mut self,
        at: &Partial<'_>,
        id: ExprId,
        arguments: &[ExprId],
    ) -> NodeId {
        let (now, before) = self.condition(at, arguments[0]);
        let either = self.graph.binary(Op::Or, now, before);
        let neither = self.graph.unary(Op::Not, either);
        // Before it has ever been true, it fell longer ago than any duration.
        let time = self.time_while(neither, i64::MAX);
        let is_long = self.reaches(time, at, id, arguments[1]);
        let is_recent = self.graph.unary(Op::Not, is_long);
        self.graph.binary(Op::Or, now, is_recent)
    }

    /// An `after` or a `for`: whether the state or the step has lasted for `length`.
    pub(super) fn has_lasted(&mut self, at: &Partial<'_>, id: ExprId, length: ExprId) -> NodeId {
        let age = self.age.take().unwrap_or_else(|| self.new_age());
        let (time, runs) = (age.time.1, age.runs.1);
        self.age = Some(age);
        match self.units.call(self.signal, id, at.span(id)) {
            Some(_) => self.reaches(time, at, id, length),
            None => {
                self.calculator(false)
                    .binary(BinaryOp::Ge, (runs, at.span(id)), at.operand(length))
                    .0
            }
        }
    }

    fn new_age(&mut self) -> Age {
        let ((timer, later), has_run, no_time) =
            (self.timer(0), self.has_run(), self.graph.wide(0));
        let [zero, one] = [0, 1].map(|value| self.graph.int(value));
        let counter = self.cell("runs", zero);
        let before = self.recall(counter);
        Age {
            time: (timer, self.graph.select(has_run, later, no_time)),
            runs: (counter, self.graph.binary(Op::IntAdd, before, one)),
        }
    }

    /// Restarts the age, if the signal with this `value` has one. A machine's restarts when its
    /// state changes. A pattern's signal is a `bool` that says when it moves on.
    pub(super) fn restart_age(&mut self, value: &Parts) {
        let Some(Age { time, runs }) = self.age.take() else { return };
        let restarts = match self.graph.ty(value[0]) {
            Scalar::Bool => value[0],
            _ => {
                let before = self.read_prev(self.signal)[0];
                self.graph.binary(Op::IntNe, value[0], before)
            }
        };
        for (cell, now) in [time, runs] {
            let zero = self.graph.zero_like(now);
            let next = self.graph.select(restarts, zero, now);
            self.keep(cell, next);
        }
    }

    /// Whether a timer's `time` has reached the argument `duration` of the call `id`.
    fn reaches(&mut self, time: NodeId, at: &Partial<'_>, id: ExprId, duration: ExprId) -> NodeId {
        let clock = self.frames[self.frame].clock;
        let seconds_per_unit = self
            .units
            .call(self.signal, id, at.span(id))
            .map_or(1.0, |conversion| conversion.factor);
        // The profile would round a constant, so its exact value is used.
        let Some(steady) = (at.steady)(duration).number() else {
            return self.reaches_varying(time, at.operand(duration), seconds_per_unit);
        };
        if steady < 0.0 || steady.is_nan() {
            let warning = Diagnostic::new(
                Code::BadArgument,
                at.span(duration),
                "this duration is negative, so it is reached at once",
            );
            self.report(warning.help("write a time of zero or more"));
        }
        let periods = steady * seconds_per_unit * clock.hertz;
        let periods = if (periods - periods.round()).abs() <= PERIOD_TOLERANCE {
            periods.round()
        } else {
            periods
        };
        let fraction = (periods.fract() * clock.units_per_period).round() as i64;
        let limit = self.graph.wide(
            (periods as i64).saturating_mul(clock.units_per_period as i64).saturating_add(fraction),
        );
        let is_reached = self.graph.binary(Op::WideGe, time, limit);
        if (at.known)(duration) != Known::Varies {
            return is_reached;
        }
        // It is a multiple of `dt`, which is constant only at the fixed rate.
        let measured = self.reaches_varying(time, at.operand(duration), seconds_per_unit);
        self.graph.select(clock.is_measured, measured, is_reached)
    }

    /// Compares in the duration's own unit and type, so that the time is rounded as the duration was.
    fn reaches_varying(
        &mut self,
        time: NodeId,
        (limit, span): Operand,
        seconds_per_unit: f64,
    ) -> NodeId {
        let slack = self
            .graph
            .wide((PERIOD_TOLERANCE * self.frames[self.frame].clock.units_per_period) as i64);
        let (time, unit) =
            (self.graph.binary(Op::WideAdd, time, slack), self.units_in(seconds_per_unit));
        if self.graph.ty(limit) != Scalar::Real {
            let (whole, limit) =
                (self.graph.binary(Op::Whole, time, unit), self.convert(limit, Scalar::Int, span));
            return self.graph.binary(Op::IntGe, whole, limit);
        }
        let mut time = self.graph.binary(Op::Ratio, time, unit);
        if self.graph.profile.real == RealType::F32 {
            // A few roundings of `f32` can be more than the slack.
            let margin = self.graph.real(1.0 + 2.0 * f64::from(f32::EPSILON));
            time = self.graph.binary(Op::Mul, time, margin);
        }
        self.operate(Op::Ge, time, Some(limit))
    }

    /// How many of a timer's units make so many `seconds`.
    fn units_in(&mut self, seconds: f64) -> NodeId {
        self.graph
            .wide((self.frames[self.frame].clock.units_per_second() * seconds).round().max(1.0)
                as i64)
    }
}
