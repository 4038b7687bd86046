//! The declarations of what happens in time: schedules, state machines and streams.

use crate::source::{Name, SourceStr, Span};

/// A duration this close to a whole number of periods counts as that number.
pub const PERIOD_TOLERANCE: f64 = 1e-6;

/// A `_schedule`. Its formulas belong to the enclosing module.
#[derive(Clone, Debug)]
pub struct ScheduleDecl {
    /// Where its key stands.
    pub span: Span,
    /// `rate`.
    pub rate: Option<SourceStr>,
    /// `when`.
    pub when: Option<SourceStr>,
    /// `reset`.
    pub reset: Option<SourceStr>,
}

/// What a state machine does. Its name and its `output` are those of its signal.
#[derive(Debug)]
pub struct MachineDecl {
    /// `any`.
    pub any: Vec<Transition>,
    /// Each state with its transitions. There are none if an error has been reported.
    pub states: Vec<(Name, Vec<Transition>)>,
}

/// One way out of a state.
#[derive(Debug)]
pub struct Transition {
    /// `when`.
    pub when: Option<SourceStr>,
    /// `after`.
    pub after: Option<SourceStr>,
    /// `to`.
    pub to: Name,
}

/// A `@buffer`.
#[derive(Debug)]
pub struct BufferDecl {
    /// `items`, unless an error has been reported.
    pub items: Option<SourceStr>,
    /// `put`. Without it, the application pushes.
    pub put: Option<SourceStr>,
    /// `when`.
    pub when: Option<SourceStr>,
    /// `take`. Without it, the application pops.
    pub take: Option<SourceStr>,
}

/// A `@pattern`.
#[derive(Debug)]
pub struct PatternDecl {
    /// There are none if an error has been reported.
    pub steps: Vec<Step>,
    /// `start`.
    pub start: Option<SourceStr>,
    /// `idle`.
    pub idle: Option<SourceStr>,
}

/// One step of a pattern.
#[derive(Debug)]
pub struct Step {
    /// The stream's value while it plays.
    pub item: SourceStr,
    /// What ends it.
    pub end: StepEnd,
}

/// What ends a [`Step`].
#[derive(Debug)]
pub enum StepEnd {
    /// It lasts one tick.
    Tick,
    /// `for`: a count of ticks, or a duration.
    For(SourceStr),
    /// `until`: a condition.
    Until(SourceStr),
}
