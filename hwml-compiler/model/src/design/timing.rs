//! What a design keeps of its schedules, machines and buffers, beside their signals.

use std::sync::Arc;

use super::{ScopeId, SignalId};
use crate::source::Span;
use crate::syntax::{MachineDecl, SignalDecl};

/// A scope's `_schedule`. Its signals are helpers in the enclosing scope.
#[derive(Clone, Copy, Debug)]
pub struct ScopeSchedule {
    /// Where its key stands.
    pub span: Span,
    /// Comes after the other three, and is the condition of every signal in the scope.
    pub anchor: SignalId,
    /// `rate`, in Hz.
    pub rate: Option<SignalId>,
    /// `when`.
    pub when: Option<SignalId>,
    /// `reset`.
    pub reset: Option<SignalId>,
}

/// An entry of `_machines`.
#[derive(Clone, Debug)]
pub struct Machine {
    /// The signal that holds its state.
    pub signal: SignalId,
    /// Its states and transitions, as they were written.
    pub decl: Arc<MachineDecl>,
}

/// A `@buffer`.
#[derive(Clone, Debug)]
pub struct Buffer {
    /// The scope of its signals, which has the buffer's path.
    pub scope: ScopeId,
    /// Its name, unit, width and description.
    pub decl: Arc<SignalDecl>,
    /// The oldest item.
    pub item: SignalId,
    /// The helper for `items`.
    pub capacity: SignalId,
    /// The helper for `put`.
    pub put: SignalId,
    /// The helper for `when`.
    pub when: SignalId,
    /// The helper for `take`.
    pub take: SignalId,
    /// Whether the application pushes, since there is no `put`.
    pub is_pushed: bool,
    /// Whether the application pops, since there is no `take`.
    pub is_popped: bool,
}
